import { LIMITS } from "../limits.js";
import { sum, zeros, type Vector } from "../maths/vector.js";
import { badField } from "../refusal.js";
import { quote } from "../words.js";
import { Axis, type Parameter } from "./axis.js";
import { evaluate, tapeOf } from "./formula/evaluate.js";
import { parseFormula } from "./formula/parse.js";
import { FormulaError } from "./formula/tokens.js";
import { degreeOf, gapOf, variablesOf, type Comparison, type Expression } from "./formula/tree.js";

/** One comparison of a formula; a chain has several. */
export interface Rule extends Comparison {
  readonly text: string;
  readonly field: string;
  readonly gap: Expression;
  readonly variables: readonly number[];
}

export interface Description {
  parameters: readonly Parameter[];
  constraints?: readonly string[];
}

/** Far inside the 1e-9 that is promised, so that no other order of summing can exceed that. */
const EQUALITY_TOLERANCE = 1e-12;
const MOST_COMPARISONS = 2 * LIMITS.constraints;

export function compileRules(
  formulas: readonly string[],
  names: readonly string[],
  listName: string,
): Rule[] {
  const places = new Map(names.map((name, i) => [name, i]));
  if (sum(formulas.map(({ length }) => length)) > LIMITS.allFormulasLength) {
    const fault = `more than ${LIMITS.allFormulasLength} characters in all.`;
    throw badField(listName, `${fault} Shorten the names, or use fewer rules.`);
  }
  const rules = formulas.flatMap((text, i) => {
    const field = `${listName}[${i}]`;
    try {
      return parseFormula(text, places).map((comparison) => {
        const gap = gapOf(comparison);
        return { ...comparison, text, field, gap, variables: variablesOf(gap) };
      });
    } catch (error) {
      if (error instanceof FormulaError) throw badField(field, `${quote(text)} ${error.message}`);
      throw error;
    }
  });
  if (rules.length > MOST_COMPARISONS) {
    const fault = `more than ${MOST_COMPARISONS} comparisons, counting each link of a chain.`;
    throw badField(listName, `${fault} Use fewer.`);
  }
  return rules;
}

/** The hard rules of a session, and the exact check that every point passes on its way out. */
export class Rules {
  readonly axes: readonly Axis[];
  readonly names: readonly string[];
  readonly constraints: readonly Rule[];
  readonly limitsMoves: boolean;
  private readonly origin: Vector;

  constructor({ parameters, constraints = [] }: Description) {
    this.axes = parameters.map((parameter) => new Axis(parameter));
    this.names = parameters.map(({ name }) => name);
    this.constraints = compileRules(constraints, this.names, "constraints");
    this.limitsMoves = parameters.some(({ maxMove }) => maxMove !== undefined);
    this.origin = zeros(parameters.length);
    const curved = this.constraints.find((r) => r.relation === "==" && degreeOf(r.gap) > 1);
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
    const [left, right] = [evaluate(rule.left, x), evaluate(rule.right, x)];
    if (!Number.isFinite(left) || !Number.isFinite(right)) return false;
    if (rule.relation !== "==") return rule.relation === "<=" ? left <= right : left >= right;
    if (left === right) return true;
    if (rule.variables.every((i) => this.axes[i].grid?.isInteger)) return false;
    const tape = tapeOf(rule.gap);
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

  named(x: Vector): Record<string, number> {
    return Object.fromEntries(this.names.map((name, i) => [name, x[i]]));
  }
}
