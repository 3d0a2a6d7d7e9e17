import { hypersFrom, type Hypers } from "./hypers.js";

/** Where, when and on which rig a reading is taken. */
export interface Input {
  /** In units of each parameter's extent, about the middle of the feasible set. */
  readonly u: ArrayLike<number>;
  /** From -1 for the oldest reading to 0 for now. */
  readonly time: number;
  /** Numbers the rigs; -1 is a rig with no offset. */
  readonly group: number;
}

export interface Scaled extends Input {
  /** `u` over the length scales. */
  readonly v: Float64Array;
  /** `v` sheared, so that a valley that runs across the axes becomes round. */
  readonly w: Float64Array;
}

/** A derivative by one input's `v` and `w`. */
interface Pull {
  readonly v: Float64Array;
  readonly w: Float64Array;
}

const ROOT_5 = Math.sqrt(5);
/** The prior variance of the readings' overall level. */
const LEVEL = 1;

/** The prior: a sum of parts, each of which the data can turn up or down. */
export class Kernel {
  private readonly size: number;
  private readonly inverseLengths: Float64Array;
  private readonly shears: readonly number[];
  private readonly smooth: number;
  private readonly rough: number;
  private readonly additive: number;
  private readonly linear: number;
  private readonly quadratic: number;
  private readonly bowl: number;
  /** The part of `quadratic` that comes with the bowl, whose fitted shape is not to be taken as known. */
  private readonly bowlDoubt: number;
  private readonly drift: number;
  private readonly driftRate: number;
  private readonly offset: number;
  /** One parameter alone is seen over a shorter distance than all of them together. */
  private readonly narrowing: number;

  /** The parts of the last value that `between` gave, which its derivatives use again. */
  private readonly last = { smooth: 0.5, rough: 0.5, radial: 0.5, curves: 0.5, product: 0.5 };

  constructor(hypers: Hypers) {
    this.size = hypers.lengths.length;
    this.inverseLengths = Float64Array.from(hypers.lengths, (length) => Math.exp(-length));
    this.shears = hypers.shears;
    this.smooth = Math.exp(2 * hypers.smooth);
    this.rough = Math.exp(2 * hypers.rough);
    this.additive = Math.exp(2 * hypers.additive) / this.size;
    this.linear = Math.exp(2 * hypers.linear);
    this.bowl = Math.exp(hypers.bowl);
    this.bowlDoubt = (this.bowl / 2) ** 2;
    this.quadratic = Math.exp(2 * hypers.quadratic) + this.bowlDoubt;
    this.drift = Math.exp(2 * hypers.drift);
    this.driftRate = Math.exp(-2 * hypers.driftLength);
    this.offset = Math.exp(2 * hypers.offset);
    this.narrowing = this.size / 4;
  }

  scale({ u, time, group }: Input): Scaled {
    const v = this.inverseLengths.slice();
    for (let i = 0; i < v.length; i++) v[i] *= u[i];
    return { u, time, group, v, w: this.sheared(v) };
  }

  meanAt({ w }: Scaled): number {
    let squares = 0;
    for (let i = 0; i < w.length; i++) squares += w[i] * w[i];
    return this.bowl * squares;
  }

  between(a: Scaled, b: Scaled): number {
    const { narrowing, size, last } = this;
    const { v, w } = a;
    const { v: otherV, w: otherW } = b;
    let squared = 0;
    let product = 0;
    let curves = 0;
    for (let i = 0; i < size; i++) {
      squared += (w[i] - otherW[i]) * (w[i] - otherW[i]);
      product += w[i] * otherW[i];
      curves += 1 / (1 + narrowing * (v[i] - otherV[i]) * (v[i] - otherV[i]));
    }
    const r = ROOT_5 * Math.sqrt(squared);
    const decay = this.rough * Math.exp(-r);
    last.smooth = this.smooth * Math.exp(-squared / 2);
    last.rough = (1 + r + (r * r) / 3) * decay;
    last.radial = last.smooth + (5 / 3) * (1 + r) * decay;
    last.curves = this.additive * curves;
    last.product = product;
    const polynomial = product * (this.linear + this.quadratic * product);
    const nuisance = this.driftBetween(a.time, b.time) + this.offsetBetween(a, b);
    return LEVEL + last.smooth + last.rough + last.curves + polynomial + nuisance;
  }

