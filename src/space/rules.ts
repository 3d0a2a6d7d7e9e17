import { zeros, type Vector } from "../maths/vector.js";
import { badField } from "../refusal.js";
import { quote } from "../words.js";
import { Axis, type Parameter } from "./axis.js";
import { applies, compileRules, type Rule } from "./formula/compile.js";
import { evaluate, tapeOf } from "./formula/evaluate.js";
import { degreeOf, gapOf } from "./formula/tree.js";

export { compileRules, type Rule };

export interface Description {
  parameters: readonly Parameter[];
  constraints?: readonly string[];
  /** What is measured. It is here only to say why a hard rule cannot name it. */
  outputs?: readonly string[];
  objectives?: readonly { name: string }[];
}

/** Far inside the 1e-9 that is promised, so that no other order of summing can exceed that. */
const EQUALITY_TOLERANCE = 1e-12;

/** The names that no hard rule may use, each with the reason. */
function barredIn({ parameters, outputs = [], objectives = [] }: Description): Map<string, string> {
  const cure =
    "Use safeConstraints for a limit that the search keeps, or softConstraints for one that only the answer keeps.";
  const barred = new Map<string, string>();
  for (const name of ["value", ...outputs, ...objectives.map((objective) => objective.name)]) {
    barred.set(name, `is measured, not set, so no hard rule can hold it. ${cure}`);
  }
  for (const { name, context } of parameters) {
    if (context) barred.set(name, `is context, not set, so no hard rule can hold it. ${cure}`);
    else barred.delete(name);
  }
  return barred;
}

/** The hard rules of a session, and the exact check that every point passes on its way out. */
export class Rules {
  readonly axes: readonly Axis[];
  readonly names: readonly string[];
  readonly constraints: readonly Rule[];
  /** The same rules, by whether they name a choice. */
  readonly conditional: readonly Rule[];
  readonly unconditional: readonly Rule[];
  readonly limitsMoves: boolean;
  /** A feasible point, or one near G when the rules have changed since the start. */
  readonly start: Vector;
  private readonly origin: Vector;

  constructor(description: Description) {
    const { parameters, constraints = [] } = description;
    this.axes = parameters.map((parameter) => new Axis(parameter));
    this.names = parameters.map(({ name }) => name);
    this.constraints = compileRules(constraints, this.axes, "constraints", barredIn(description));
    this.conditional = this.constraints.filter(({ when }) => when.length > 0);
    this.unconditional = this.constraints.filter(({ when }) => when.length === 0);
    this.start = this.axes.map((axis) => axis.start ?? axis.middle);
    this.limitsMoves = parameters.some(({ maxMove }) => maxMove !== undefined);
    this.origin = zeros(parameters.length);
    const curved = this.constraints.find((r) => r.relation === "==" && degreeOf(gapOf(r)) > 1);
    if (curved) {
      const cure = "For a curved one, give a narrow band: 0.99 <= x*y <= 1.01.";
      throw badField(curved.field, `${quote(curved.text)}: an equality must be linear. ${cure}`);
    }
  }

  /** The first hard rule that x breaks, in words. With `from`, the move to x is checked too. */
  breach(x: Vector, from?: Vector): string | undefined {
    const i = this.axes.findIndex((axis, k) => !axis.allows(x[k]));
    if (i >= 0) {
      const { name, min = -Infinity, max = Infinity } = this.axes[i].parameter;
      if (this.axes[i].levels) return `${name} = ${x[i]} is not in its list`;
      const isInside = Number.isFinite(x[i]) && x[i] >= min && x[i] <= max && this.axes[i].grid;
      return `${name} = ${x[i]} is ${isInside ? "off its grid" : "outside its bounds"}`;
    }
    const broken = this.constraints.find((rule) => !this.holds(rule, x));
    if (broken) return `${quote(broken.text)} is broken`;
    return from && !this.canMove(from, x) ? "the move is longer than maxMove" : undefined;
  }

  allows(x: Vector): boolean {
    return (
      this.axes.every((axis, i) => axis.allows(x[i])) &&
      this.constraints.every((rule) => this.holds(rule, x))
    );
  }

  canMove(from: Vector, to: Vector): boolean {
    return this.axes.every(({ grid, maxMove }, i) =>
      grid?.nearest(from[i]) === from[i]
        ? Math.abs(grid.index(to[i]) - grid.index(from[i])) <= grid.stepsIn(maxMove)
        : Math.abs(to[i] - from[i]) <= maxMove,
    );
  }

  holds(rule: Rule, x: Vector): boolean {
    if (!applies(rule, x)) return true;
    const [left, right] = [evaluate(rule.left, x), evaluate(rule.right, x)];
    if (!Number.isFinite(left) || !Number.isFinite(right)) return false;
    if (rule.relation !== "==") return rule.relation === "<=" ? left <= right : left >= right;
    if (left === right) return true;
    const tape = tapeOf(rule.gap.kind === "when" ? rule.gap.operands[0] : rule.gap);
    if (tape.variables.every((i) => this.axes[i].isInteger)) return false;
    const size = tape
      .slopesAt(x)
      .reduce(
        (most, slope, k) => Math.max(most, Math.abs(slope * x[tape.variables[k]])),
        Math.abs(tape.valueAt(this.origin)),
      );
    return Math.abs(left - right) <= EQUALITY_TOLERANCE * size;
  }

  toTheta(x: Vector): number[] {
    return this.axes.map((axis, i) => axis.toTheta(x[i]));
  }

  toX(theta: Vector): number[] {
    return this.axes.map((axis, i) => axis.toX(theta[i]));
  }

  /** x as users see it: by name, and with choices as their names. */
  named(x: Vector): Record<string, number | string> {
    return Object.fromEntries(this.axes.map((axis, i) => [axis.name, axis.show(x[i])]));
  }
}
