import { minBy, same, type Vector } from "../../../maths/vector.js";
import { bySettingAndRig, pooled } from "../data/repeats.js";
import type { Observation, Sighting } from "../data/state.js";
import type { Limit } from "../objective/limits.js";
import type { Model } from "../surrogate/model.js";

/** A setting as one rig read it. A limit's gap is NaN where its output is missing. */
export interface Read extends Omit<Sighting, "values"> {
  readonly gaps: Vector;
  /** Those gaps as the model expects them in the present context, on the worst rig. */
  readonly gapsNow: Vector;
}

/** What the readings themselves say of the safe limits. */
export interface Evidence {
  readonly read: readonly Read[];
  /** Those that keep every limit, then and now, and that no breach contradicts. */
  readonly kept: readonly Read[];
  /** Readings beyond a limit by more than the noise, or that failed or overloaded beyond it. */
  readonly breaches: readonly Read[];
  /** A limit is known to be broken, nothing is left that keeps them all, and the start is not recovering. */
  readonly isRefuted: boolean;
}

/** A setting is judged by its latest readings, so that a rig that has been mended can show it. */
const LATEST = 3;

export function evidenceOf(
  model: Model,
  limits: readonly Limit[],
  inContext: (x: Vector) => Vector,
): Evidence {
  const { state, observations, settings, problem } = model;
  const judged = (sightings: readonly Sighting[]): Read[] =>
    judge(model, limits, inContext, sightings);
  const read = judged(bySettingAndRig(observations).map(latestOf));
  const margins = limits.map((limit) => settings.safeScore * limit.noise || Infinity);
  const breaches = [
    ...judged(state.raw ?? []).filter(({ gapsNow }) => gapsNow.some((gap) => gap > 0)),
    ...[...read, ...judged(state.breaches ?? [])].filter(({ gaps, gapsNow }) =>
      margins.some((margin, j) => Math.min(gaps[j], gapsNow[j]) > margin),
    ),
  ];
  // Only its own later readings clear a rig's breach.
  const contradicts = (breach: Read, { x, time, rig }: Read): boolean =>
    same(breach.x, x) && (breach.time >= time || (breach.rig !== null && breach.rig !== rig));
  const kept = read
    .filter(({ gaps, gapsNow }) => [...gaps, ...gapsNow].every((gap) => gap <= 0))
    .filter((each) => !breaches.some((breach) => contradicts(breach, each)));

  const isBroken = breaches.length > 0 || read.some(breaksAny);
  const isRecovering = (): boolean => {
    const told = judged([...observations, ...(state.raw ?? [])]).filter(
      (each) => breaksAny(each) || isComplete(each),
    );
    const last = minBy(told, ({ time }) => -time);
    return !!last && !breaksAny(last) && same(last.x, inContext(problem.space.start));
  };
  return { read, kept, breaches, isRefuted: kept.length === 0 && isBroken && !isRecovering() };
}

/** Whether every limit's output was read. */
export const isComplete = ({ gaps }: Read): boolean => !gaps.some(Number.isNaN);

const breaksAny = ({ gaps, gapsNow }: Read): boolean =>
  [...gaps, ...gapsNow].some((gap) => gap > 0);

/** Each outcome is taken from the latest readings that have it, since an output may come late. */
function latestOf(group: readonly Observation[]): Sighting {
  const { x, time, rig, values } = group.at(-1)!;
  const latest = (o: number): number =>
    pooled(group.filter((each) => each.values[o] !== null).slice(-LATEST), o).value;
  return { x, time, rig, values: values.map((_, o) => latest(o)) };
}

function judge(
  model: Model,
  limits: readonly Limit[],
  inContext: (x: Vector) => Vector,
  sightings: readonly Sighting[],
): Read[] {
  const read = sightings.map(({ values, ...place }) => {
    const gaps = limits.map((limit) => limit.gapRead({ x: place.x, values }));
    return { ...place, gaps, gapsNow: gaps };
  });
  const isPresent = ({ x }: Read): boolean =>
    !model.encoding.layout.hasRigs && same(x, inContext(x));
  if (read.every(isPresent)) return read;
  const then = model.on(read.map(({ x, rig }) => ({ x, rig })));
  const now = model.at(read.map(({ x }) => inContext(x)));
  return read.map((each, i) => {
    if (isPresent(each)) return each;
    const change = (limit: Limit): number => limit.gapAt(now, i) - limit.gapOn(then, i) || 0;
    return { ...each, gapsNow: limits.map((limit, j) => each.gaps[j] + change(limit)) };
  });
}
