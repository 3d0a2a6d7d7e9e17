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

/** Screens under the old fit before making a new one, which would bend to explain a glitch. */
export function fitRobustly(
  data: readonly Datum[],
  old: Fit | null | undefined,
  { isDue, restarts }: Schedule,
  { wasAside, mayGo }: Trust,
): { surface?: Surface; kept: number[] } {
  const pick = (places: readonly number[]): Datum[] => places.map((i) => data[i]);
  const all = data.map((_, i) => i);
  const isFittable = (places: readonly number[]): boolean =>
    places.length >= FEWEST && data[0].u.length > 0 && rangeOf(pick(places)).span > 0;
  if (!isFittable(all)) return { kept: all };

  let kept = all;
  let surface: Surface | undefined;
  if (old) {
    const trusted = all.filter((i) => !wasAside(i) || !mayGo(i));
    const first = new Surface(pick(trusted), old);
    const { outliers, limit } = screen(first, (place) => mayGo(trusted[place]));
    const screened = without(first, outliers);
    const cleared = all.filter((i) => !trusted.includes(i) && scoreOf(screened, data[i]) <= limit);
    kept = all.filter(
      (i) => cleared.includes(i) || (trusted.includes(i) && !outliers.includes(trusted.indexOf(i))),
    );
    surface = cleared.length === 0 ? screened : new Surface(pick(kept), old);
    if (!isFittable(kept)) [kept, surface] = [all, undefined];
  }
  const { span } = rangeOf(pick(kept));
  if (old && surface && !isDue && Math.abs(Math.log(span / old.span)) < 0.2)
    return { surface, kept };

  const steps = Math.round(Math.max(10, Math.min(40, 1500 / kept.length)));
  const fits = [
    ...(old ? [refit(pick(kept), old.hypers, steps)] : []),
    ...(!old || restarts ? [refit(pick(kept), firstGuess(data[0].u.length), 2 * steps)] : []),
  ];
  const { fit } = fits.reduce((best, other) => (other.score > best.score ? other : best));
  return { surface: new Surface(pick(kept), fit), kept };
}
