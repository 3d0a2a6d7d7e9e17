import { addDots, dotAt, filled, floats } from "./blocks.js";

/** A = L·Lᵀ for a symmetric positive definite A. Matrices are n × n, by rows, in one flat array. */
export class Cholesky {
  private transposedInverse?: Float64Array;

  private constructor(
    readonly lower: Float64Array,
    readonly n: number,
  ) {}

  /** Reads the lower triangle and overwrites it; undefined if the matrix is not positive definite. */
  static of(matrix: Float64Array, n: number): Cholesky | undefined {
    for (let first = 0; first < n; first += 4) {
      const done = first + 4 <= n ? first : 0;
      substituteFour(matrix, n, matrix, first * n, 0, done);
      for (let i = first; i < Math.min(n, first + 4); i++) {
        const row = i * n;
        for (let j = done; j <= i; j++) {
          const rest = matrix[row + j] - dotAt(matrix, row, matrix, j * n, j);
          if (j < i) matrix[row + j] = rest / matrix[j * n + j];
          else if (rest > 0) matrix[row + j] = Math.sqrt(rest);
          else return undefined;
        }
      }
    }
    return new Cholesky(matrix, n);
  }

  get logDeterminant(): number {
    let total = 0;
    for (let i = 0; i < this.n; i++) total += 2 * Math.log(this.lower[i * this.n + i]);
    return total;
  }

  /** L⁻¹b, in place, for each row b of a block. */
  forward(block: Float64Array): Float64Array {
    return this.substitute(block, false);
  }

  /** L⁻ᵀb, in place. */
  backward(b: Float64Array): Float64Array {
    const { lower, n } = this;
    for (let i = n - 1; i >= 0; i--) {
      const value = (b[i] /= lower[i * n + i]);
      for (let j = 0; j < i; j++) b[j] -= lower[i * n + j] * value;
    }
    return b;
  }

  /** A⁻¹b */
  solve(b: ArrayLike<number>): Float64Array {
    const copy = floats(b.length);
    copy.set(b);
    return this.backward(this.forward(copy));
  }

  /** A⁻¹ */
  inverse(): Float64Array {
    const { upper, n } = this;
    const inverse = floats(n * n);
    for (let i = 0; i < n; i++) {
      addDots(inverse, i * n, 1, upper, i * n + i, upper, i, n, i + 1, n - i);
      for (let j = 0; j < i; j++) inverse[j * n + i] = inverse[i * n + j];
    }
    return inverse;
  }

  /** The diagonal of A⁻¹, at half the cost of it all. */
  inverseDiagonal(): Float64Array {
    const { upper, n } = this;
    return filled(n, (i) => dotAt(upper, i * n + i, upper, i * n + i, n - i));
  }

  /** L⁻ᵀ, whose rows are the columns of L⁻¹. */
  private get upper(): Float64Array {
    if (!this.transposedInverse) {
      const identity = floats(this.n * this.n);
      for (let i = 0; i < this.n; i++) identity[i * this.n + i] = 1;
      this.transposedInverse = this.substitute(identity, true);
    }
    return this.transposedInverse;
  }

  private substitute(block: Float64Array, isUpper: boolean): Float64Array {
    const { lower, n } = this;
    const rows = block.length / n;
    let r = 0;
    for (; r + 4 <= rows; r += 4) substituteFour(lower, n, block, r * n, isUpper ? r : 0, n);
    for (; r < rows; r++) {
      for (let i = 0, at = r * n; i < n; i++) {
        block[at + i] = (block[at + i] - dotAt(lower, i * n, block, at, i)) / lower[i * n + i];
      }
    }
    return block;
  }
}

/** Forward substitution in four rows at once, over the columns `from` to `to`; those before hold 0. */
function substituteFour(
  lower: Float64Array,
  n: number,
  block: Float64Array,
  r0: number,
  from: number,
  to: number,
): void {
  const r1 = r0 + n;
  const r2 = r1 + n;
  const r3 = r2 + n;
  for (let i = from; i < to; i++) {
    const row = i * n;
    let s0 = block[r0 + i];
    let s1 = block[r1 + i];
    let s2 = block[r2 + i];
    let s3 = block[r3 + i];
    for (let j = from; j < i; j++) {
      const entry = lower[row + j];
      s0 -= entry * block[r0 + j];
      s1 -= entry * block[r1 + j];
      s2 -= entry * block[r2 + j];
      s3 -= entry * block[r3 + j];
    }
    const pivot = lower[row + i];
    block[r0 + i] = s0 / pivot;
    block[r1 + i] = s1 / pivot;
    block[r2 + i] = s2 / pivot;
    block[r3 + i] = s3 / pivot;
  }
}
