import type { Vector } from "../maths/vector.js";
import { Refusal } from "../refusal.js";
import type { PauseCause } from "../schemas/replies.js";
import type { Spec } from "../schemas/spec.js";
import type { Space } from "../space/space.js";
import type {
  Entries,
  Log,
  MeasurementRecord,
  OpenRound,
  Progress,
  RoundPoints,
  SessionRecord,
} from "../store/records.js";
import { contextIn } from "./context.js";
import { causeOf, problemFor } from "./engine/engine.js";
import type { SessionProblem } from "./engine/jobs.js";
import type { Work } from "./engine/work.js";
import { Rigs } from "./rigs/rigs.js";

/** A session while one request changes it. Nothing is kept until the whole draft is committed. */
export class Draft {
  spec: Spec;
  state: unknown;
  open: readonly OpenRound[];
  readonly progress: Progress;
  readonly rigs: Rigs = new Rigs(this);
  readonly now = new Date().toISOString();
  readonly entries: Entries = {
    measurements: [],
    corrected: [],
    rounds: [],
    withdrawn: [],
    revisions: [],
    checkpoints: [],
  };
  /** Rounds that have ended, and that the method has yet to learn from. */
  readonly ended: RoundPoints[] = [];
  private readonly written = new Map<number, MeasurementRecord>();

  /** @param onFault Told of a fault that paused the session. */
  constructor(
    readonly before: SessionRecord,
    readonly log: Log,
    private readonly onFault: (error: unknown) => void,
  ) {
    this.spec = before.spec;
    this.state = before.state;
    this.open = before.open;
    this.progress = { ...before.progress };
  }

  get problem(): SessionProblem {
    return problemFor(this.spec);
  }

  get space(): Space {
    return this.problem.space;
  }

  /** Until a context is given, its parameters are taken to be at their starts. */
  get context(): Vector | undefined {
    return this.progress.context ?? contextIn(this.space, this.space.start);
  }

  /** The session as it is to be committed; the very same record if nothing has changed. */
  get after(): SessionRecord {
    const { before, spec, progress, state, open } = this;
    const keys = Object.keys(progress) as (keyof Progress)[];
    if (this.written.size === 0 && keys.every((k) => progress[k] === before.progress[k])) {
      return before;
    }
    const version = progress.version + 1;
    return { ...before, spec, progress: { ...progress, version }, state, open };
  }

  measurement(point: number): MeasurementRecord | undefined {
    return this.written.get(point) ?? this.log.measurement(point);
  }

  record(reading: Omit<MeasurementRecord, "seq" | "at" | "time">): MeasurementRecord {
    const { progress } = this;
    const measurement = { ...reading, seq: ++progress.stored, time: progress.used, at: this.now };
    this.entries.measurements.push(measurement);
    return this.remember(measurement);
  }

  /** Puts a new version of a stored measurement in its place. */
  correct(measurement: MeasurementRecord): void {
    this.entries.corrected.push(this.remember(measurement));
  }

  /** Runs the method. If it fails the session pauses, and its readings are committed all the same. */
  *attempt<Result>(work: Work<Result>): Work<Result | undefined> {
    try {
      return yield* work;
    } catch (error) {
      if (error instanceof Refusal && error.status === 503) throw error;
      this.onFault(error);
      this.progress.isStale = true;
      const cure = "Every reading is kept. Resume to try again.";
      this.pause("fault", `The method failed: ${causeOf(error)}. ${cure}`);
      return undefined;
    }
  }

  pause(cause: PauseCause, reason: string, rig?: string): void {
    if (this.progress.hold?.kind === "stopped") return;
    this.progress.hold = { kind: "paused", cause, reason, rig };
  }

  private remember(measurement: MeasurementRecord): MeasurementRecord {
    const { progress } = this;
    if (measurement.state === "failed") {
      const seqs = new Set([...progress.lastFailures, measurement.seq]);
      progress.lastFailures = [...seqs].sort((a, b) => a - b).slice(-2);
    }
    this.written.set(measurement.point, measurement);
    return measurement;
  }
}
