import { sum, type Vector } from "../maths/vector.js";
import type { Axis } from "./axis.js";
import type { Rule } from "./formula/compile.js";
import { tapeOf } from "./formula/evaluate.js";
import { domainsOf, piecesOf } from "./formula/pieces.js";
import type { Tape } from "./formula/tape.js";
import { degreeOf, negated, type Expression } from "./formula/tree.js";
import type { Row } from "./qp/polytope.js";

const ALL_WALLS_LENGTH = 50_000;

/** A wall at one point, to first order: its gap, and the gap's slope in θ by parameter. */
export interface Tangent {
  readonly gap: number;
  readonly indices: readonly number[];
  readonly slopes: Vector;
}

/** A smooth piece of a rule, as a projection sees it: gap ≤ 0, or gap = 0. */
export class Wall {
  /** In θ, where even a linear rule bends if it holds a parameter on a log scale. */
  readonly isCurved: boolean;
  /** The effort of a tangent. */
  readonly cost: number;
  private readonly tape: Tape;
  private readonly indices: readonly number[];
  private straightSlopes?: Vector;

  constructor(
    private readonly axes: readonly Axis[],
    expression: Expression,
    /** A domain is the edge past which a formula has no value, as under a square root. */
    readonly kind: "equality" | "inequality" | "domain",
  ) {
    this.tape = tapeOf(expression);
    this.indices = this.tape.variables.filter((i) => !axes[i].isHeld);
    this.isCurved = degreeOf(expression) > 1 || this.indices.some((i) => axes[i].isLog);
    this.cost = 80 + 10 * this.indices.length + this.tape.length * (this.isCurved ? 15 : 2);
  }

  gapAt(x: Vector): number {
    return this.tape.valueAt(x);
  }

  tangentAt(x: Vector): Tangent {
    const slopes = this.isCurved ? this.slopesAt(x) : (this.straightSlopes ??= this.slopesAt(x));
    return { gap: this.gapAt(x), indices: this.indices, slopes };
  }

  /** An endless slope, as of a square root at 0, counts as none, so the others can still be used. */
  private slopesAt(x: Vector): number[] {
    const slopes: number[] = [];
    this.tape.slopesAt(x).forEach((slope, k) => {
      const i = this.tape.variables[k];
      if (this.axes[i].isHeld) return;
      slopes.push(Number.isFinite(slope) ? slope * this.axes[i].stretch(x[i]) : 0);
    });
    return slopes;
  }
}

/** Pieces and domains repeat parts of a formula. Long formulas get few, to bound the total. */
export function wallsOf(rules: readonly Rule[], axes: readonly Axis[]): Wall[] {
  const length = sum(rules.map((rule) => tapeOf(rule.gap).length));
  const most = Math.max(2, Math.floor(ALL_WALLS_LENGTH / length));
  return rules.flatMap(({ relation, gap }) => {
    if (relation === "==") return [new Wall(axes, gap, "equality")];
    const pieces = piecesOf(gap);
    const domains = domainsOf(gap).slice(-most);
    return [
      ...domains.map((operand) => new Wall(axes, negated(operand), "domain")),
      ...(pieces.length > most ? [gap] : pieces).map((part) => new Wall(axes, part, "inequality")),
    ];
  });
}

/** The most that the gap changes when each parameter moves by up to c: Σ|wᵢ|cᵢ. */
export function swing({ indices, slopes }: Tangent, c: Vector): number {
  return indices.reduce((total, i, k) => total + Math.abs(slopes[k]) * c[i], 0);
}

/** The change of the gap over one `unit`, straight across the wall. */
export function steepness({ indices, slopes }: Tangent, unit: Vector): number {
  return Math.sqrt(indices.reduce((total, i, k) => total + (slopes[k] * unit[i]) ** 2, 0));
}

/** A wall as a row in steps of `unit` about a point; undefined where it has no usable slope. */
export function rowOf(
  tangent: Tangent,
  unit: Vector,
  isEquality: boolean,
  margin = 0,
): Row | undefined {
  const length = steepness(tangent, unit);
  const bound = -(tangent.gap + margin) / length;
  if (!Number.isFinite(bound) || !Number.isFinite(length)) return undefined;
  const indices: number[] = [];
  const weights: number[] = [];
  tangent.indices.forEach((i, k) => {
    const weight = (tangent.slopes[k] * unit[i]) / length;
    if (weight === 0) return;
    indices.push(i);
    weights.push(weight);
  });
  return { indices, weights, bound, isEquality };
}
