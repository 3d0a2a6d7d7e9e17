import { plus, type Vector } from "../../maths/vector.js";
import { evaluate, gradient } from "../../space/formula/evaluate.js";
import type { Problem } from "../problem.js";

/** Standard errors by which an estimate stands back from a soft constraint. */
export const MARGIN = 2;

/** A soft constraint at one setting, as expected from the readings. */
export interface Limit {
  /** At most 0 where it holds; NaN while an output that it needs has no reading. */
  readonly gap: number;
  /** By θ. */
  readonly gradient: Vector;
  /** By output. */
  readonly sensitivity: Vector;
}

export function usesOutput({ soft, space }: Problem, output: number): boolean {
  return soft.some(({ variables }) => variables.includes(space.axes.length + output));
}

/** The soft constraints at θ by the chain rule, from each output's value and slopes there. */
export function limitsFrom(
  { soft, space }: Problem,
  theta: Vector,
  outputs: readonly { value: number; slopes: Vector }[],
): Limit[] {
  const { axes } = space;
  const values = [...space.toX(theta), ...outputs.map(({ value }) => value)];
  return soft.map(({ gap }) => {
    const partials = gradient(gap, values);
    const sensitivity = outputs.map((_, o) => partials.get(axes.length + o) ?? 0);
    const direct = axes.map((axis, i) => (partials.get(i) ?? 0) * axis.stretch(values[i]));
    const total = outputs.reduce((sum, { slopes }, o) => plus(sum, slopes, sensitivity[o]), direct);
    return { gap: evaluate(gap, values), gradient: total, sensitivity };
  });
}
