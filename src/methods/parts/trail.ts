import { deviation, distance, mean, smallest, type Vector } from "../../maths/vector.js";

/** What the last few iterations were like. Lengths are in units of c. */
export interface Trail {
  /** The mean loss of each round. */
  readonly levels: Vector;
  /** The length of each ĝ. */
  readonly gradientNorms: Vector;
  /** The length of each step. */
  readonly steps: Vector;
}

export const NO_TRAIL: Trail = { levels: [], gradientNorms: [], steps: [] };

const LENGTH = 10;
const NEAR_STEPS = 2;

export function extended(trail: Trail, level: number, slope: number, step: number): Trail {
  const add = (list: Vector, value: number): Vector => [...list.slice(1 - LENGTH), value];
  return {
    levels: add(trail.levels, level),
    gradientNorms: add(trail.gradientNorms, slope),
    steps: add(trail.steps, step),
  };
}

export function usualStep({ steps }: Trail): number {
  return steps.length > 0 ? mean(steps) : 0;
}

/**
 * Where to step from with a round that was planned before a retraction. One measured far from the
 * replayed iterate was undoing the false step, and is dropped, unless it found better ground.
 */
export function rejoin(
  trail: Trail,
  theta: Vector,
  round: { origin: Vector; level: number },
  c: Vector,
): Vector | undefined {
  if (distance(round.origin, theta, c) <= NEAR_STEPS * usualStep(trail)) return theta;
  const levels = trail.levels.slice(-4);
  const isBetter = levels.length > 0 && round.level < smallest(levels) - deviation(levels);
  return isBetter ? round.origin : undefined;
}
