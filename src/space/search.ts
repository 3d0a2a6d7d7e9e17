import { Random } from "../maths/random.js";
import type { Vector } from "../maths/vector.js";
import type { Box } from "./box.js";
import { solveOverChoices } from "./choices.js";
import { Effort } from "./effort.js";
import { mend } from "./mend.js";
import { feasibleNear } from "./nearby.js";
import type { Geometry } from "./geometry.js";

const STARTS = 200;
const EFFORT = 7e7;

/** Any feasible point, near `hint` if that can be done; undefined after a bounded effort. */
export function findFeasible(
  space: Geometry,
  hint: Vector,
  bounds: Box = space.bounds,
  effort = new Effort(EFFORT),
): number[] | undefined {
  const inside = space.axes.map((axis, i) => axis.snap(hint[i], bounds.low[i], bounds.high[i]));
  return solveOverChoices(space, inside, {
    bounds,
    effort,
    solve: (numeric, within, part) => findNumbers(numeric, hint, within, part),
  });
}

function findNumbers(
  space: Geometry,
  hint: Vector,
  bounds: Box,
  effort: Effort,
): number[] | undefined {
  const inside = space.axes.map((axis, i) => axis.snap(hint[i], bounds.low[i], bounds.high[i]));
  const mended = mend(space, inside, bounds, effort.part(0.1));
  if (mended) return mended;
  const origin = space.toTheta(inside);
  const { low, high } = space.boxInTheta(bounds);
  const random = new Random(1);
  const scattered = (attempt: number): Vector => {
    const spread = Math.min(random.logUniform(0.01, 100), 10 ** (attempt - 3));
    return origin.map((value, i) =>
      attempt > 4 && space.axes[i].isBounded
        ? low[i] + random.uniform() * (high[i] - low[i])
        : value + spread * space.sizes[i] * random.normal(),
    );
  };
  // Without curved walls the first try is conclusive, but for rounding.
  const starts = space.isCurved ? STARTS : 8;
  for (let attempt = 0; attempt < starts && !effort.isSpent; attempt++) {
    const target = attempt === 0 ? space.toTheta(hint) : scattered(attempt);
    // Branching can thrash for ever in one corner, and succeed at once from another.
    const part = effort.part(space.gridded.length > 0 ? 0.5 : 1);
    const found = feasibleNear(space, target, { bounds, effort: part });
    if (found) return found;
  }
  return undefined;
}
