import { Random } from "../maths/random.js";
import type { Vector } from "../maths/vector.js";
import { Effort } from "./effort.js";
import type { Box } from "./project.js";
import { settleWith } from "./settle.js";
import type { Space } from "./space.js";

const STARTS = 200;
const EFFORT = 1.2e8;

/** Any feasible point, near `hint` if that can be done; undefined after a bounded effort. */
export function findFeasible(
  space: Space,
  hint: Vector,
  bounds: Box = space.bounds,
): number[] | undefined {
  const inside = space.axes.map((axis, i) => axis.snap(hint[i], bounds.low[i], bounds.high[i]));
  if (space.allows(inside)) return inside;
  const effort = new Effort(EFFORT);
  const origin = space.toTheta(inside);
  const { low, high } = space.boxInTheta(bounds);
  const random = new Random(1);
  // Without curved walls the first try is conclusive, but for rounding.
  const starts = space.isCurved ? STARTS : 8;
  for (let attempt = 0; attempt < starts && !effort.isSpent; attempt++) {
    const spread = attempt === 0 ? 0 : random.logUniform(0.01, 100);
    const target = origin.map((value, i) =>
      attempt > 4 && space.axes[i].isBounded
        ? low[i] + random.uniform() * (high[i] - low[i])
        : value + Math.min(spread, 10 ** (attempt - 3)) * space.sizes[i] * random.normal(),
    );
    const found = settleWith(space, target, { bounds, effort, flat: new Set() });
    if (found) return found;
  }
  return undefined;
}
