import type { Vector } from "../../../maths/vector.js";
import type { Reference } from "../surrogate/process.js";

/** One reading, or the mean of several that were merged to keep the model small. */
export interface Observation {
  readonly point: number;
  /** As the rig sees it. */
  readonly x: Vector;
  /** In the order of `outcomesOf`; null where one was not read. */
  readonly values: readonly (number | null)[];
  /** The error bar that came with the first of them. */
  readonly stderr?: number;
  readonly count: number;
  readonly time: number;
  readonly rig: string | null;
  /** The first value, as last fitted. */
  readonly level?: number;
  /** It stands for readings of different settings, so nothing was measured at x itself. */
  readonly isBlend?: boolean;
  /** A `suspect` is an outlier, and is set aside. Measured again, it proves `real`, or is dropped as a glitch. */
  readonly standing?: "suspect" | "real";
}

/** A reading that is kept for what it says of the limits, beside the model's own. */
export type Sighting = Pick<Observation, "x" | "values" | "time" | "rig">;

/** One outcome's hyperparameters. */
export interface Fit extends Reference {
  /** Names the inputs and the prior that they are for. After a change they may be for others. */
  readonly signature: string;
  /** The most probable first, and then draws from their posterior. */
  readonly scores: readonly Vector[];
}

export interface ModelState {
  readonly version: 2;
  readonly strategy: "model";
  readonly parameters: number;
  readonly observations: readonly Observation[];
  /** Readings taken in, merged and forgotten ones included. */
  readonly seen: number;
  readonly largestRound: number;
  /** The latest failed readings. */
  readonly failures: readonly { readonly x: Vector; readonly time: number }[];
  /** The latest readings that failed or overloaded, with the numbers that they did give. */
  readonly raw?: readonly Sighting[];
  /** The latest readings that broke a safe or pause limit. */
  readonly breaches?: readonly Sighting[];
  /** Points of the latest glitches, which no longer count among the observations. */
  readonly glitches: readonly number[];
  /** The latest differences between two readings of one setting, each with one of the two. */
  readonly repeats: readonly { readonly gap: number; readonly value: number }[];
  /** In a finite set: each setting that has been measured, or has failed, as `x.join()`. */
  readonly tried: readonly string[];
  /** The half-width of the opening's next pair, as a share of each range. */
  readonly width: number;
  /** By outcome; null while one has not varied. */
  readonly fits: readonly (Fit | null)[];
  /** `seen` at the last fit, and at the last that began afresh. */
  readonly fittedAt: number;
  readonly restartedAt: number;
  /** Where the last round's Thompson samples had their minima, for the next to start from. */
  readonly minimizers: readonly Vector[];
  /** Whether the estimate has ever left the start. */
  readonly hasMoved: boolean;
}

/** What proposing a round found out. It is logged with the round, so a replay need not find it again. */
export interface ModelPlan {
  readonly minimizers?: readonly Vector[];
  readonly hasMoved?: boolean;
  /** The round is one pair of the opening, at its full width. */
  readonly isOpening?: boolean;
}
