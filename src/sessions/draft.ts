import { LIMITS } from "../limits.js";
import type { Vector } from "../maths/vector.js";
import { badField, Refusal } from "../refusal.js";
import type { Spec } from "../schemas/spec.js";
import type { Box } from "../space/project.js";
import type { Space } from "../space/space.js";
import type {
  Entries,
  MeasurementRecord,
  Progress,
  RigRecord,
  RoundPoints,
  SessionRecord,
} from "../store/records.js";
import type { Store } from "../store/store.js";
import { causeOf, problemFor, type Engine } from "./engine/engine.js";

export interface Services {
  readonly store: Store;
  readonly engine: Engine;
  /** Told of a fault that paused a session. */
  readonly onFault: (id: string, error: unknown) => void;
}

/** A session while one request changes it. Nothing is kept until the whole draft is committed. */
export class Draft {
  spec: Spec;
  state: unknown;
  readonly progress: Progress;
  readonly now = new Date().toISOString();
  readonly entries: Entries = {
    measurements: [],
    retracted: [],
    rounds: [],
    withdrawn: [],
    revisions: [],
  };
  /** Rounds that have ended, and that the method has yet to learn from. */
  readonly ended: RoundPoints[] = [];
  private readonly written = new Map<number, MeasurementRecord>();
  /** Rigs whose position this very request has given. */
  private readonly located = new Set<string>();

  constructor(
    readonly before: SessionRecord,
    readonly services: Services,
  ) {
    this.spec = before.spec;
    this.state = before.state;
    this.progress = { ...before.progress };
  }

  get space(): Space {
    return problemFor(this.spec).space;
  }

  get isChanged(): boolean {
    const keys = Object.keys(this.progress) as (keyof Progress)[];
    return this.written.size > 0 || keys.some((k) => this.progress[k] !== this.before.progress[k]);
  }

  get activeRigs(): string[] {
    return this.progress.rigs.filter((rig) => !rig.isReleased).map((rig) => rig.name);
  }

  /** A rig that is new stands at the start. */
  rig(name: string): RigRecord {
    const known = this.progress.rigs.find((rig) => rig.name === name);
    return known ?? { name, position: this.space.start, positionFrom: 0, failuresInARow: 0 };
  }

  updateRig(name: string, update: Partial<RigRecord>): void {
    const { rigs } = this.progress;
    const index = rigs.findIndex((rig) => rig.name === name);
    const updated = { ...this.rig(name), ...update };
    this.progress.rigs = index < 0 ? [...withRoomForOne(rigs), updated] : rigs.with(index, updated);
  }

  locate(name: string, position: Vector): void {
    this.located.add(name);
    this.updateRig(name, { position, doubt: undefined });
  }

  measurement(point: number): MeasurementRecord | undefined {
    const { store } = this.services;
    return this.written.get(point) ?? store.measurements(this.before.key).ofPoint(point);
  }

  record(reading: Omit<MeasurementRecord, "seq" | "at" | "time">): void {
    const { progress } = this;
    const measurement = { ...reading, seq: ++progress.stored, time: progress.used, at: this.now };
    if (measurement.state === "failed") {
      progress.lastFailures = [...progress.lastFailures, measurement.seq].slice(-2);
    }
    this.entries.measurements.push(measurement);
    this.written.set(measurement.point, measurement);
  }

  retract(measurement: MeasurementRecord): void {
    this.entries.retracted.push(measurement);
    this.written.set(measurement.point, { ...measurement, state: "retracted" });
  }

  /** Ends a rig's round. Points still waiting are withdrawn; what was measured is still learnt. */
  endRound(name: string): void {
    const { round } = this.rig(name);
    if (!round) return;
    const { waiting, iteration, ...points } = round;
    for (const point of waiting) this.entries.withdrawn.push({ ...point, rig: name, iteration });
    const untold = new Set(waiting.map(({ id }) => id));
    const told = (id: number): boolean => !untold.has(id);
    if (points.probes.some(told) || points.extras.some(told)) {
      // A late reading is learnt alone when it comes, so a replay must not find it in this round too.
      const probes = points.probes.map((id) => (told(id) ? id : NO_POINT));
      this.ended.push({ ...points, probes, extras: points.extras.filter(told) });
    }
    this.updateRig(name, { round: undefined });
    if (waiting.length > 0 && this.space.limitsMoves && !this.located.has(name)) {
      const { position, doubt = { low: position, high: position } } = this.rig(name);
      this.updateRig(name, { doubt: grownToHold(doubt, waiting[0].x) });
    }
  }

  /** Withdraws a rig's waiting points, and puts these in their places in the round. */
  replaceWaiting(name: string, places: readonly Vector[]): void {
    const round = this.rig(name).round!;
    const newIds = new Map<number, number>();
    const waiting = round.waiting.map((point, i) => {
      this.entries.withdrawn.push({ ...point, rig: name, iteration: round.iteration });
      newIds.set(point.id, ++this.progress.lastPoint);
      return { ...point, id: this.progress.lastPoint, x: places[i] };
    });
    const [probes, extras] = [round.probes, round.extras].map((ids) =>
      ids.map((id) => newIds.get(id) ?? id),
    );
    this.updateRig(name, { round: { ...round, probes, extras, waiting } });
  }

  endAllRounds(): void {
    for (const { name } of this.progress.rigs) this.endRound(name);
  }

  /** Runs the method. If it fails the session pauses, and its readings are committed all the same. */
  async attempt<Result>(work: () => Promise<Result>): Promise<Result | undefined> {
    try {
      return await work();
    } catch (error) {
      if (error instanceof Refusal && error.status === 503) throw error;
      this.services.onFault(this.before.id, error);
      this.progress.isStale = true;
      this.pause(
        `The method failed: ${causeOf(error)}. Every reading is kept. Resume to try again.`,
      );
      return undefined;
    }
  }

  pause(reason: string, rig?: string): void {
    if (this.progress.hold?.kind !== "stopped")
      this.progress.hold = { kind: "paused", reason, rig };
  }
}

function withRoomForOne(rigs: readonly RigRecord[]): readonly RigRecord[] {
  if (rigs.length < LIMITS.rigs) return rigs;
  const released = rigs.findIndex((rig) => rig.isReleased);
  if (released >= 0) return rigs.toSpliced(released, 1);
  const cure = "Reuse a name, or delete a rig that is gone.";
  throw badField("rig", `a session has at most ${LIMITS.rigs} rigs. ${cure}`);
}

function grownToHold({ low, high }: Box, x: Vector): Box {
  return {
    low: low.map((value, i) => Math.min(value, x[i])),
    high: high.map((value, i) => Math.max(value, x[i])),
  };
}

/** Ids count from 1, so this one has no measurement. */
const NO_POINT = 0;
