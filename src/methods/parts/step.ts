import { largest, over, scaled, type Vector } from "../../maths/vector.js";
import { project } from "../../space/project.js";
import type { Space } from "../../space/space.js";

/**
 * P_G, measuring length as the gains do. In any other metric, unequal gains would bring the
 * iterate to rest on a slanted wall short of the optimum.
 */
export function projectStep(space: Space, from: Vector, to: Vector, gain: Vector): Vector {
  const lengths = gain.map(Math.sqrt);
  const unit = scaled(lengths, 1 / (largest(over(lengths, space.sizes)) || 1));
  return project(space, to, { unit, anchor: from }) ?? from;
}
