/** A = L·Lᵀ for a symmetric positive definite A. Matrices are n × n, by rows, in one flat array. */
export class Cholesky {
  private constructor(
    readonly lower: Float64Array,
    readonly n: number,
  ) {}

  /** Reads the lower triangle and overwrites it; undefined if the matrix is not positive definite. */
  static of(matrix: Float64Array, n: number): Cholesky | undefined {
    for (let i = 0; i < n; i++) {
      const row = i * n;
      for (let j = 0; j <= i; j++) {
        const rest = matrix[row + j] - dotAt(matrix, row, matrix, j * n, j);
        if (j < i) matrix[row + j] = rest / matrix[j * n + j];
        else if (rest > 0) matrix[row + j] = Math.sqrt(rest);
        else return undefined;
      }
    }
    return new Cholesky(matrix, n);
  }

  get logDeterminant(): number {
    let total = 0;
    for (let i = 0; i < this.n; i++) total += 2 * Math.log(this.lower[i * this.n + i]);
    return total;
  }

  /** L⁻¹b, in place. */
  forward(b: Float64Array): Float64Array {
    const { lower, n } = this;
    for (let i = 0; i < n; i++) b[i] = (b[i] - dotAt(lower, i * n, b, 0, i)) / lower[i * n + i];
    return b;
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
    return this.backward(this.forward(Float64Array.from(b)));
  }

  /** A⁻¹ */
  inverse(): Float64Array {
    const { lower, n } = this;
    // Row j of `upper` is column j of L⁻¹, so that every sum below runs along rows.
    const upper = new Float64Array(n * n);
    for (let j = 0; j < n; j++) {
      upper[j * n + j] = 1 / lower[j * n + j];
      for (let i = j + 1; i < n; i++) {
        upper[j * n + i] = -dotAt(lower, i * n + j, upper, j * n + j, i - j) / lower[i * n + i];
      }
    }
    const inverse = new Float64Array(n * n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        inverse[i * n + j] = inverse[j * n + i] = dotAt(upper, i * n + i, upper, j * n + i, n - i);
      }
    }
    return inverse;
  }
}

/** The dot product of two stretches of flat arrays. Four sums at once keep the processor's pipeline full. */
export function dotAt(
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  length: number,
): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  const end = i + length;
  for (; i + 3 < end; i += 4, j += 4) {
    s0 += a[i] * b[j];
    s1 += a[i + 1] * b[j + 1];
    s2 += a[i + 2] * b[j + 2];
    s3 += a[i + 3] * b[j + 3];
  }
  for (; i < end; i++, j++) s0 += a[i] * b[j];
  return s0 + s1 + s2 + s3;
}
