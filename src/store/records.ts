import type { Vector } from "../maths/vector.js";
import type { Report, Role, Step } from "../methods/method.js";
import type { Measurement } from "../schemas/replies.js";
import type { Change, Spec } from "../schemas/spec.js";
import type { Box } from "../space/project.js";

// These shapes are stored as JSON, so a change to one needs a migration.

export interface PointRecord {
  readonly id: number;
  readonly role: Role;
  readonly x: Vector;
}

export interface IssuedPoint extends PointRecord {
  readonly rig: string;
  readonly iteration: number;
}

/** Which points a method is to learn from, and how. */
export interface RoundPoints {
  readonly plan?: unknown;
  /** The points that the method proposed, in its order. */
  readonly probes: readonly number[];
  /** Points that belong to no pair: stops on the way, the last of a budget, imports. */
  readonly extras: readonly number[];
}

export interface OpenRound extends RoundPoints {
  readonly iteration: number;
  readonly waiting: readonly PointRecord[];
}

export interface RigRecord {
  readonly name: string;
  readonly position: Vector;
  /** Points with a lower id than this say nothing of where the rig stands now. */
  readonly positionFrom: number;
  /** Since its last tell it may have gone to a point that was then withdrawn: one within this box. */
  readonly doubt?: Box;
  readonly failuresInARow: number;
  readonly round?: OpenRound;
  /** Declared dead. Only its position is kept: should it come back, it will not be at the start. */
  readonly isReleased?: boolean;
}

export interface Progress {
  version: number;
  revision: number;
  /** `rig` is the one that an operator must move. */
  hold?: { kind: "paused" | "stopped"; reason: string; rig?: string };
  /** The method failed on something, so its state must be rebuilt from the log before use. */
  isStale: boolean;
  used: number;
  stored: number;
  lastPoint: number;
  roundsOpened: number;
  roundsClosed: number;
  iterations: number;
  lastReadingAt: string | null;
  /** The seq of the last two failed readings. */
  lastFailures: readonly number[];
  rigs: readonly RigRecord[];
  report: Report;
}

export interface SessionRecord {
  readonly key: number;
  readonly id: string;
  readonly createdAt: string;
  readonly spec: Spec;
  readonly progress: Readonly<Progress>;
  readonly state: unknown;
}

export interface MeasurementRecord {
  readonly seq: number;
  readonly point: number;
  readonly state: Measurement["state"];
  readonly value: number | null;
  readonly iteration: number;
  readonly role: Role;
  readonly rig: string | null;
  /** What the rig set. */
  readonly x: Vector;
  /** What was proposed, where that differs. */
  readonly asked?: Vector;
  readonly outputs: readonly (number | null)[];
  /** Readings told before this one. */
  readonly time: number;
  readonly note?: string;
  readonly at: string;
}

export interface StepRecord extends Step {
  readonly seq: number;
  readonly estimate: Pick<Report, "x" | "loss" | "stderr">;
}

export interface RoundRecord {
  readonly number: number;
  /** Iterations ended so far, this one included. */
  readonly iteration: number;
  readonly round: RoundPoints & { readonly revision: number };
  readonly step?: StepRecord;
}

export interface RevisionRecord {
  readonly revision: number;
  readonly at: string;
  readonly used: number;
  readonly change?: Change;
  readonly spec: Spec;
}

/** What one request adds to a session's logs. */
export interface Entries {
  readonly measurements: MeasurementRecord[];
  readonly retracted: MeasurementRecord[];
  readonly rounds: RoundRecord[];
  readonly withdrawn: IssuedPoint[];
  readonly revisions: RevisionRecord[];
}

export interface Idempotency {
  readonly key: string;
  readonly hash: string;
}
