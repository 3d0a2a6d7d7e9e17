import { Random } from "../maths/random.js";
import { clamp, type Vector } from "../maths/vector.js";
import type { Effort } from "./effort.js";
import { evaluate, gradient } from "./formula/evaluate.js";
import type { Box } from "./box.js";
import type { Geometry } from "./geometry.js";

const NUDGES = 60;
const ROUNDING_SHARE = 1e-8;

/**
 * Makes a point that misses by rounding alone pass the exact check, by moving one value at a time
 * in its last digits. Where two inequalities meet as an equality, nothing else can.
 */
export function mend(
  space: Geometry,
  near: Vector,
  bounds: Box,
  effort: Effort,
): number[] | undefined {
  const x = [...near];
  let random: Random | undefined;
  for (let nudge = 0; nudge < NUDGES; nudge++) {
    const broken = space.constraints.find((rule) => !space.holds(rule, x));
    if (!broken) return space.allows(x) ? x : undefined;
    if (!effort.spend(space.cost / 4)) return undefined;
    const gap = evaluate(broken.gap, x);
    const levers = [...gradient(broken.gap, x)].filter(([i, slope]) => {
      const room = ROUNDING_SHARE * (space.sizes[i] * space.axes[i].stretch(x[i]) + Math.abs(x[i]));
      const hasRoom = gap / slope > 0 ? x[i] > bounds.low[i] : x[i] < bounds.high[i];
      return !space.axes[i].isDiscrete && hasRoom && Math.abs(gap / slope) <= room;
    });
    if (levers.length === 0) return undefined;
    random ??= new Random(2);
    const [i, slope] = random.pick(levers);
    const change = -gap / slope;
    const lastDigit = 0.75 * Number.EPSILON * Math.abs(x[i]);
    const moved = x[i] + Math.sign(change) * Math.max(Math.abs(change), lastDigit);
    x[i] = clamp(moved, bounds.low[i], bounds.high[i]) + 0;
  }
  return undefined;
}
