import { clamp, minBy } from "../../../maths/vector.js";
import { rangeOf, refit } from "./fit.js";
import { firstGuess } from "./hypers.js";
import { scoreOf, screen } from "./outliers.js";
import { Surface, type Datum, type Fit } from "./surface.js";

const FEWEST = 4;

export function without(surface: Surface, places: readonly number[]): Surface {
  if (places.length === 0) return surface;
  return new Surface(
    surface.data.filter((_, i) => !places.includes(i)),
    surface.fit,
  );
}

export interface Schedule {
  readonly isDue: boolean;
  /** A second fit begins afresh, in case the old one sits in a poor local best. */
  readonly restarts: boolean;
}

interface Trust {
  /** Datum i was an outlier when last screened. */
  wasAside(i: number): boolean;
  /** It may be taken for one. */
  mayGo(i: number): boolean;
}

interface Fitted {
  /** Undefined while the data are too few, or all the same. */
  readonly surface?: Surface;
  /** The places of the data that it is fitted to. */
  readonly kept: readonly number[];
}

/** Screens under the old fit before making a new one, which would bend to explain a glitch. */
export function fitRobustly(
  data: readonly Datum[],
  old: Fit | null | undefined,
  schedule: Schedule,
  trust: Trust,
): Fitted {
  const all = data.map((_, i) => i);
  if (!isFittable(data)) return { kept: all };
  const trusted = all.filter((i) => !trust.wasAside(i) || !trust.mayGo(i));
  const fit = old ?? bestFit(pick(data, isFittable(pick(data, trusted)) ? trusted : all));
  const { surface, kept } = screened(data, trusted, fit, trust);
  const usable = pick(data, kept);
  if (!isFittable(usable)) return { surface: new Surface(data, bestFit(data, old)), kept: all };

  const hasRangeMoved = Math.abs(Math.log(rangeOf(usable).span / fit.span)) > 0.2;
  const isStale = hasRangeMoved || (old ? schedule.isDue : kept.length < trusted.length);
  if (!isStale) return { surface, kept };
  return { surface: new Surface(usable, bestFit(usable, fit, schedule.restarts)), kept };
}

const pick = (data: readonly Datum[], places: readonly number[]): Datum[] =>
  places.map((i) => data[i]);

function isFittable(data: readonly Datum[]): boolean {
  return data.length >= FEWEST && data[0].u.length > 0 && rangeOf(data).span > 0;
}

/** Drops the trusted data that stand out, and takes back the others that no longer do. */
function screened(
  data: readonly Datum[],
  trusted: readonly number[],
  fit: Fit,
  { mayGo }: Trust,
): Required<Fitted> {
  const first = new Surface(pick(data, trusted), fit);
  const { outliers, limit } = screen(first, (place) => mayGo(trusted[place]));
  const surface = without(first, outliers);
  const cleared = data.flatMap((datum, i) =>
    !trusted.includes(i) && scoreOf(surface, datum) <= limit ? [i] : [],
  );
  const staying = trusted.filter((_, place) => !outliers.includes(place));
  if (cleared.length === 0) return { surface, kept: staying };
  const kept = [...staying, ...cleared].sort((a, b) => a - b);
  return { surface: new Surface(pick(data, kept), fit), kept };
}

function bestFit(data: readonly Datum[], old?: Fit | null, restarts = false): Fit {
  const steps = Math.round(clamp(1500 / data.length, 10, 40));
  const fits = [
    ...(old ? [refit(data, old.hypers, steps)] : []),
    ...(!old || restarts ? [refit(data, firstGuess(data[0].u.length), 2 * steps)] : []),
  ];
  return minBy(fits, ({ score }) => -score).fit;
}
