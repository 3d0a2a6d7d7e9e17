import { same } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { rangeOf, refit } from "../gp/fit.js";
import { firstGuess } from "../gp/hypers.js";
import { scoreOf, screen } from "../gp/outliers.js";
import { Surface, type Datum, type Fit } from "../gp/surface.js";
import { usesOutput } from "../limits.js";
import { Danger } from "./danger.js";
import { Frame } from "./frame.js";
import type { ModelState, Sample } from "./state.js";

/** What the readings say of the loss, and of each output that a soft constraint uses. */
export interface Model {
  readonly problem: Problem;
  readonly frame: Frame;
  readonly danger: Danger;
  /** The samples that `loss` is fitted to, in its order. */
  readonly samples: readonly Sample[];
  /** Undefined while the readings are too few, or all the same. */
  readonly loss?: Surface;
  readonly outputs: readonly (Surface | undefined)[];
}

const FEWEST = 4;
const REFIT_GROWTH = 0.12;
const RESTART_GROWTH = 0.6;

/** Sorts out the glitches, refits if that is due, and gives the model with the state that records it. */
export function updateModel(
  problem: Problem,
  before: ModelState,
): { model: Model; state: ModelState } {
  const frame = new Frame(problem, before.samples);
  const fitted = before.fitted && same(before.fitted.unit, frame.unit) ? before.fitted : undefined;
  const size = before.samples.length;
  const isDue = !fitted || before.seen - fitted.at >= REFIT_GROWTH * size;
  const restarts =
    isDue &&
    (!fitted ||
      before.seen - fitted.restartedAt >= RESTART_GROWTH * Math.max(size, before.seen / 2));
  const schedule = { isDue, restarts };

  const covered = before.samples.filter((sample) => frame.covers(sample));
  const lossData = covered.map((sample) => datumOf(frame, sample, sample.loss, sample.level));
  // Where surprises have proved real more often than not, the plant is abrupt and not glitchy.
  const isAbrupt =
    covered.filter(({ standing }) => standing === "real").length > 2 * before.glitches.length + 2;
  const loss = fitRobustly(lossData, fitted?.loss, schedule, {
    wasAside: (i) => covered[i].standing === "suspect",
    mayGo: (i) => !isAbrupt && covered[i].standing !== "real" && covered[i].count === 1,
  });

  const judged = new Map<Sample, Sample>();
  covered.forEach((sample, i) => {
    const place = loss.kept.indexOf(i);
    const { surface } = loss;
    const level =
      surface?.warp.toValue(place < 0 ? surface.meanAt(lossData[i]) : surface.fitted(place)) ??
      sample.loss;
    const standing = place < 0 ? "suspect" : sample.standing === "real" ? "real" : undefined;
    judged.set(sample, { ...sample, level, standing });
  });
  const samples = loss.kept.map((i) => judged.get(covered[i])!);
  const outputs = problem.outputs.map((_, o) => {
    if (!usesOutput(problem, o)) return undefined;
    const data = outputData(frame, samples, o);
    const trust = { wasAside: () => false, mayGo: (i: number) => data[i].count === 1 };
    return fitRobustly(data, fitted?.outputs[o], schedule, trust).surface;
  });

  const state: ModelState = {
    ...before,
    samples: before.samples.map((sample) => judged.get(sample) ?? sample),
    fitted: {
      at: isDue ? before.seen : fitted.at,
      restartedAt: restarts ? before.seen : fitted!.restartedAt,
      unit: frame.unit,
      loss: loss.surface?.fit ?? null,
      outputs: outputs.map((surface) => surface?.fit ?? null),
    },
  };
  return {
    model: {
      problem,
      frame,
      danger: new Danger(problem.space, state),
      samples,
      loss: loss.surface,
      outputs,
    },
    state,
  };
}

/** The model that a state records. It depends on nothing else, so a restart gives the same points. */
export function modelOf(problem: Problem, state: ModelState): Model {
  const frame = new Frame(problem, state.samples);
  const fitted = state.fitted && same(state.fitted.unit, frame.unit) ? state.fitted : undefined;
  const samples = state.samples.filter(
    (sample) => frame.covers(sample) && sample.standing !== "suspect",
  );
  const data = samples.map((sample) => datumOf(frame, sample, sample.loss, sample.level));
  const outputs = problem.outputs.map((_, o) => {
    const fit = fitted?.outputs[o];
    if (!fit) return undefined;
    const all = new Surface(outputData(frame, samples, o), fit);
    return without(all, screen(all, (i) => all.data[i].count === 1).outliers);
  });
  const loss = fitted?.loss ? new Surface(data, fitted.loss) : undefined;
  return { problem, frame, danger: new Danger(problem.space, state), samples, loss, outputs };
}

function datumOf(frame: Frame, sample: Sample, value: number, level: number): Datum {
  const { u, time, group } = frame.inputOf(sample);
  return { u, time, group, value, level, count: sample.count };
}

function outputData(frame: Frame, samples: readonly Sample[], output: number): Datum[] {
  return samples.flatMap((sample) => {
    const value = sample.outputs[output];
    return value === null ? [] : [datumOf(frame, sample, value, value)];
  });
}

function without(surface: Surface, places: readonly number[]): Surface {
  if (places.length === 0) return surface;
  return new Surface(
    surface.data.filter((_, i) => !places.includes(i)),
    surface.fit,
  );
}

interface Trust {
  wasAside(i: number): boolean;
  mayGo(i: number): boolean;
}

/** Screens under the old fit before making a new one, which would bend to explain a glitch. */
function fitRobustly(
  data: readonly Datum[],
  old: Fit | null | undefined,
  { isDue, restarts }: { isDue: boolean; restarts: boolean },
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
