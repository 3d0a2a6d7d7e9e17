import { dotAt, filled, floats } from "../../../maths/blocks.js";
import type { Vector } from "../../../maths/vector.js";
import type { Inputs, Layout } from "../data/inputs.js";
import type { Gradient } from "./kernels/kernel.js";
import type { Pairs } from "./kernels/pairs.js";

/** Inputs as kernels see them. Each array has a row of `width` for each input. */
export interface Located extends Inputs {
  /** The first this many features are plain numbers. */
  readonly numeric: number;
  /** The features, from the centre, over their length scales. */
  readonly scaled: Float64Array;
  /** The same, sheared so that a valley that runs across the axes becomes round. */
  readonly sheared: Float64Array;
  /** The squared length of each row of `sheared`. */
  readonly norms: Float64Array;
}

/** Derivatives by the `sheared` and the `scaled` features of some inputs. */
export interface ByFeatures {
  readonly sheared: Float64Array;
  readonly scaled: Float64Array;
}

/** A learnt distance between inputs: a length scale for each knob, and a shear between any two. */
export class Metric {
  private readonly rates: Vector;

  constructor(
    private readonly layout: Layout,
    private readonly centre: Vector,
    lengths: Vector,
    private readonly shears: Vector,
  ) {
    this.rates = layout.lengthOf.map((k) => 1 / lengths[k]);
  }

  locate({ count, width, features, times, rigs }: Inputs): Located {
    const { rates, centre } = this;
    const scaled = floats(count * width);
    for (let at = 0; at < scaled.length; at += width) {
      for (let f = 0; f < width; f++) scaled[at + f] = (features[at + f] - centre[f]) * rates[f];
    }
    const sheared = this.shear(scaled);
    const norms = floats(count);
    for (let i = 0; i < count; i++) norms[i] = dotAt(sheared, i * width, sheared, i * width, width);
    const { numeric } = this.layout;
    return { count, width, features, times, rigs, numeric, scaled, sheared, norms };
  }

  /** The derivatives by the features as they came in. */
  byInputs(by: ByFeatures): Float64Array {
    const { rates } = this;
    const slopes = this.byScaled(by);
    return filled(slopes.length, (k) => slopes[k] * rates[k % rates.length]);
  }

  /** The derivatives by the log of each length scale, and by each shear. */
  byParameters(
    { scaled, width }: Located,
    by: ByFeatures,
  ): { lengths: number[]; shears: number[] } {
    const { lengthOf, lengths: count } = this.layout;
    const lengths = new Array<number>(count).fill(0);
    const slopes = this.byScaled(by);
    for (let k = 0; k < slopes.length; k++) lengths[lengthOf[k % width]] -= slopes[k] * scaled[k];
    const shears = this.shears.map(() => 0);
    this.eachShear((k, f, g) => {
      for (let at = 0; at < scaled.length; at += width) {
        shears[k] += by.sheared[at + f] * scaled[at + g] + by.sheared[at + g] * scaled[at + f];
      }
    });
    return { lengths, shears };
  }

  /** The shear is symmetric, so it also carries a derivative back. */
  private byScaled({ sheared, scaled }: ByFeatures): Float64Array {
    const back = this.shear(sheared);
    return filled(back.length, (k) => back[k] + scaled[k]);
  }

  private shear(rows: Float64Array): Float64Array {
    if (this.shears.length === 0) return rows;
    const width = this.rates.length;
    const result = floats(rows.length);
    result.set(rows);
    this.eachShear((k, f, g) => {
      const shear = this.shears[k];
      for (let at = 0; at < rows.length; at += width) {
        result[at + f] += shear * rows[at + g];
        result[at + g] += shear * rows[at + f];
      }
    });
    return result;
  }

  private eachShear(visit: (k: number, f: number, g: number) => void): void {
    for (let f = 1, k = 0; k < this.shears.length; f++)
      for (let g = 0; g < f; g++) visit(k++, f, g);
  }
}

/** Carries a kernel's gradient from the pairs' geometry to the `sheared` features of each side. */
export function bySheared(
  pairs: Pairs,
  { squared, product }: Gradient,
  rows: Float64Array,
  columns: Float64Array,
): void {
  const { width, sheared: a } = pairs.rows;
  const b = pairs.columns.sheared;
  pairs.eachRow((i, from, to, k) => {
    for (let j = from; j < to; j++, k++) {
      const own = 2 * squared[k];
      const other = product[k] - own;
      for (let f = 0, p = i * width, q = j * width; f < width; f++, p++, q++) {
        rows[p] += own * a[p] + other * b[q];
        columns[q] += own * b[q] + other * a[p];
      }
    }
  });
}
