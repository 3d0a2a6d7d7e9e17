import type { Hypers } from "./hypers.js";

/** Where, when and on which rig a reading is taken. */
export interface Input {
  /** In units of each parameter's extent, about the middle of the feasible set. */
  readonly u: ArrayLike<number>;
  /** From -1 for the oldest reading to 0 for now. */
  readonly time: number;
  /** Numbers the rigs; -1 is a rig with no offset. */
  readonly group: number;
}

/** An input with `u` divided by the length scales. */
export interface Scaled extends Input {
  readonly v: Float64Array;
}

const ROOT_5 = Math.sqrt(5);
/** The prior variance of the readings' overall level. */
const LEVEL = 1;

/** The prior: a sum of parts, each of which the data can turn up or down. */
export class Kernel {
  private readonly inverseLengths: Float64Array;
  private readonly smooth: number;
  private readonly rough: number;
  private readonly additive: number;
  private readonly linear: number;
  private readonly quadratic: number;
  private readonly bowl: number;
  private readonly drift: number;
  private readonly driftRate: number;
  private readonly offset: number;
  /** One parameter alone is seen over a shorter distance than all of them together. */
  private readonly narrowing: number;

  constructor(hypers: Hypers) {
    const inputs = hypers.lengths.length;
    this.inverseLengths = Float64Array.from(hypers.lengths, (length) => Math.exp(-length));
    this.smooth = Math.exp(2 * hypers.smooth);
    this.rough = Math.exp(2 * hypers.rough);
    this.additive = Math.exp(2 * hypers.additive) / inputs;
    this.linear = Math.exp(2 * hypers.linear);
    this.quadratic = Math.exp(2 * hypers.quadratic);
    this.bowl = Math.exp(hypers.bowl);
    this.drift = Math.exp(2 * hypers.drift);
    this.driftRate = Math.exp(-2 * hypers.driftLength);
    this.offset = Math.exp(2 * hypers.offset);
    this.narrowing = inputs / 4;
  }

  scale({ u, time, group }: Input): Scaled {
    const v = new Float64Array(u.length);
    for (let i = 0; i < v.length; i++) v[i] = u[i] * this.inverseLengths[i];
    return { u, time, group, v };
  }

  meanAt({ v }: Scaled): number {
    let squares = 0;
    for (let i = 0; i < v.length; i++) squares += v[i] * v[i];
    return this.bowl * squares;
  }

  between(a: Scaled, b: Scaled): number {
    const { narrowing } = this;
    const v = a.v;
    const w = b.v;
    let squared = 0;
    let product = 0;
    let curves = 0;
    for (let i = 0; i < v.length; i++) {
      const gap = (v[i] - w[i]) * (v[i] - w[i]);
      squared += gap;
      product += v[i] * w[i];
      curves += 1 / (1 + narrowing * gap);
    }
    const r = ROOT_5 * Math.sqrt(squared);
    return (
      LEVEL +
      this.smooth * Math.exp(-squared / 2) +
      this.rough * (1 + r + (r * r) / 3) * Math.exp(-r) +
      this.additive * curves +
      product * (this.linear + this.quadratic * product) +
      this.driftBetween(a.time, b.time) +
      (a.group === b.group && a.group >= 0 ? this.offset : 0)
    );
  }

  driftBetween(a: number, b: number): number {
    return this.drift / (1 + this.driftRate * (a - b) * (a - b));
  }

  /** The prior mean plus Σ weightⱼ·k(a, bⱼ); its gradient by a.u is written to `gradient`. */
  sumWithGradient(a: Scaled, bs: readonly Scaled[], weights: Float64Array, gradient: number[]): number {
    const { narrowing, additive } = this;
    const v = a.v;
    const slopes = new Float64Array(v.length);
    let total = this.meanAt(a);
    for (let j = 0; j < bs.length; j++) {
      const w = bs[j].v;
      const weight = weights[j];
      let squared = 0;
      let product = 0;
      for (let i = 0; i < v.length; i++) {
        squared += (v[i] - w[i]) * (v[i] - w[i]);
        product += v[i] * w[i];
      }
      const r = ROOT_5 * Math.sqrt(squared);
      const smooth = this.smooth * Math.exp(-squared / 2);
      const decay = this.rough * Math.exp(-r);
      const radial = smooth + (5 / 3) * (1 + r) * decay;
      const polynomial = this.linear + 2 * this.quadratic * product;
      let curves = 0;
      for (let i = 0; i < v.length; i++) {
        const gap = v[i] - w[i];
        const curve = 1 / (1 + narrowing * gap * gap);
        curves += curve;
        slopes[i] += weight * (polynomial * w[i] - gap * (radial + 2 * additive * narrowing * curve * curve));
      }
      total +=
        weight *
        (LEVEL +
          smooth +
          (1 + r + (r * r) / 3) * decay +
          additive * curves +
          product * (this.linear + this.quadratic * product) +
          this.driftBetween(a.time, bs[j].time) +
          (a.group === bs[j].group && a.group >= 0 ? this.offset : 0));
    }
    for (let i = 0; i < v.length; i++) {
      gradient[i] = (slopes[i] + 2 * this.bowl * v[i]) * this.inverseLengths[i];
    }
    return total;
  }

  /** Adds weight · ∂k(a, b) by each hyperparameter to `slopes`. */
  addSlopes(a: Scaled, b: Scaled, weight: number, slopes: Hypers): void {
    const { narrowing, additive } = this;
    const v = a.v;
    const w = b.v;
    let squared = 0;
    let product = 0;
    for (let i = 0; i < v.length; i++) {
      squared += (v[i] - w[i]) * (v[i] - w[i]);
      product += v[i] * w[i];
    }
    const r = ROOT_5 * Math.sqrt(squared);
    const smooth = this.smooth * Math.exp(-squared / 2);
    const decay = this.rough * Math.exp(-r);
    const radial = smooth + (5 / 3) * (1 + r) * decay;
    const polynomial = 2 * (this.linear + 2 * this.quadratic * product);
    const { lengths } = slopes;
    let curves = 0;
    for (let i = 0; i < v.length; i++) {
      const gap = (v[i] - w[i]) * (v[i] - w[i]);
      const curve = 1 / (1 + narrowing * gap);
      curves += curve;
      lengths[i] += weight * (gap * (radial + 2 * additive * narrowing * curve * curve) - polynomial * v[i] * w[i]);
    }
    const twice = 2 * weight;
    const drift = this.driftBetween(a.time, b.time);
    slopes.smooth += twice * smooth;
    slopes.rough += twice * (1 + r + (r * r) / 3) * decay;
    slopes.additive += twice * additive * curves;
    slopes.linear += twice * this.linear * product;
    slopes.quadratic += twice * this.quadratic * product * product;
    slopes.drift += twice * drift;
    slopes.driftLength += twice * drift * (1 - drift / this.drift);
    if (a.group === b.group && a.group >= 0) slopes.offset += twice * this.offset;
  }

  /** Adds weight · ∂mean(a) by each hyperparameter to `slopes`. */
  addMeanSlopes(a: Scaled, weight: number, slopes: Hypers): void {
    slopes.bowl += weight * this.meanAt(a);
    a.v.forEach((value, i) => (slopes.lengths[i] -= 2 * weight * this.bowl * value * value));
  }
}
