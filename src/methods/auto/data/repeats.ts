import { largest, median, same, smallest, sum, type Vector } from "../../../maths/vector.js";
import type { ModelState, Observation } from "./state.js";

/** The observations, grouped by setting. */
export function bySetting<T extends { readonly x: Vector }>(observations: readonly T[]): T[][] {
  const groups = new Map<string, T[]>();
  for (const observation of observations) {
    const key = observation.x.join();
    groups.set(key, [...(groups.get(key) ?? []), observation]);
  }
  return [...groups.values()];
}

export function bySettingAndRig(observations: readonly Observation[]): Observation[][] {
  return bySetting(observations).flatMap((group) =>
    [...new Set(group.map(({ rig }) => rig))].map((rig) => group.filter((o) => o.rig === rig)),
  );
}

/** The mean of one outcome over a group, and the readings behind it; NaN if there are none. */
export function pooled(
  group: readonly Observation[],
  outcome: number,
): { value: number; readings: number } {
  const read = group.filter(({ values }) => values[outcome] !== null);
  const readings = sum(read.map(({ count }) => count));
  // From the first, so that equal readings give that very number back.
  const first = read[0]?.values[outcome] ?? NaN;
  const rest = sum(read.map(({ values, count }) => count * (values[outcome]! - first)));
  return { value: first + rest / readings, readings };
}

/**
 * The state with an imported row that copies an observation; undefined if it copies none. It may be a
 * true repeat, or a file that came twice. So it adds weight, but is no proof that there is no noise:
 * it stands on its own only where that setting has read otherwise too.
 */
export function withCopy(state: ModelState, fresh: Observation): ModelState | undefined {
  if (fresh.rig !== null) return undefined;
  const { observations } = state;
  const there = observations.filter(({ x }) => same(x, fresh.x));
  const isAlike = ({ values }: Observation): boolean =>
    values.every((value, o) => value === fresh.values[o]);
  const original = there.find(isAlike);
  if (!original) return undefined;
  if (there.some((each) => each.rig === null && !isAlike(each))) {
    return { ...state, observations: [...observations, fresh] };
  }
  const doubled = { ...original, count: original.count + 1 };
  return { ...state, observations: observations.with(observations.indexOf(original), doubled) };
}

const REPEATS_KEPT = 9;
/** An instrument that reads in steps can repeat itself by chance, but seldom so many times. */
const CLEAN_REPEATS = 3;
/** As a share of the readings' range. */
const FINEST = 1e-3;

/** The state's `repeats`, with what a fresh observation adds to them. */
export function repeatsWith(state: ModelState, fresh: Observation): ModelState["repeats"] {
  const twin = state.observations.findLast(
    ({ x, rig, count }) => count === 1 && rig === fresh.rig && same(x, fresh.x),
  );
  const [value, earlier] = [fresh.values[0], twin?.values[0] ?? null];
  if (value === null || earlier === null) return state.repeats;
  return [...state.repeats, { gap: Math.abs(value - earlier), value }].slice(-REPEATS_KEPT);
}

/**
 * The first outcome's noise as repeated readings show it, with no model; undefined if there are none.
 * An extreme value that other settings give too may be an instrument's floor, and shows nothing.
 */
export function pureError({ observations, repeats }: ModelState): number | undefined {
  const all = observations.flatMap(({ values: [value] }) => value ?? []);
  const isFloor = (value: number): boolean =>
    (value === smallest(all) || value === largest(all)) &&
    bySetting(observations.filter(({ values }) => values[0] === value)).length > 1;
  const gaps = repeats.filter(({ gap, value }) => gap > 0 || !isFloor(value)).map(({ gap }) => gap);
  const isChance = gaps.length < CLEAN_REPEATS && median(gaps) === 0 && resolutionOf(all) > 0;
  // The median gap between two normal readings is 0.95 standard deviations.
  return gaps.length > 0 && !isChance ? median(gaps) : undefined;
}

/** The step in which an instrument reads, by Euclid's algorithm; 0 if it is too fine to matter. */
export function resolutionOf(values: Vector): number {
  const finest = FINEST * (largest(values) - smallest(values));
  let step = 0;
  for (const value of values) {
    for (let rest = Math.abs(value - values[0]); rest > finest / 100;) {
      [step, rest] = [rest, Math.abs(step - rest * Math.round(step / rest))];
    }
    if (step > 0 && step < finest) return 0;
  }
  return step;
}
