import { addDots, dotAt, floats } from "../../../maths/blocks.js";
import { Cholesky } from "../../../maths/cholesky.js";
import type { Slope } from "../../../maths/quasi-newton.js";
import type { Vector } from "../../../maths/vector.js";
import type { Inputs } from "../data/inputs.js";
import type { Block, Gradient } from "./kernels/kernel.js";
import { Pairs } from "./kernels/pairs.js";
import { bySheared, Metric, type Located } from "./metric.js";
import { Noise } from "./noise.js";
import type { Hyperparameters, Prior } from "./prior.js";
import { Warp } from "./warp.js";

/** The readings of one outcome. Entry i is the mean of `counts[i]` of them. */
export interface Data {
  readonly inputs: Inputs;
  readonly values: Vector;
  readonly counts: Vector;
  /** The standard deviation of one reading, as far as the user has declared it. */
  readonly declared: Vector;
  /** The values as last fitted, which set their noise: the readings themselves would bias that. */
  readonly levels: Vector;
}

/** What hyperparameters refer to: the readings' range, and the features' origin. */
export interface Reference {
  readonly low: number;
  readonly span: number;
  readonly centre: Vector;
}

/** The posterior at a block of inputs, on the warped scale. */
export interface Posterior {
  readonly located: Located;
  readonly means: Float64Array;
  readonly variances: Float64Array;
  /** A row L⁻¹k for each input: what the data explain of it. */
  readonly explained: Float64Array;
}

/** A Gaussian process over one outcome, at one value of its hyperparameters (Rasmussen and Williams 2006). */
export class GaussianProcess {
  readonly hyperparameters: Hyperparameters;
  readonly metric: Metric;
  readonly warp: Warp;
  readonly noise: Noise;
  readonly located: Located;
  /** The variance of each datum about the latent function. */
  readonly noises: Float64Array;
  /** The warped data, less the prior mean. */
  readonly targets: Float64Array;
  readonly factor: Cholesky;
  /** K⁻¹·targets */
  readonly weights: Float64Array;
  /** The kernel over the data, which the likelihood's gradient needs again. */
  readonly gram: { pairs: Pairs; block: Block };

  constructor(
    readonly data: Data,
    readonly prior: Prior,
    readonly reference: Reference,
    readonly scores: Vector,
  ) {
    const { scalars, lengths, shears } = (this.hyperparameters = prior.hyperparameters(scores));
    this.metric = new Metric(prior.layout, reference.centre, lengths, shears);
    this.warp = new Warp(reference.low, reference.span, Math.log(scalars.warp ?? 1));
    this.noise = new Noise(scalars, this.warp);
    const located = (this.located = this.metric.locate(data.inputs));
    this.noises = floats(located.count);
    this.targets = floats(located.count);
    for (let i = 0; i < located.count; i++) {
      this.noises[i] = this.noise.ofDatum(data, i);
      this.targets[i] = this.warp.toLatent(data.values[i]) - this.priorMean(located, i);
    }
    const pairs = new Pairs(located, located, "triangle");
    this.gram = { pairs, block: prior.kernel(pairs, scalars) };
    this.factor = factorise(this.gram.block.values, this.noises);
    this.weights = this.factor.solve(this.targets);
  }

  /** A bowl: a thing worth tuning tends to have a best setting. */
  priorMean({ sheared, width, numeric }: Located, i: number): number {
    const { bowl = 0 } = this.hyperparameters.scalars;
    return bowl * dotAt(sheared, i * width, sheared, i * width, numeric);
  }

  /** The posterior mean at datum i, on the warped scale. */
  fitted(i: number): number {
    return this.warp.toLatent(this.data.values[i]) - this.noises[i] * this.weights[i];
  }

  /** Datum i as the others predict it, in the reading's own units. */
  withoutItself(i: number): number {
    const { warp, data, weights, factor } = this;
    return warp.toValue(warp.toLatent(data.values[i]) - weights[i] / factor.inverseDiagonal()[i]);
  }

