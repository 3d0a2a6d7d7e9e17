import { zeros } from "../../maths/vector.js";
import type { Axis } from "../../space/axis.js";
import { evaluate } from "../../space/formula/evaluate.js";
import { degreeOf } from "../../space/formula/tree.js";
import type { Rule } from "../../space/rules.js";
import type { Box, Scales } from "../chart/scale.js";

export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

/** A context's range is only a hint, and a ring has no ends. */
export const boundsOf = ({ parameter, isContext, isPeriodic }: Axis): Limits =>
  isContext || isPeriodic ? {} : parameter;

/** The parts of a plot that lie beyond the limits of one of its scales. */
export function beyond({ x, y }: Scales, key: "x" | "y", { min, max }: Limits): Box[] {
  const { low, high } = key === "x" ? x : y;
  const stretches = [
    [low, min ?? low],
    [max ?? high, high],
  ].filter(([from, to]) => from < to);
  return stretches.map(([from, to]) =>
    key === "x"
      ? { from: [from, y.low], to: [to, y.high] }
      : { from: [x.low, from], to: [x.high, to] },
  );
}

/** The tightest of several limits on one quantity. */
export function tightest(all: readonly Limits[]): Limits {
  const [mins, maxes] = [all.flatMap(({ min }) => min ?? []), all.flatMap(({ max }) => max ?? [])];
  return {
    min: mins.length > 0 ? Math.max(...mins) : undefined,
    max: maxes.length > 0 ? Math.min(...maxes) : undefined,
  };
}

/** The limits that rules set on one variable alone, such as `impurity <= 0.08`. */
export function limitsOn(variable: number, rules: readonly Rule[]): Limits {
  let [min, max] = [-Infinity, Infinity];
  for (const { gap, variables, relation } of rules) {
    if (variables.length !== 1 || variables[0] !== variable || degreeOf(gap) !== 1) continue;
    const gapAt = (value: number): number => evaluate(gap, [...zeros(variable), value]);
    // A step as large as the gap itself is not lost in rounding.
    const step = Math.abs(gapAt(0)) || 1;
    const slope = (gapAt(step) - gapAt(0)) / step;
    const limit = -gapAt(0) / slope;
    if (slope > 0 || relation === "==") max = Math.min(max, limit);
    if (slope < 0 || relation === "==") min = Math.max(min, limit);
  }
  const finite = (limit: number): number | undefined => (isFinite(limit) ? limit : undefined);
  return { min: finite(min), max: finite(max) };
}
