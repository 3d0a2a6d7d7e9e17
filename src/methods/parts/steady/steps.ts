import {
  between,
  distance,
  largest,
  mean,
  median,
  minus,
  norm,
  over,
  scaled,
  times,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import { alongEqualities } from "../../../space/pair.js";
import type { Space } from "../../../space/space.js";
import { typical } from "../calibration.js";
import type { Plan, State } from "../recipe.js";
import { projectStep } from "../step.js";
import { usualStep, type Trail } from "../trail.js";

const WILDEST_SLOPE = 4;
const VAGUE = 1.5;
const FEWEST_SLOPES = 5;
/** In units of c. In a corner the steps come to nothing, but the walls still push back. */
const LEAST_LOOKAHEAD = 0.05;

/** The length of ĝ in units of the pair that measured it. */
export function slopeSeen(gradient: Vector, c: Vector, { narrowing }: Plan): number {
  return norm(times(gradient, narrowing ? times(c, narrowing) : c));
}

/** a_k, fitted to the run's pace and to how far this round can be trusted. */
export function steadiedGain(scheduled: Vector, slope: number, state: State, plan: Plan): Vector {
  // A slope far steeper than the last few is more likely a glitch, and counts less.
  const { gradientNorms: norms } = state.trail;
  const wildest = norms.length < FEWEST_SLOPES ? 0 : WILDEST_SLOPE * typical(norms);
  const credence = wildest > 0 && slope > wildest ? wildest / slope : 1;
  // So does a round whose error bars are far wider than the usual ones.
  const stated = state.progress?.objective.stated ?? [];
  const precision = Math.min(1, (VAGUE * median(stated)) ** 2 / stated.at(-1)! ** 2) || 1;
  // Rigs that measure at once all correct the same error.
  const overtakenBy = Math.max(0, state.k - plan.k);
  const share = 1 / (1 + overtakenBy / Math.sqrt(scheduled.length));
  // A narrower pair gives a noisier slope.
  const gain = plan.narrowing ? times(scheduled, plan.narrowing) : scheduled;
  return scaled(gain, state.pace.factor * credence * precision * share);
}

export function capped(step: Vector, limits: Vector): Vector {
  const excess = largest(over(step, limits).map(Math.abs));
  return excess > 1 ? scaled(step, 1 / excess) : step;
}

/**
 * The part of the mean gradient that presses θ against the walls. It does not vanish at the
 * optimum, and a simultaneous pair scatters it over every direction unless it is taken out first.
 */
export function gradientIntoWalls(
  space: Space,
  { theta, meanGradient, trail }: State,
  c: Vector,
): Vector {
  const lookahead = Math.max(usualStep(trail), LEAST_LOOKAHEAD) / mean(trail.gradientNorms);
  if (!Number.isFinite(lookahead)) return zeros(c.length);
  const gain = scaled(times(c, c), lookahead);
  const target = minus(theta, times(gain, meanGradient));
  const normal = over(minus(projectStep(space, theta, target, gain), target), gain);
  return over(alongEqualities(space, theta, c, times(normal, c)), c);
}

/** The share of value k in a running mean that weights it by k³. */
export const lateWeight = (k: number): number => 4 / (k + 3);

/** A mean that favours late iterates, on a leash so that it keeps up while they are travelling. */
export function smoothed(
  answer: Vector,
  theta: Vector,
  k: number,
  trail: Trail,
  c: Vector,
): Vector {
  const next = between(answer, theta, lateWeight(k));
  const leash = (1 + Math.sqrt(c.length)) * usualStep(trail);
  const lag = distance(next, theta, c);
  return lag > leash ? between(theta, next, leash / lag) : next;
}
