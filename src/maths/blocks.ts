// Matrices are flat arrays, by rows. Working on several rows at once reuses each number that is loaded.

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

/** out[at + k] += by · (a's stretch from i)·(b's stretch from j + k·stride), for k below `count`. */
export function addDots(
  out: Float64Array,
  at: number,
  by: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  stride: number,
  count: number,
  length: number,
): void {
  let k = 0;
  for (; k + 3 < count; k += 4) {
    const j0 = j + k * stride;
    const j1 = j0 + stride;
    const j2 = j1 + stride;
    const j3 = j2 + stride;
    let s0 = 0;
    let s1 = 0;
    let s2 = 0;
    let s3 = 0;
    for (let t = 0; t < length; t++) {
      const value = a[i + t];
      s0 += value * b[j0 + t];
      s1 += value * b[j1 + t];
      s2 += value * b[j2 + t];
      s3 += value * b[j3 + t];
    }
    out[at + k] += by * s0;
    out[at + k + 1] += by * s1;
    out[at + k + 2] += by * s2;
    out[at + k + 3] += by * s3;
  }
  for (; k < count; k++) out[at + k] += by * dotAt(a, i, b, j + k * stride, length);
}

/** out += by · values */
export function addScaled(out: Float64Array, values: Float64Array, by: number): void {
  for (let k = 0; k < out.length; k++) out[k] += by * values[k];
}

export const inner = (a: Float64Array, b: Float64Array): number => dotAt(a, 0, b, 0, a.length);

const SLAB = 1 << 16;
let slab = new Float64Array(0);
let used = 0;

/** An array of zeros. Short ones are cut from a larger one, as making each costs more than filling it. */
export function floats(length: number): Float64Array {
  if (length > SLAB / 8) return new Float64Array(length);
  if (used + length > slab.length) [slab, used] = [new Float64Array(SLAB), 0];
  return new Float64Array(slab.buffer, 8 * (used += length) - 8 * length, length);
}

export function filled(length: number, valueAt: (k: number) => number): Float64Array {
  const values = floats(length);
  for (let k = 0; k < length; k++) values[k] = valueAt(k);
  return values;
}
