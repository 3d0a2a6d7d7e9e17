import type { Vector } from "../../maths/vector.js";

export const FUNCTIONS = ["sqrt", "exp", "log", "abs", "min", "max", "sin", "cos"] as const;
export type FunctionName = (typeof FUNCTIONS)[number];

/** Sums and products hold all their operands, so a sum of 2,000 names is one level deep. */
export type Expression =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "name"; readonly index: number }
  | Chain
  | Conditional
  | { readonly kind: "power"; readonly operands: readonly [Expression, Expression] }
  | { readonly kind: FunctionName; readonly operands: readonly Expression[] };

export interface Chain {
  readonly kind: "sum" | "product";
  readonly operands: readonly Expression[];
  /** Which operands are subtracted, or divided by. */
  readonly inverse: readonly boolean[];
}

/** That the parameter at `index` is, or is not, one of its choices. */
export interface Test {
  readonly index: number;
  readonly choice: number;
  readonly isEqual: boolean;
}

/** Its operand where every test passes, and `otherwise` elsewhere. It is never inside another node. */
export interface Conditional {
  readonly kind: "when";
  readonly tests: readonly Test[];
  readonly operands: readonly [Expression];
  readonly otherwise: number;
}

/** NaN, for a choice that is not decided, passes no test. */
export function passes(tests: readonly Test[], x: Vector): boolean {
  return tests.every(({ index, choice, isEqual }) =>
    isEqual ? x[index] === choice : x[index] < choice || x[index] > choice,
  );
}

export interface Comparison {
  readonly left: Expression;
  readonly relation: "<=" | ">=" | "==";
  readonly right: Expression;
}

export const negated = (operand: Expression): Expression => ({
  kind: "sum",
  operands: [operand],
  inverse: [true],
});

/** The expression that is at most 0 where the comparison holds, or 0 for an equality. */
export function gapOf({ left, relation, right }: Comparison): Expression {
  const operands = relation === ">=" ? [right, left] : [left, right];
  return { kind: "sum", operands, inverse: [false, true] };
}

/** The expression and everything inside it. */
export function partsOf(expression: Expression, found: Expression[] = []): Expression[] {
  found.push(expression);
  if ("operands" in expression) for (const operand of expression.operands) partsOf(operand, found);
  return found;
}

export function variablesOf(expression: Expression): number[] {
  const indices = partsOf(expression).flatMap((part) => {
    if (part.kind === "when") return part.tests.map(({ index }) => index);
    return part.kind === "name" ? [part.index] : [];
  });
  return [...new Set(indices)];
}

/** 0 for a constant, 1 for a linear expression, more for any other. */
export function degreeOf(expression: Expression): number {
  if (expression.kind === "number") return 0;
  if (expression.kind === "name") return 1;
  if (expression.kind === "when") return 2;
  const degrees = expression.operands.map(degreeOf);
  if (expression.kind === "sum") return degrees.reduce((a, b) => Math.max(a, b));
  if (expression.kind === "product") {
    return degrees.reduce((total, d, i) => total + (expression.inverse[i] ? 2 * d : d), 0);
  }
  return degrees.some((degree) => degree > 0) ? 2 : 0;
}
