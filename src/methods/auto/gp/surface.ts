import { Cholesky, dotAt } from "../../../maths/cholesky.js";
import { clamp, dot } from "../../../maths/vector.js";
import type { Hypers } from "./hypers.js";
import { Kernel, type Input, type Scaled } from "./kernel.js";
import { Warp } from "./warp.js";

/** The mean of `count` readings at one input. */
export interface Datum extends Input {
  readonly value: number;
  readonly count: number;
  /** The value as last fitted, which sets its noise: the reading itself would bias that. */
  readonly level: number;
}

/** All that a fit settles: the hyperparameters, and the range of readings that they refer to. */
export interface Fit {
  readonly hypers: Hypers;
  readonly low: number;
  readonly span: number;
}

/** The posterior at one input, on the warped scale. */
export interface Site {
  readonly input: Scaled;
  readonly mean: number;
  /** L⁻¹k: what the data explain of it. */
  readonly explained: Float64Array;
}

/** A Gaussian process over one measured quantity, given its data. */
export class Surface {
  readonly kernel: Kernel;
  readonly warp: Warp;
  readonly inputs: readonly Scaled[];
  /** The variance of each datum about the surface. */
  readonly noises: Float64Array;
  /** The warped data, less the prior mean. */
  readonly targets: Float64Array;
  readonly factor: Cholesky;
  /** K⁻¹·targets */
  readonly weights: Float64Array;
  private inverted?: Float64Array;

  constructor(
    readonly data: readonly Datum[],
    readonly fit: Fit,
  ) {
    const kernel = (this.kernel = new Kernel(fit.hypers));
    const warp = (this.warp = new Warp(fit.low, fit.span, fit.hypers.bend));
    this.inputs = data.map((datum) => kernel.scale(datum));
    this.noises = Float64Array.from(data, (d) => this.noiseAt(warp.toLatent(d.level)) / d.count);
    this.targets = Float64Array.from(
      data,
      (d, i) => warp.toLatent(d.value) - kernel.meanAt(this.inputs[i]),
    );
    this.factor = this.factorise();
    this.weights = this.factor.solve(this.targets);
  }

  /** K⁻¹ */
  get inverse(): Float64Array {
    return (this.inverted ??= this.factor.inverse());
  }

  /** The variance of one reading at a warped level. */
  noiseAt(latent: number, warp = this.warp): number {
    const { warped, plain } = this.noisesAt(latent, warp);
    return warped + plain;
  }

  /** Its two parts. `straight` is 1 while the warp is as good as straight over the plain noise. */
  noisesAt(latent: number, warp = this.warp): Record<"warped" | "plain" | "straight", number> {
    const { noise, noiseSlope, plainNoise } = this.fit.hypers;
    const linear = ((Math.exp(plainNoise) * this.fit.span) / warp.slopeAt(latent)) ** 2;
    // By the slope alone, a reading on a peak's floor would say nothing; it does say "no peak here".
    const straight = 1 / (1 + 2 * linear * warp.bend ** 2);
    const warped = Math.exp(2 * (noise + noiseSlope * clamp(latent, 0, 1)));
    return { warped, plain: linear * straight, straight };
  }

  /** The posterior mean at datum i, on the warped scale. */
  fitted(i: number): number {
    return this.warp.toLatent(this.data[i].value) - this.noises[i] * this.weights[i];
  }

  /** The posterior mean on the warped scale; its gradient is written to `gradient`. */
  meanAt(input: Input, gradient?: number[]): number {
    return this.kernel.sumAt(this.kernel.scale(input), this.inputs, this.weights, gradient);
  }

  siteAt(at: Input): Site {
    const { kernel, inputs } = this;
    const input = kernel.scale(at);
    const k = new Float64Array(inputs.length);
    for (let j = 0; j < k.length; j++) k[j] = kernel.between(input, inputs[j]);
    const mean = kernel.meanAt(input) + dot(k, this.weights);
    return { input, mean, explained: this.factor.forward(k) };
  }

  covariance(a: Site, b: Site): number {
    const explained = dotAt(a.explained, 0, b.explained, 0, this.inputs.length);
    return this.kernel.between(a.input, b.input) - explained;
  }

  /** The expected reading and its standard error, in the readings' own units. */
  predict(input: Input): { value: number; stderr: number } {
    const site = this.siteAt(input);
    const deviation = Math.sqrt(Math.max(0, this.covariance(site, site)));
    const [below, value, above] = [-1, 0, 1].map((k) =>
      this.warp.toValue(site.mean + k * deviation),
    );
    return { value, stderr: (above - below) / 2 };
  }

  private factorise(): Cholesky {
    const { inputs, kernel, noises } = this;
    const n = inputs.length;
    // Noise-free data make the matrix all but singular; a touch on the diagonal keeps it positive.
    for (let jitter = 1e-12; jitter < 1; jitter *= 100) {
      const matrix = new Float64Array(n * n);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j <= i; j++) matrix[i * n + j] = kernel.between(inputs[i], inputs[j]);
        matrix[i * n + i] += noises[i] + jitter * matrix[i * n + i];
      }
      const factor = Cholesky.of(matrix, n);
      if (factor) return factor;
    }
    throw new Error("the model's covariance is not finite");
  }
}
