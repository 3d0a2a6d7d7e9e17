import type { Pairs } from "./pairs.js";

/** The hyperparameters that are single numbers, by name. Each is positive. */
export type Scalars = Readonly<Record<string, number>>;

/** A covariance function. Sums and products of kernels are kernels: see `compose.ts`. */
export type Kernel = (pairs: Pairs, scalars: Scalars) => Block;

/** A kernel's values over some pairs of inputs. */
export interface Block {
  readonly values: Float64Array;
  /** Adds the derivatives of by·Σ weights∘values to a gradient. */
  addGradient(weights: Float64Array, by: number, gradient: Gradient): void;
}

export interface Gradient {
  /** By the log of each scalar. */
  readonly scalars: Record<string, number>;
  /** By each pair's entry in the arrays of `Pairs` that have these names. */
  readonly squared: Float64Array;
  readonly product: Float64Array;
  /** By the `scaled` features of the pairs' two sides. */
  readonly rows: Float64Array;
  readonly columns: Float64Array;
}
