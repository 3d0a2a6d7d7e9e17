import { distance, type Vector } from "../../maths/vector.js";
import { project } from "../../space/project.js";
import type { Space } from "../../space/space.js";
import { positive } from "./options.js";

export const resetRadius = positive
  .optional()
  .describe("The iterate goes back to the start on straying further from it than this.");

/** Where θ must go if it has left a ball: the feasible point nearest the ball's centre. */
export function resetOutside(
  space: Space,
  theta: Vector,
  ball: { centre: Vector; radius?: number },
): Vector | undefined {
  if (ball.radius === undefined) return undefined;
  const home = project(space, ball.centre) ?? space.shape.core;
  return distance(theta, home) <= ball.radius ? undefined : home;
}
