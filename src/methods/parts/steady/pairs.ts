import type { Random } from "../../../maths/random.js";
import { clamp, sum, type Vector } from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import { swing, type Tangent } from "../../../space/walls.js";
import { curvatureOf } from "../curvature.js";
import type { State } from "../recipe.js";

const NARROWEST = 0.3;

/**
 * The share of c to use for each parameter. A full pair's centre stays c from a bound or a wall,
 * and so could never find an optimum that is nearer to it than that.
 */
export function narrowing(space: Space, state: State, c: Vector, unit: Vector): number[] {
  const { theta } = state;
  const { box, walls, shape } = space;
  const shares = theta.map((value, i) => {
    const room = Math.min(value - box.low[i], box.high[i] - value);
    return clamp(room / c[i], NARROWEST, 1);
  });
  const x = space.toX(theta);
  for (const wall of walls) {
    if (shape.flat.has(wall) || shape.thin.has(wall)) continue;
    const tangent = wall.tangentAt(x);
    if (holdsBack(tangent, state, c, unit)) continue;
    const share = Math.max(-tangent.gap / swing(tangent, c), NARROWEST);
    for (const i of tangent.indices) if (share < shares[i]) shares[i] = share;
  }
  return shares;
}

/**
 * Whether a Newton step from a full pair's centre would end beyond the wall. Narrow pairs would then
 * find nothing new, and would lose the slope along the wall in the noise. `unit` is the unit of h.
 */
function holdsBack(tangent: Tangent, state: State, c: Vector, unit: Vector): boolean {
  const push = sum(
    tangent.indices.map((i, k) => -tangent.slopes[k] * state.meanGradient[i] * unit[i] ** 2),
  );
  return push >= curvatureOf(state.curvature) * swing(tangent, c);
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
