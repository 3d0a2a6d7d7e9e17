import { minBy, range, sum, type Vector } from "../../../maths/vector.js";
import { capacity } from "./memory.js";
import type { Model } from "./model.js";
import type { Rival } from "./rivals.js";
import type { Scout, Spot } from "./scout.js";
import type { ModelState } from "./state.js";

const GENERATIONS = 3;
const BROOD = 12;
const MOST_REPEATS = 70;

/** Steps are shaped like the surface: short where it bends quickly. */
export function reachOf({ frame, loss }: Model): Vector {
  const { extents } = frame.space.shape;
  const lengths = loss?.fit.hypers.lengths.slice(0, frame.active.length).map(Math.exp);
  if (!lengths) return extents;
  const typical = Math.exp(sum(lengths.map(Math.log)) / lengths.length);
  const reach = [...extents];
  frame.active.forEach((i, k) => (reach[i] *= Math.min(2, lengths[k] / Math.max(typical, 0.5))));
  return reach;
}

/** In noise, a slope is best read from well beyond the points that it is to decide between. */
export function wideProbes(
  { frame, samples }: Model,
  { theta }: Spot,
  rivals: readonly Rival[],
  scout: Scout,
): Vector[] {
  const { random } = scout;
  const beyond = rivals.flatMap((rival) =>
    [1, -1].map((sign) => scout.along(theta, theta, rival.theta, sign * random.logUniform(1, 10))),
  );
  return [
    ...beyond,
    ...range(16).map(() => scout.corner(theta, random.logUniform(0.02, 0.7))),
    ...range(12).map(() => frame.space.toTheta(random.pick(samples).x)),
  ];
}

/** The best of a pool, after a few generations of variants of its leaders have joined it. */
export function improve(
  pool: Spot[],
  worthOf: (spot: Spot) => number,
  { theta }: Spot,
  scout: Scout,
): Spot {
  const { random } = scout;
  const scored = pool.map((spot) => ({ spot, worth: worthOf(spot) }));
  for (let generation = 0; generation < GENERATIONS; generation++) {
    const leaders = scored
      .sort((a, b) => b.worth - a.worth)
      .slice(0, 4)
      .map(({ spot }) => spot.theta);
    const variants = range(BROOD).map((k) => {
      const [parent, other] = [leaders[k % 2] ?? leaders[0], random.pick(leaders)];
      if (k % 6 === 0) return scout.along(theta, theta, parent, random.logUniform(0.5, 2));
      if (k % 6 === 1) return parent.map((value, i) => (random.uniform() < 0.6 ? value : other[i]));
      if (k % 6 === 2)
        return parent.map((value, i) => (random.uniform() < 0.75 ? value : 2 * theta[i] - value));
      return scout.near(parent, random.logUniform(0.03, 0.4));
    });
    for (const spot of scout.settle(variants)) {
      pool.push(spot);
      scored.push({ spot, worth: worthOf(spot) });
    }
  }
  return minBy(scored, ({ worth }) => -worth).spot;
}

/** Points that a full model has measured before. It must merge a sample for each new one, and these merge with no loss. */
export function repeatsOf(model: Model, state: ModelState, { random }: Scout): Spot[] {
  const { problem, samples } = model;
  if (problem.track || state.samples.length < capacity(problem)) return [];
  return random
    .shuffled(samples)
    .filter(({ x }) => problem.space.allows(x))
    .slice(0, MOST_REPEATS)
    .map(({ x }) => ({ x, theta: problem.space.toTheta(x) }));
}
