import type { Vector } from "../maths/vector.js";
import type { Expected, Reading } from "./method.js";

/** What a model is made from, to answer a question about a session of any method. */
export interface Source {
  /** `auto`'s own state, so that its answers agree with its estimate. Other methods give `readings`. */
  readonly state?: unknown;
  readonly readings?: readonly Reading[];
  readonly estimate: Vector;
  readonly context?: Vector;
}

export interface Prediction extends Expected {
  /** In the order of `problem.outputs`; null for one that is not known. */
  readonly outputs: readonly (Expected | null)[];
  readonly feasible: boolean;
  /** Whether the search would go there, if there are safe constraints. */
  readonly safe?: boolean;
  /** No reading is near enough to say much. */
  readonly guess: boolean;
}

/** Parameters go by their place, and a choice by its index. Values are of the first objective. */
export interface Analysis {
  readonly slices: readonly {
    readonly parameter: number;
    readonly points: readonly (Omit<Prediction, "outputs"> & { readonly at: number })[];
  }[];
  /** For numeric knobs, once a gain is shown. */
  readonly tolerances: readonly {
    readonly parameter: number;
    readonly low: number;
    readonly high: number;
  }[];
  /** `stderr` is of a new reading there, noise included. */
  readonly crossValidation: readonly {
    readonly point: number;
    readonly measured: number;
    readonly predicted: number;
    readonly stderr: number;
  }[];
}

export interface FrontPoint {
  readonly x: Vector;
  readonly outputs: readonly (Expected | null)[];
}
