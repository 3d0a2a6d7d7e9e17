import { LIMITS } from "../../limits.js";
import { largest, over, scaled, type Vector } from "../../maths/vector.js";
import { project } from "../../space/project.js";
import type { Space } from "../../space/space.js";
import { quote } from "../../words.js";

const RUNAWAY_SIZES = 1e8;

/**
 * P_G, measuring length as the gains do. In any other metric, unequal gains would bring the
 * iterate to rest on a slanted wall short of the optimum.
 */
export function projectStep(space: Space, from: Vector, to: Vector, gain: Vector): Vector {
  const lengths = gain.map(Math.sqrt);
  const unit = scaled(lengths, 1 / (largest(over(lengths, space.sizes)) || 1));
  return project(space, to, { unit, anchor: from }) ?? from;
}

/** Why the run must end, if θ has left all reason behind. */
export function divergence(space: Space, theta: Vector, c: Vector): string | undefined {
  const runaway = space.axes.find((axis, i) => {
    if (axis.isBounded) return Number.isNaN(theta[i]);
    const travel = Math.abs(theta[i] - axis.toTheta(axis.snap(space.start[i])));
    const isNear = travel <= RUNAWAY_SIZES * Math.max(space.sizes[i], c[i]);
    return !(isNear && Math.abs(axis.toX(theta[i])) <= LIMITS.magnitude);
  });
  if (!runaway) return undefined;
  const cure = 'Lower `a`, bound the parameters, or use method "truncated".';
  const answer = "The estimate is the best setting seen.";
  return `The search diverged: ${quote(runaway.name)} ran away. ${answer} ${cure}`;
}
