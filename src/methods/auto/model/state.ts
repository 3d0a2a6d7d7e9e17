import type { Vector } from "../../../maths/vector.js";
import type { Fit } from "../gp/surface.js";

/** One reading, or the mean of several that were merged to keep the model small. */
export interface Sample {
  readonly point: number;
  /** As the rig sees it. */
  readonly x: Vector;
  readonly loss: number;
  readonly outputs: readonly (number | null)[];
  readonly count: number;
  readonly time: number;
  readonly rig: string | null;
  /** The loss as last fitted. */
  readonly level: number;
  /**
   * A reading that the rest cannot explain is a `suspect`, and is set aside. Measured again, it proves
   * `real`, or is dropped as a glitch.
   */
  readonly standing?: "suspect" | "real";
}

export interface ModelState {
  readonly version: 1;
  readonly strategy: "model";
  readonly samples: readonly Sample[];
  /** Readings taken in, merged and forgotten ones included. */
  readonly seen: number;
  /** Where the latest failed readings were. */
  readonly failures: readonly Vector[];
  /** Points of the latest confirmed glitches, which no longer count among the samples. */
  readonly glitches: readonly number[];
  readonly estimate: Vector;
  /** For each soft constraint, the warped loss that a unit more of room would save. */
  readonly multipliers: Vector;
  /** A setting that looks better still, but that may lie where readings fail. */
  readonly temptation: Vector | null;
  /** The settings that might yet beat the estimate. */
  readonly rivals: readonly Vector[];
  /** What the estimate is expected to miss the best setting by, in loss. */
  readonly shortfall: number | null;
  readonly fitted: Fitted | null;
}

export interface Fitted {
  /** `seen` at the time. */
  readonly at: number;
  /** `seen` when a fit last began afresh, to get out of a poor local best. */
  readonly restartedAt: number;
  /** The extents that the lengths refer to. */
  readonly unit: Vector;
  readonly loss: Fit | null;
  /** By output; null for one that no soft constraint uses. */
  readonly outputs: readonly (Fit | null)[];
}

export interface ModelPlan {
  readonly rivals: readonly Vector[];
  readonly shortfall: number | null;
  /** A suspect reading that the round's first probe measures again, and what the others predict there. */
  readonly recheck?: Pick<Sample, "point" | "level">;
}
