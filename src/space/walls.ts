import type { Vector } from "../maths/vector.js";
import type { Axis } from "./axis.js";
import { evaluate, gradient } from "./formula/evaluate.js";
import { domainsOf, piecesOf } from "./formula/pieces.js";
import { degreeOf, negated, partsOf, variablesOf, type Expression } from "./formula/tree.js";
import type { Rule } from "./rules.js";

/** A wall at one point, to first order: its gap, and the gap's slope in θ by parameter. */
export interface Tangent {
  readonly gap: number;
  readonly indices: readonly number[];
  readonly slopes: Vector;
}

/** A smooth piece of a rule, as a projection sees it: gap ≤ 0, or gap = 0. */
export class Wall {
  readonly isCurved: boolean;
  readonly cost: number;
  private readonly indices: readonly number[];
  private straightSlopes?: Vector;

  constructor(
    private readonly axes: readonly Axis[],
    private readonly expression: Expression,
    /** A domain is the edge past which a formula has no value, as under a square root. */
    readonly kind: "equality" | "inequality" | "domain",
  ) {
    this.indices = variablesOf(expression).filter((i) => !axes[i].isHeld);
    this.isCurved = degreeOf(expression) > 1 || this.indices.some((i) => axes[i].isLog);
    this.cost = 40 + partsOf(expression).length * (this.isCurved ? 40 : 8);
  }

  gapAt(x: Vector): number {
    return evaluate(this.expression, x);
  }

  tangentAt(x: Vector): Tangent {
    const slopes = this.isCurved ? this.slopesAt(x) : (this.straightSlopes ??= this.slopesAt(x));
    return { gap: this.gapAt(x), indices: this.indices, slopes };
  }

  private slopesAt(x: Vector): number[] {
    const slopes = gradient(this.expression, x);
    return this.indices.map((i) => (slopes.get(i) ?? 0) * this.axes[i].stretch(x[i]));
  }
}

export function wallsOf(rule: Rule, axes: readonly Axis[]): Wall[] {
  if (rule.relation === "==") return [new Wall(axes, rule.gap, "equality")];
  return [
    ...domainsOf(rule.gap).map((operand) => new Wall(axes, negated(operand), "domain")),
    ...piecesOf(rule.gap).map((piece) => new Wall(axes, piece, "inequality")),
  ];
}

/** The most that the gap changes when each parameter moves by up to c: Σ|wᵢ|cᵢ. */
export function swing({ indices, slopes }: Tangent, c: Vector): number {
  return indices.reduce((total, i, k) => total + Math.abs(slopes[k]) * c[i], 0);
}
