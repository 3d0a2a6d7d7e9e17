import { expect } from "vitest";
import { Random } from "../../src/maths/random.js";
import { dot, minus, range } from "../../src/maths/vector.js";
import { measure } from "../../src/plants/plant.js";
import { Campaign } from "../support/campaign.js";

export const knobs = (n, more = {}) =>
  range(n).map((i) => ({ name: `x${i}`, min: 0, max: 1, start: 0.2, ...more }));

export const squaredDistance = (a, b) => dot(minus(a, b), minus(a, b));

/** Adds seeded noise to a rig's true reading. */
export function noisy(truth, noise, seed) {
  const random = new Random(seed, 99);
  return (x) => truth(x) + noise * random.normal();
}

export const bowl = (best, noise, seed) => noisy((x) => squaredDistance(x, best), noise, seed);

export const begin = (spec, read) => new Campaign({ method: { name: "auto" }, ...spec }, read);

export function tune(plant, seed, budget = plant.spec.budget) {
  const random = new Random(seed, 99);
  const read = (x, used) => measure(plant, x, (used + 1) / budget, random);
  return begin({ ...plant.spec, budget, seed }, read).run();
}

/** At least so many of the seeds give a run that passes. A failure lists what the others gave. */
export function expectRate([least, seeds], run, passes) {
  const failed = [];
  let passed = 0;
  // Once enough have passed, the other seeds cannot change the verdict.
  for (let seed = 0; seed < seeds && passed < least; seed++) {
    const result = run(seed);
    if (passes(result)) passed++;
    else failed.push({ seed, result });
  }
  expect(passed, JSON.stringify(failed)).toBeGreaterThanOrEqual(least);
}

export const below = (most) => (value) => value < most;
export const above = (least) => (value) => value > least;
