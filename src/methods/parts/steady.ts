import type { Random } from "../../maths/random.js";
import { between, clamp, distance, largest, over, scaled } from "../../maths/vector.js";
import type { Vector } from "../../maths/vector.js";
import type { Space } from "../../space/space.js";
import { typical } from "./calibration.js";

export const LONGEST_STRIDES = 2;
const WILDEST_SLOPE = 4;
const FEWEST_SLOPES = 5;
const NARROWEST = 0.3;

export function capped(step: Vector, strides: Vector): Vector {
  const length = largest(over(step, strides).map(Math.abs));
  return length > LONGEST_STRIDES ? scaled(step, LONGEST_STRIDES / length) : step;
}

/** The share of a slope to believe. One far steeper than the last few is more likely a glitch. */
export function credence(slope: number, recent: Vector): number {
  const most = recent.length < FEWEST_SLOPES ? 0 : WILDEST_SLOPE * typical(recent);
  return most > 0 && slope > most ? most / slope : 1;
}

/** Rigs that measure at once all correct the same error, so a round that is overtaken counts less. */
export function lateness(overtakenBy: number, p: number): number {
  return 1 / (1 + Math.max(0, overtakenBy) / Math.sqrt(p));
}

/**
 * The share of c to use for each parameter. A full pair's centre stays c from a bound, and so
 * could never find an optimum that is nearer to it than that.
 */
export function narrowing({ box }: Space, theta: Vector, c: Vector): number[] {
  return theta.map((value, i) => {
    const room = Math.min(value - box.low[i], box.high[i] - value);
    return clamp(room / c[i], NARROWEST, 1);
  });
}

/** Rounded at random, a centre is right on average. Rounded plainly, it traps θ at half a step. */
export function dithered({ axes }: Space, theta: Vector, random: Random): Vector {
  return theta.map((value, i) => {
    const { grid, isHeld } = axes[i];
    if (!grid || isHeld) return value;
    return value + ((random.uniform() - 0.5) * grid.step) / axes[i].stretch(axes[i].toX(value));
  });
}

/** A mean that favours late iterates, on a leash so that it keeps up while they are travelling. */
export function smoothed(
  mean: Vector,
  theta: Vector,
  k: number,
  leash: number,
  unit: Vector,
): Vector {
  const next = between(mean, theta, 4 / (k + 3));
  const lag = distance(next, theta, unit);
  return lag > leash ? between(theta, next, leash / lag) : next;
}
