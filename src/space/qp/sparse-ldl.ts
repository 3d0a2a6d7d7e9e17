import { range } from "../../maths/vector.js";

/** An entry of a symmetric matrix, off its diagonal. Its mirror image is implied. */
export type Entry = readonly [row: number, column: number, value: number];

/**
 * L·D·Lᵀ of a sparse symmetric matrix whose diagonal changes while the rest stays. It never pivots,
 * which is sound for a matrix of one positive and one negative definite block.
 */
export class SparseLdl {
  /** Multiplications in one factorisation. */
  readonly cost: number = 0;
  private readonly order: readonly number[];
  /** By row, in elimination order: the matrix's entries left of the diagonal, and where L has any. */
  private readonly given: { column: number; value: number }[][];
  private readonly pattern: Int32Array[] = [];
  /** L by columns: column j is at starts[j] and onwards in `rows` and `values`. */
  private readonly starts: Int32Array;
  private readonly rows: Int32Array;
  private readonly values: Float64Array;
  private readonly pivots: Float64Array;

  /** Gives up once the cost passes `dearest`; the result is then good for nothing but its cost. */
  constructor(size: number, entries: readonly Entry[], dearest: number) {
    const degrees = new Int32Array(size);
    for (const [row, column] of entries) for (const node of [row, column]) degrees[node]++;
    // Taking the least connected first keeps chains, stars and long sums from filling in.
    this.order = range(size).sort((a, b) => degrees[a] - degrees[b]);
    const place = new Int32Array(size);
    this.order.forEach((node, k) => (place[node] = k));
    this.given = this.order.map(() => []);
    for (const [row, column, value] of entries) {
      const [a, b] = [place[row], place[column]];
      this.given[Math.max(a, b)].push({ column: Math.min(a, b), value });
    }

    // Row k of L holds all that the elimination tree leads to from row k of the matrix.
    const [parent, seenBy] = [new Int32Array(size).fill(-1), new Int32Array(size).fill(-1)];
    const heights = new Int32Array(size);
    for (let k = 0; k < size && this.cost <= dearest; k++) {
      const columns: number[] = [];
      for (const { column } of this.given[k]) {
        for (let j = column; j !== k && seenBy[j] !== k; j = parent[j]) {
          if (parent[j] < 0) parent[j] = k;
          seenBy[j] = k;
          columns.push(j);
          this.cost += 10 + heights[j]++;
        }
      }
      this.pattern.push(Int32Array.from(columns).sort());
    }
    this.starts = new Int32Array(size + 1);
    heights.forEach((height, j) => (this.starts[j + 1] = this.starts[j] + height));
    this.rows = new Int32Array(this.starts[size]);
    this.values = new Float64Array(this.starts[size]);
    this.pivots = new Float64Array(size);
  }

  factorise(diagonal: ArrayLike<number>): void {
    const { starts, rows, values, pivots } = this;
    const ends = starts.slice();
    const work = new Float64Array(pivots.length);
    for (let k = 0; k < pivots.length; k++) {
      for (const { column, value } of this.given[k]) work[column] = value;
      pivots[k] = diagonal[this.order[k]];
      for (const j of this.pattern[k]) {
        const entry = work[j];
        work[j] = 0;
        for (let p = starts[j]; p < ends[j]; p++) work[rows[p]] -= values[p] * entry;
        rows[ends[j]] = k;
        values[ends[j]++] = entry / pivots[j];
        pivots[k] -= (entry * entry) / pivots[j];
      }
    }
  }

  /** Overwrites the right-hand side with the solution. */
  solve(side: Float64Array): void {
    const { starts, rows, values, pivots, order } = this;
    for (let j = 0; j < order.length; j++) {
      const value = side[order[j]];
      for (let p = starts[j]; p < starts[j + 1]; p++) side[order[rows[p]]] -= values[p] * value;
    }
    for (let j = order.length - 1; j >= 0; j--) {
      let value = side[order[j]] / pivots[j];
      for (let p = starts[j]; p < starts[j + 1]; p++) value -= values[p] * side[order[rows[p]]];
      side[order[j]] = value;
    }
  }
}
