import { dot, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import { excess, scaleOf, sizeOf, TOLERANCE, type Polytope } from "./polytope.js";

/** Far more than it needs, unless rounding has sent it round in circles. */
const TURNS_PER_VARIABLE = 50;
const DEPENDENT = 1e-20;
/** A row that depends on the active ones can miss by this much from rounding alone. */
const ROUNDING_MISS = 1e-11;

/**
 * The nearest point of a polytope by Goldfarb and Idnani's dual method: take in the most broken
 * row, and release any active row whose multiplier falls to zero on the way.
 */
export function activeSet(
  target: Vector,
  polytope: Polytope,
  effort: Effort,
): number[] | undefined {
  const z = [...target];
  const active = new ActiveRows();
  const scan = sizeOf(polytope.rows) + z.length;
  const scale = scaleOf(target, polytope.rows);
  let tolerance = TOLERANCE * scale;
  for (let turn = 0; turn < TURNS_PER_VARIABLE * z.length && effort.spend(scan); turn++) {
    const broken = mostBroken(z, polytope, tolerance);
    if (!broken) return z;
    let { miss } = broken;
    for (let multiplier = 0; ;) {
      if (!effort.spend(100 + 5 * z.length * active.size)) return undefined;
      const { along, across, shift } = active.split(broken.normal);
      const reach = dot(across, across);
      const full = reach > DEPENDENT ? miss / reach : Infinity;
      if (full === Infinity && multiplier === 0 && miss < ROUNDING_MISS * scale) {
        tolerance = 2 * miss;
        break;
      }
      const blocking = active.firstToRelease(shift);
      const step = Math.min(full, blocking.step);
      if (step === Infinity) return undefined;
      across.forEach((value, i) => (z[i] -= step * value));
      shift.forEach((value, k) => (active.multipliers[k] -= step * value));
      multiplier += step;
      miss -= step * reach;
      if (step === full) {
        active.add(along, across, multiplier);
        break;
      }
      active.release(blocking.index);
    }
  }
  return undefined;
}

function mostBroken(
  z: Vector,
  { low, high, rows }: Polytope,
  tolerance: number,
): { normal: Float64Array; miss: number } | undefined {
  let worst = { miss: tolerance, sign: 0, indices: [0] as Vector, weights: [1] as Vector };
  for (const row of rows) {
    const signed = excess(row, z);
    const miss = row.isEquality ? Math.abs(signed) : signed;
    const { indices, weights } = row;
    if (miss > worst.miss) worst = { miss, sign: Math.sign(signed), indices, weights };
  }
  z.forEach((value, i) => {
    const miss = Math.max(low[i] - value, value - high[i]);
    const sign = value < low[i] ? -1 : 1;
    if (miss > worst.miss) worst = { miss, sign, indices: [i], weights: [1] };
  });
  if (worst.sign === 0) return undefined;
  const normal = new Float64Array(z.length);
  worst.indices.forEach((i, k) => (normal[i] = worst.sign * worst.weights[k]));
  return { normal, miss: worst.miss };
}

/** The active normals as Q·R, each kept by columns. */
class ActiveRows {
  readonly multipliers: number[] = [];
  private readonly q: Float64Array[] = [];
  private readonly r: number[][] = [];

  get size(): number {
    return this.q.length;
  }

  /** A normal's parts along and across the active ones, and how their multipliers must shift. */
  split(normal: Float64Array): { along: number[]; across: Float64Array; shift: number[] } {
    const across = normal.slice();
    const along = this.q.map(() => 0);
    // The second pass removes what rounding left behind in the first.
    for (let pass = 0; pass < 2; pass++) {
      this.q.forEach((column, k) => {
        const part = dot(column, across);
        along[k] += part;
        if (part !== 0) for (let i = 0; i < across.length; i++) across[i] -= part * column[i];
      });
    }
    const shift = [...along];
    for (let k = shift.length - 1; k >= 0; k--) {
      shift[k] /= this.r[k][k];
      for (let j = 0; j < k; j++) shift[j] -= shift[k] * this.r[k][j];
    }
    return { along, across, shift };
  }

  firstToRelease(shift: Vector): { index: number; step: number } {
    let first = { index: -1, step: Infinity };
    shift.forEach((rate, index) => {
      const step = Math.max(0, this.multipliers[index]) / rate;
      if (rate > 1e-12 && step < first.step) first = { index, step };
    });
    return first;
  }

  add(along: Vector, across: Float64Array, multiplier: number): void {
    const length = Math.sqrt(dot(across, across));
    this.q.push(across.map((value) => value / length));
    this.r.push([...along, length]);
    this.multipliers.push(multiplier);
  }

  /** Removes a column, then rotates R back to a triangle. */
  release(index: number): void {
    const { q, r } = this;
    r.splice(index, 1);
    this.multipliers.splice(index, 1);
    for (let k = index; k < r.length; k++) {
      const length = Math.hypot(r[k][k], r[k][k + 1]);
      const [cos, sin] = [r[k][k] / length, r[k][k + 1] / length];
      for (const column of r.slice(k)) {
        const [a, b] = [column[k], column[k + 1]];
        column[k] = cos * a + sin * b;
        column[k + 1] = cos * b - sin * a;
      }
      r[k].pop();
      q[k].forEach((a, i) => {
        const b = q[k + 1][i];
        q[k][i] = cos * a + sin * b;
        q[k + 1][i] = cos * b - sin * a;
      });
    }
    q.pop();
  }
}
