import type { Vector } from "../../maths/vector.js";
import { Tape } from "./tape.js";
import type { Expression } from "./tree.js";

const tapes = new WeakMap<Expression, Tape>();

export function tapeOf(node: Expression): Tape {
  let tape = tapes.get(node);
  if (!tape) tapes.set(node, (tape = new Tape(node)));
  return tape;
}

/** The value in double precision, in the order written. */
export function evaluate(node: Expression, x: Vector): number {
  if (node.kind === "number") return node.value;
  return node.kind === "name" ? x[node.index] : tapeOf(node).valueAt(x);
}

/** The derivative by each variable that the expression holds. At a kink, that of one side. */
export function gradient(node: Expression, x: Vector): Map<number, number> {
  const tape = tapeOf(node);
  return new Map(tape.slopesAt(x).map((slope, k) => [tape.variables[k], slope]));
}
