import { clamp, dot, norm, plus, scaled, zeros, type Vector } from "../../../maths/vector.js";

/**
 * A factor on the gain, after Kesten. Steps that keep pointing the same way were too short, and
 * steps that undo each other too long, whatever the first readings suggested.
 */
export interface Pace {
  readonly factor: number;
  /** A fading sum of the steps' directions. */
  readonly path: Vector;
}

const SLOWEST = 0.1;
const FASTEST = 1000;
const RATE = 0.2;
/** Pulls the factor back to 1, so that noise alone cannot run it up. */
const LEAK = 0.05;

export function evenPace(p: number): Pace {
  return { factor: 1, path: zeros(p) };
}

/** `n` is how many rounds it takes to see the slope in every direction. */
export function paced({ factor, path }: Pace, step: Vector, n: number): Pace {
  const length = norm(step);
  if (length === 0) return { factor, path };
  const heading = scaled(step, 1 / length);
  const fade = 1 / (n + 3);
  // In standard deviations of what unrelated steps would give.
  const agreement = clamp(dot(heading, path) * Math.sqrt(2 * fade * n), -2, 2);
  const change = (RATE * (agreement - LEAK * Math.log(factor))) / Math.sqrt(n);
  return {
    factor: clamp(factor * Math.exp(change), SLOWEST, FASTEST),
    path: plus(heading, path, 1 - fade),
  };
}
