import type { Random } from "../../src/maths/random.js";
import { centroid, distance, dot, minus, plus, type Vector } from "../../src/maths/vector.js";
import { gaussianNoise, type Plant } from "../../src/plants/plant.js";
import {
  gaussian,
  heading,
  knobsFrom,
  normalized,
  pointWithin,
  within,
} from "../harness/shapes.js";

export type Family = (random: Random) => Plant;

/** A load against progress, which is 0 at the start. It must rise, and be 1 at 1. */
export type Profile = (progress: number) => number;

interface Parts {
  start: Vector;
  optimum: Vector;
  value(x: Vector): number;
  /** Each must stay at or below 1. */
  loads?: ((x: Vector) => number)[];
  /** What the reading itself must stay above. */
  floor?: number;
  budget?: number;
  loadNoise?: number;
  maxMove?: number;
}

export function rig(parts: Parts): Plant {
  const { start, optimum, value, loads = [], floor, maxMove, loadNoise = 0.01 } = parts;
  const outputs = loads.map((_, k) => `load${k + 1}`);
  const limits = outputs.map((name) => `${name} <= 1`);
  return {
    about: "A rig drawn at random",
    spec: {
      goal: "maximize",
      budget: parts.budget ?? 20 + 10 * start.length,
      parameters: knobsFrom(start, { maxMove }),
      outputs,
      safeConstraints: floor === undefined ? limits : [...limits, `value >= ${floor}`],
    },
    optimum,
    outputNoise: loadNoise,
    noise: gaussianNoise(0.008),
    truth: (x) => ({
      value: value(x),
      outputs: Object.fromEntries(loads.map((load, k) => [outputs[k], load(x)])),
    }),
  };
}

/** A round peak, which reads about a third of its height at the start. */
export const peakSeenFrom = (start: Vector, peak: Vector) => (x: Vector) =>
  gaussian((1.5 * distance(x, peak)) / distance(start, peak));

/**
 * A peak behind flat limits, one for each profile, which all meet at the optimum. The peak lies
 * along the mean of their normals from there, so Karush, Kuhn and Tucker's conditions hold.
 */
export function behindLimits(random: Random, knobs: number, profiles: readonly Profile[]) {
  const start = pointWithin(random, knobs, 0.36, 0.64);
  const [way, reach] = [heading(random, knobs), within(random, 0.2, 0.35)];
  const optimum = plus(start, way, reach);
  const normals = profiles.map(() => normalized(plus(way, heading(random, knobs), 0.85)));
  const peak = plus(optimum, centroid(normals), reach * within(random, 0.4, 1));
  const loads = normals.map((normal, k) => (x: Vector) => {
    return profiles[k](dot(normal, minus(x, start)) / dot(normal, minus(optimum, start)));
  });
  return { start, optimum, loads, value: peakSeenFrom(start, peak) };
}
