import { same, type Vector } from "../maths/vector.js";
import type { Rules } from "../space/rules.js";

/** The values that x gives the context parameters, in their order; undefined if there are none. */
export function contextIn({ axes }: Rules, x: Vector): Vector | undefined {
  return axes.some((axis) => axis.isContext) ? x.filter((_, i) => axes[i].isContext) : undefined;
}

export function withContext({ axes }: Rules, x: Vector, context?: Vector): Vector {
  if (!context) return x;
  let next = 0;
  const placed = x.map((value, i) => (axes[i]?.isContext ? context[next++] : value));
  return same(placed, x) ? x : placed;
}

/** Whether a rig would be set the same for both, whatever the context. */
export function isSameSetting({ axes }: Rules, a: Vector, b: Vector): boolean {
  return axes.every((axis, i) => axis.isContext || a[i] === b[i]);
}
