import type { Vector } from "../../../maths/vector.js";

/** An output as a plane through the iterate. */
export interface Plane {
  readonly value: number;
  /** The variance of `value`. */
  readonly doubt: number;
  readonly slopes: Vector;
  /** Recent differences between two readings at one point. */
  readonly repeats: Vector;
}

/** The loss as a round bowl: its slope at the iterate θ, and one curvature. Vectors are in θ. */
export interface SweepState {
  readonly version: 1;
  readonly strategy: "sweep";
  readonly theta: Vector;
  /** Zero, unless θ presses against a rule. */
  readonly gradient: Vector;
  /** Each knob's length in which the bowl is round, as a share of its extent. */
  readonly stretch: Vector;
  /** A pair's half-width, in those lengths. */
  readonly width: number;
  /** Scales every step; it falls once sweeps undo each other. */
  readonly damping: number;
  readonly pairs: number;
  /** Short lists of recent values, whose medians a glitch cannot move. */
  readonly curvatures: Vector;
  readonly surprises: Vector;
  readonly repeats: Vector;
  /** Recent centre readings, each carried over to θ. */
  readonly levels: Vector;
  readonly startLoss: number | null;
  /** θ as this sweep began, and the move that the sweep before made. */
  readonly sweepStart: Vector;
  readonly lastMove: Vector | null;
  /** By knob: the summed squares of the gradient that each sweep has seen, and this sweep's sum. */
  readonly effects: Vector;
  readonly sweepSlopes: Vector;
  /** The last θ whose pair gave two readings, and the recent share of pairs that did not. */
  readonly safe: Vector;
  readonly failureRate: number;
  readonly glitches: readonly number[];
  /** By output; null for one that no soft constraint uses, or that has not been read. */
  readonly planes: readonly (Plane | null)[];
  readonly multipliers: Vector;
}