  /** The posterior means alone, which cost far less than the variances. */
  means(inputs: Inputs): Float64Array {
    const located = this.metric.locate(inputs);
    return this.meansFrom(located, this.covarianceOf(located, this.located, "all"));
  }

  predict(inputs: Inputs): Posterior {
    const n = this.located.count;
    const located = this.metric.locate(inputs);
    const covariances = this.covarianceOf(located, this.located, "all");
    const means = this.meansFrom(located, covariances);
    const explained = this.factor.forward(covariances);
    const variances = this.covarianceOf(located, located, "diagonal");
    for (let i = 0; i < located.count; i++) {
      const rest = variances[i] - dotAt(explained, i * n, explained, i * n, n);
      variances[i] = Math.max(RESOLUTION * variances[i], rest);
    }
    return { located, means, variances, explained };
  }

  /** A row for each input of a, and a column for each of b. */
  covariance(a: Posterior, b: Posterior): Float64Array {
    const [n, columns] = [this.located.count, b.located.count];
    const result = this.covarianceOf(a.located, b.located, "all");
    for (let i = 0; i < a.located.count; i++) {
      addDots(result, i * columns, -1, a.explained, i * n, b.explained, 0, n, columns, n);
    }
    return result;
  }

  /** The posterior mean at one input, and its gradient by the features. */
  slopeAt(input: Inputs): Slope {
    const located = this.metric.locate(input);
    const pairs = new Pairs(located, this.located, "all");
    const block = this.prior.kernel(pairs, this.hyperparameters.scalars);
    const gradient = this.emptyGradient(pairs);
    block.addGradient(this.weights, 1, gradient);
    const sheared = this.priorMeanSlopes(located, [1]);
    bySheared(pairs, gradient, sheared, floats(this.located.sheared.length));
    return {
      value: this.meansFrom(located, block.values)[0],
      gradient: Array.from(this.metric.byInputs({ sheared, scaled: gradient.rows })),
    };
  }

  /** The derivatives of Σ weightᵢ·priorMeanᵢ by the sheared features. */
  priorMeanSlopes({ sheared, width, numeric }: Located, weights: ArrayLike<number>): Float64Array {
    const { bowl = 0 } = this.hyperparameters.scalars;
    const slopes = floats(sheared.length);
    for (let i = 0; i < weights.length; i++) {
      for (let f = i * width; f < i * width + numeric; f++) {
        slopes[f] = 2 * bowl * weights[i] * sheared[f];
      }
    }
    return slopes;
  }

  emptyGradient({ length, rows, columns }: Pairs): Gradient {
    const scalars: Record<string, number> = {};
    for (const name of this.prior.names) scalars[name] = 0;
    const byRows = floats(rows.scaled.length);
    return {
      scalars,
      squared: floats(length),
      product: floats(length),
      rows: byRows,
      columns: columns === rows ? byRows : floats(columns.scaled.length),
    };
  }

  private covarianceOf(rows: Located, columns: Located, shape: "all" | "diagonal"): Float64Array {
    return this.prior.kernel(new Pairs(rows, columns, shape), this.hyperparameters.scalars).values;
  }

  private meansFrom(located: Located, covariances: Float64Array): Float64Array {
    const n = this.located.count;
    const means = floats(located.count);
    for (let i = 0; i < located.count; i++) means[i] = this.priorMean(located, i);
    addDots(means, 0, 1, this.weights, 0, covariances, 0, n, located.count, n);
    return means;
  }
}

/** The share of a prior variance below which rounding swamps a posterior one. */
const RESOLUTION = 1e-13;

function factorise(triangle: Float64Array, noises: Float64Array): Cholesky {
  const n = noises.length;
  // Noise-free data make the matrix all but singular; a touch on the diagonal keeps it positive.
  for (let jitter = 10 * RESOLUTION; jitter < 1; jitter *= 100) {
    const matrix = floats(n * n);
    for (let i = 0, k = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) matrix[i * n + j] = triangle[k++];
      matrix[i * n + i] += noises[i] + jitter * matrix[i * n + i];
    }
    const factor = Cholesky.of(matrix, n);
    if (factor) return factor;
  }
  throw new Error("the model's covariance is not finite");
}
