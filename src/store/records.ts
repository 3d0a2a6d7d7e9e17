import type { Vector } from "../maths/vector.js";
import type { Report, Role, Step } from "../methods/method.js";
import type { Imported, Measurement, PauseCause } from "../schemas/replies.js";
import type { Change, Spec } from "../schemas/spec.js";
import type { Box } from "../space/box.js";

// These shapes are stored as JSON, so a change to one needs a migration.

export interface PointRecord {
  readonly id: number;
  readonly role: Role;
  readonly x: Vector;
}

export interface IssuedPoint extends PointRecord {
  readonly rig: string;
  readonly iteration: number;
  /** Of a withdrawn point: the later one that its rig had told out of turn by then. */
  readonly overtakenBy?: number;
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
  readonly rig: string;
  readonly iteration: number;
  readonly points: readonly PointRecord[];
  /** The user chose how many points it has. They may be measured over days, and stand alone. */
  readonly isBatch?: boolean;
}

export interface RigRecord {
  readonly name: string;
  /** The last place that it told. */
  readonly position: Vector;
  /** Points with a lower id than this say nothing of where the rig stands now. */
  readonly positionFrom: number;
  /** After a failed reading or a withdrawn point, it may be anywhere within this box. */
  readonly doubt?: Box;
  /** Nothing is known of where it stands, as the session comes from a backup. */
  readonly isLost?: boolean;
  readonly failuresInARow: number;
  /** The ids of the points that it holds, in order. */
  readonly waiting: readonly number[];
  /** The session's `batch` when it was last given points. */
  readonly batch?: number;
  /** Declared dead. Only its position is kept: should it come back, it will not be at the start. */
  readonly isReleased?: boolean;
}

export interface Hold {
  readonly kind: "paused" | "stopped";
  readonly reason: string;
  readonly cause?: PauseCause;
  /** The one that an operator must move, or find. */
  readonly rig?: string;
}

export interface Progress {
  version: number;
  revision: number;
  hold?: Hold;
  /** How `stopWhen` was met. */
  reached?: string;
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
  /** Readings of open batches that the report has yet to take in. */
  unreported?: number;
  /** The latest value of each context parameter, once one has been given. */
  context?: Vector;
  /** The latest readings that broke `pauseUnless`. */
  trips?: readonly Pick<MeasurementRecord, "point" | "x">[];
  /** For each safe rule, the told readings that break it. */
  breaches?: readonly number[];
  lastCheckpoint?: Pick<Checkpoint, "number" | "seq">;
}

export interface SessionRecord {
  readonly key: number;
  readonly id: string;
  readonly createdAt: string;
  readonly spec: Spec;
  readonly progress: Readonly<Progress>;
  readonly state: unknown;
  readonly open: readonly OpenRound[];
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
  /** If an instrument overloaded: the numbers as they came, by which limits are judged. */
  readonly raw?: Pick<MeasurementRecord, "value" | "outputs">;
  readonly stderr?: number;
  /** Readings told before this one. */
  readonly time: number;
  readonly note?: string;
  readonly at: string;
  /** What it held before each amendment, and when that was made. */
  readonly amendments?: readonly Pick<
    MeasurementRecord,
    "at" | "value" | "outputs" | "stderr" | "note"
  >[];
}

export interface StepRecord extends Step {
  readonly seq: number;
  readonly estimate: Pick<Report, "x" | "loss" | "value" | "stderr">;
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

/** Where in the logs an earlier state of the method belongs. */
export interface Checkpoint {
  readonly number: number;
  /** The state owes nothing to readings after this one. */
  readonly seq: number;
  /** These two name the last round that it had learnt. */
  readonly iteration: number;
  readonly round: number;
  readonly revision: number;
}

export interface Receipt extends Idempotency {
  readonly reply: Imported;
}

/** What one request adds to a session's logs. */
export interface Entries {
  readonly measurements: MeasurementRecord[];
  /** Stored measurements as they are to stand, once retracted or amended. */
  readonly corrected: MeasurementRecord[];
  readonly rounds: RoundRecord[];
  readonly withdrawn: IssuedPoint[];
  readonly revisions: RevisionRecord[];
  readonly checkpoints: (Checkpoint & { readonly state: unknown })[];
  /** The earliest reading that has changed its meaning. Stored checkpoints from it on are void. */
  voidFrom?: number;
  receipt?: Receipt;
}

/** What a request may read of a session's logs. */
export interface Log {
  measurement(point: number): MeasurementRecord | undefined;
  measurementsAfter(seq: number, limit: number): MeasurementRecord[];
  withdrawn(point: number): IssuedPoint | undefined;
  /** In the order in which they were learnt. */
  roundsAfter(last: Pick<RoundRecord, "iteration" | "number">, limit: number): RoundRecord[];
  specAt(revision: number): Spec;
  /** Oldest first. */
  checkpoints(): Checkpoint[];
  stateAt(checkpoint: Checkpoint): unknown;
}

export interface Idempotency {
  readonly key: string;
  readonly hash: string;
}