  driftBetween(a: number, b: number): number {
    return this.drift / (1 + this.driftRate * (a - b) * (a - b));
  }

  /** The prior mean plus Σ weightⱼ·k(a, bⱼ); its gradient by a.u is written to `gradient`. */
  sumAt(a: Scaled, bs: readonly Scaled[], weights: Float64Array, gradient?: number[]): number {
    const pull = gradient && this.pullOfMean(a, 1);
    let total = this.meanAt(a);
    for (let j = 0; j < bs.length; j++) {
      total += weights[j] * this.between(a, bs[j]);
      if (pull) this.addPull(a, bs[j], weights[j], pull);
    }
    if (pull) this.byV(pull).forEach((slope, i) => (gradient[i] = slope * this.inverseLengths[i]));
    return total;
  }

  /** The derivative by each hyperparameter of Σ weightsᵢ·mean(aᵢ) + ½ Σ weightOf(i, j)·k(aᵢ, aⱼ). */
  slopes(
    inputs: readonly Scaled[],
    weights: Float64Array,
    weightOf: (i: number, j: number) => number,
  ): Hypers {
    const { last } = this;
    const slopes = hypersFrom(this.size, () => 0);
    const pulls = inputs.map((a, i) => this.pullOfMean(a, weights[i]));
    inputs.forEach((a, i) => {
      slopes.bowl += weights[i] * this.meanAt(a);
      for (let j = 0; j <= i; j++) {
        const b = inputs[j];
        const weight = weightOf(i, j);
        this.between(a, b);
        this.addPull(a, b, weight, pulls[i]);
        if (j < i) this.addPull(b, a, weight, pulls[j]);
        const both = j < i ? 2 * weight : weight;
        const drift = this.driftBetween(a.time, b.time);
        slopes.smooth += both * last.smooth;
        slopes.rough += both * last.rough;
        slopes.additive += both * last.curves;
        slopes.linear += both * this.linear * last.product;
        slopes.quadratic += both * (this.quadratic - this.bowlDoubt) * last.product * last.product;
        slopes.bowl += both * this.bowlDoubt * last.product * last.product;
        slopes.drift += both * drift;
        slopes.driftLength += both * drift * (1 - drift / this.drift);
        slopes.offset += both * this.offsetBetween(a, b);
      }
    });
    pulls.forEach((pull, n) => {
      const { v } = inputs[n];
      this.byV(pull).forEach((slope, i) => (slopes.lengths[i] -= slope * v[i]));
      this.eachShear((k, i, j) => (slopes.shears[k] += pull.w[i] * v[j] + pull.w[j] * v[i]));
    });
    return slopes;
  }

  private offsetBetween(a: Scaled, b: Scaled): number {
    return a.group === b.group && a.group >= 0 ? this.offset : 0;
  }

  private pullOfMean({ w }: Scaled, weight: number): Pull {
    return { v: new Float64Array(this.size), w: w.map((value) => 2 * weight * this.bowl * value) };
  }

  /** Adds weight · ∂k(a, b)/∂a, straight after `between` has been called on the two. */
  private addPull(a: Scaled, b: Scaled, weight: number, pull: Pull): void {
    const { narrowing, size, last } = this;
    const radial = weight * last.radial;
    const polynomial = weight * (this.linear + 2 * this.quadratic * last.product);
    const additive = 2 * weight * this.additive * narrowing;
    for (let i = 0; i < size; i++) {
      const gap = a.v[i] - b.v[i];
      const spread = 1 + narrowing * gap * gap;
      pull.v[i] -= (additive * gap) / (spread * spread);
      pull.w[i] += polynomial * b.w[i] - radial * (a.w[i] - b.w[i]);
    }
  }

  /** The shear is symmetric, so it also carries a derivative by w back to v. */
  private byV(pull: Pull): Float64Array {
    return this.sheared(pull.w).map((slope, i) => slope + pull.v[i]);
  }

  private sheared(v: Float64Array): Float64Array {
    if (this.shears.length === 0) return v;
    const w = v.slice();
    this.eachShear((k, i, j) => {
      w[i] += this.shears[k] * v[j];
      w[j] += this.shears[k] * v[i];
    });
    return w;
  }

  private eachShear(visit: (k: number, i: number, j: number) => void): void {
    for (let i = 1, k = 0; k < this.shears.length; i++)
      for (let j = 0; j < i; j++) visit(k++, i, j);
  }
}
