import type { Random } from "../../../maths/random.js";
import { clamp, type Vector } from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";

const NARROWEST = 0.3;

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

/**
 * A pair an even number of steps wide stands on one grid point. Rounded at random, that point is
 * right on average; rounded plainly, it traps θ half-way to the next.
 */
export function dithered({ axes }: Space, theta: Vector, c: Vector, random: Random): Vector {
  return theta.map((value, i) => {
    const axis = axes[i];
    if (!axis.grid || axis.isHeld) return value;
    const step = axis.grid.step / axis.stretch(axis.toX(value));
    const span = Math.max(1, Math.round((2 * c[i]) / step));
    return span % 2 === 0 ? value + (random.uniform() - 0.5) * step : value;
  });
}
