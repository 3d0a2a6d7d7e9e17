import { plus, type Vector } from "../../maths/vector.js";
import { Effort } from "../effort.js";

/**
 * A lattice of whole vectors, given a basis of short and nearly perpendicular ones by the method of
 * Lenstra, Lenstra and Lovász. Lengths count each entry times its weight.
 */
export class ReducedBasis {
  readonly vectors: Vector[];
  /** Each vector's part across those before it. */
  private readonly across: Vector[] = [];

  constructor(
    vectors: readonly Vector[],
    private readonly weights: Vector,
  ) {
    const basis = (this.vectors = [...vectors]);
    const effort = new Effort(2e7);
    for (let k = 0; k < basis.length;) {
      basis[k] = this.remainder(basis[k], k);
      const parts = this.peel(basis[k], k);
      this.across[k] = parts[0];
      const isShorter = k > 0 && this.square(parts[1]) < 0.9 * this.square(this.across[k - 1]);
      if (effort.spend(10 * k * weights.length) && isShorter) {
        [basis[k - 1], basis[k]] = [basis[k], basis[k - 1]];
        k--;
      } else k++;
    }
  }

  /** What is left of a target once a lattice point near it is taken away (Babai's rounding). */
  remainder(target: Vector, count = this.vectors.length): Vector {
    let rest = target;
    // The second pass removes what rounding left behind in the first.
    for (let pass = 0; pass < 2; pass++) {
      for (let j = count - 1; j >= 0; j--) {
        const times = Math.round(this.shareOf(rest, j));
        if (times !== 0) rest = plus(rest, this.vectors[j], -times);
      }
    }
    return rest;
  }

  /** A vector's part across the first `count` of the basis, and across one fewer. */
  private peel(vector: Vector, count: number): [Vector, Vector] {
    let [rest, before] = [vector, vector];
    for (let j = 0; j < count; j++) {
      [rest, before] = [plus(rest, this.across[j], -this.shareOf(rest, j)), rest];
    }
    return [rest, before];
  }

  private shareOf(vector: Vector, j: number): number {
    return this.product(vector, this.across[j]) / this.square(this.across[j]);
  }

  private square(vector: Vector): number {
    return this.product(vector, vector);
  }

  private product(a: Vector, b: Vector): number {
    return this.weights.reduce((total, weight, i) => total + weight * weight * a[i] * b[i], 0);
  }
}
