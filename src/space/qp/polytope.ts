import type { Vector } from "../../maths/vector.js";

/** Σ weights[k]·z[indices[k]] ≤ bound, or equal to it. The weights have length 1. */
export interface Row {
  readonly indices: readonly number[];
  readonly weights: Vector;
  readonly bound: number;
  readonly isEquality: boolean;
}

export interface Polytope {
  readonly low: Vector;
  readonly high: Vector;
  readonly rows: readonly Row[];
}

export const TOLERANCE = 1e-13;

/** The size of the numbers that a solver will meet: the target, and the way to each broken row. */
export function scaleOf(target: Vector, rows: readonly Row[] = []): number {
  const size = target.reduce((most, value) => Math.max(most, Math.abs(value)), 1);
  return rows.reduce((most, r) => Math.max(most, -r.bound, r.isEquality ? r.bound : 0), size);
}

/** The miss that rounding can explain. It grows with the row's length and with the numbers in it. */
export const toleranceOf = ({ indices, bound }: Row, scale: number): number =>
  TOLERANCE * (scale + Math.abs(bound)) * (1 + indices.length / 50);

export function excess({ indices, weights, bound }: Row, z: ArrayLike<number>): number {
  let total = -bound;
  for (let k = 0; k < indices.length; k++) total += weights[k] * z[indices[k]];
  return total;
}

export const sizeOf = (rows: readonly Row[]): number =>
  rows.reduce((total, row) => total + row.indices.length + 2, 0);
