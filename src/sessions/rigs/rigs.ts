import { LIMITS } from "../../limits.js";
import { range, same, type Vector } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import type { IssuedPoint, OpenRound, RigRecord, SessionRecord } from "../../store/records.js";
import type { Draft } from "../draft.js";
import type { Itinerary } from "../engine/itinerary.js";
import { breachAlong } from "../final-check.js";
import { padded } from "../readings.js";
import { doubtWith } from "./whereabouts.js";

/** Ids count from 1, so this one has no measurement. */
const NO_POINT = 0;

export type WaitingPoint = IssuedPoint & Pick<OpenRound, "isBatch">;

/** The points that a rig holds, in order. */
export function waitingOn(
  { progress, open }: Pick<SessionRecord, "progress" | "open">,
  name: string,
): WaitingPoint[] {
  const ids = new Set(progress.rigs.find((rig) => rig.name === name)?.waiting);
  return open.flatMap(({ rig, iteration, isBatch, points }) =>
    points.filter(({ id }) => ids.has(id)).map((point) => ({ ...point, rig, iteration, isBatch })),
  );
}

/** The one owner of where each rig of a draft stands, and of the points that it holds. */
export class Rigs {
  /** Rigs that this very request has heard from, so that they are not on their way anywhere. */
  private readonly heard = new Set<string>();

  constructor(private readonly draft: Draft) {}

  get all(): readonly RigRecord[] {
    return this.draft.progress.rigs;
  }

  /** A rig that is new stands at the start. */
  get(name: string): RigRecord {
    const position = this.draft.space.start;
    const known = this.all.find((rig) => rig.name === name);
    return known ?? { name, position, positionFrom: 0, failuresInARow: 0, waiting: [] };
  }

  waiting(name: string): WaitingPoint[] {
    return waitingOn(this.draft, name);
  }

  findWaiting(id: number): WaitingPoint | undefined {
    for (const { rig, iteration, isBatch, points } of this.draft.open) {
      const point = points.find((candidate) => candidate.id === id);
      if (point && this.get(rig).waiting.includes(id)) return { ...point, rig, iteration, isBatch };
    }
    return undefined;
  }

  /** Gives a rig a round, after any points that it holds. */
  issue(name: string, { stops, plan, dropped = 0 }: Itinerary, isBatch: boolean): void {
    const { draft } = this;
    const points = stops.map(({ role, x }) => ({ id: ++draft.progress.lastPoint, role, x }));
    const ids = points.map(({ id }) => id);
    const [probes, extras] = [true, false].map((is) =>
      ids.filter((_, i) => stops[i].isProbe === is),
    );
    probes.push(...range(dropped).map(() => NO_POINT));
    const iteration = draft.progress.iterations + 1;
    draft.progress.roundsOpened++;
    const round = { rig: name, plan, iteration, probes, extras, points };
    draft.open = [...draft.open, isBatch ? { ...round, isBatch } : round];
    const waiting = [...this.get(name).waiting, ...ids];
    this.update(name, { waiting, batch: draft.spec.batch, isReleased: undefined });
  }

  /** Strikes a told point off its rig's list. A round whose points are all told has ended. */
  markTold({ rig: name, id }: IssuedPoint, failed: boolean): void {
    const { waiting, failuresInARow } = this.get(name);
    this.update(name, {
      waiting: waiting.filter((other) => other !== id),
      failuresInARow: failed ? failuresInARow + 1 : 0,
    });
    this.endSpentRounds(name);
  }

  /** Follows a rig to a point that it has told. `isSure` says of each parameter whether it got there. */
  follow(point: IssuedPoint, x: Vector, isSure: (i: number) => boolean): void {
    const { rig: name, id, overtakenBy } = point;
    const { positionFrom, waiting } = this.get(name);
    if (id >= positionFrom) return this.move(name, x, isSure, id);
    // Told out of turn, it may have been measured last, or only reported last.
    if (waiting.includes(id) || overtakenBy === positionFrom) {
      this.move(name, x, () => false, positionFrom);
    }
  }

  /** Takes an operator's word for where a rig is. Parameters left undefined have not moved. */
  place(name: string, values: readonly (number | undefined)[], isSure: boolean): void {
    const { position, positionFrom } = this.get(name);
    const x = values.map((value, i) => value ?? position[i]);
    this.move(name, x, (i) => isSure && values[i] !== undefined, positionFrom);
    this.withdrawUnfit(name);
    if (!isSure) return;
    // A late reading of a point withdrawn before now must not undo what the operator has just said.
    const next = this.get(name).waiting[0] ?? this.draft.progress.lastPoint + 1;
    this.update(name, { positionFrom: next, isLost: undefined });
  }

  /** Takes back a rig's waiting points, or some. What was measured of their rounds is still learnt. */
  withdraw(name: string, isTaken: (point: WaitingPoint) => boolean = () => true): void {
    const rig = this.get(name);
    const taken = this.waiting(name).filter(isTaken);
    if (taken.length === 0) return;
    const ids = new Set(taken.map(({ id }) => id));
    // A late reading is learnt alone when it comes, so a replay must not find it in this round too.
    this.renumber(taken, () => undefined);
    this.update(name, { waiting: rig.waiting.filter((id) => !ids.has(id)) });
    this.endSpentRounds(name);
    const mayBeOnItsWay = ids.has(rig.waiting[0]) && !this.heard.has(name);
    const { space } = this.draft;
    // A maxMove that has just come or tightened counts from the last reading.
    if (mayBeOnItsWay && space.limitsMoves && space.canMove(rig.position, taken[0].x)) {
      this.update(name, { doubt: doubtWith(rig, taken[0].x) });
    }
  }

  /** Withdraws points that a rig cannot reach or may not visit. Only a batch's others can stay. */
  withdrawUnfit(name: string): void {
    const { space } = this.draft;
    const points = this.waiting(name);
    if (!breachAlong(space, points, space.limitsMoves ? this.get(name) : undefined)) return;
    this.withdraw(name, ({ x, isBatch }) => space.limitsMoves || !isBatch || !space.allows(x));
  }

  withdrawAll(): void {
    for (const { name } of this.all) this.withdraw(name);
  }

  /** Withdraws a rig's waiting points, and puts these in their places in their rounds. */
  replace(name: string, places: readonly Vector[]): void {
    const old = this.waiting(name);
    const fresh = old.map(({ role }, i) => ({
      id: ++this.draft.progress.lastPoint,
      role,
      x: places[i],
    }));
    this.renumber(old, (i) => fresh[i]);
    this.update(name, { waiting: fresh.map(({ id }) => id) });
  }

  release(name: string): void {
    this.withdraw(name);
    this.update(name, { isReleased: true, failuresInARow: 0 });
  }

  forgiveFailures(): void {
    for (const { name, failuresInARow } of this.all) {
      if (failuresInARow > 0) this.update(name, { failuresInARow: 0 });
    }
  }

  /** Gives every place and point the parameters that a change has added. */
  pad(): void {
    const { draft } = this;
    const pad = (x: Vector): Vector => padded(draft.spec, x);
    for (const { name, position, doubt } of this.all) {
      const box = doubt && { low: pad(doubt.low), high: pad(doubt.high) };
      this.update(name, { position: pad(position), doubt: box });
    }
    draft.open = draft.open.map((round) => ({
      ...round,
      points: round.points.map((point) => ({ ...point, x: pad(point.x) })),
    }));
  }

  private move(name: string, x: Vector, isSure: (i: number) => boolean, from: number): void {
    let doubt: RigRecord["doubt"];
    if (!x.every((_, i) => isSure(i))) {
      const box = doubtWith(this.get(name), x);
      const [low, high] = [box.low, box.high].map((side) =>
        side.map((value, i) => (isSure(i) ? x[i] : value)),
      );
      if (!same(low, high)) doubt = { low, high };
    }
    this.heard.add(name);
    this.update(name, { position: x, doubt, positionFrom: from });
  }

  /** Logs points as withdrawn, and gives each one's place in its round to its successor, if any. */
  private renumber(
    points: readonly WaitingPoint[],
    successorOf: (index: number) => OpenRound["points"][0] | undefined,
  ): void {
    const { draft } = this;
    for (const { isBatch: _isBatch, ...point } of points) {
      const { positionFrom } = this.get(point.rig);
      draft.entries.withdrawn.push(
        point.id < positionFrom ? { ...point, overtakenBy: positionFrom } : point,
      );
    }
    const successors = new Map(points.map(({ id }, i) => [id, successorOf(i)]));
    const idOf = (id: number): number =>
      successors.has(id) ? (successors.get(id)?.id ?? NO_POINT) : id;
    draft.open = draft.open.map((round) => ({
      ...round,
      probes: round.probes.map(idOf),
      extras: round.extras.map(idOf).filter((id) => id !== NO_POINT),
      points: round.points.flatMap((p) =>
        successors.has(p.id) ? (successors.get(p.id) ?? []) : p,
      ),
    }));
  }

  private endSpentRounds(name: string): void {
    const { draft } = this;
    const waiting = new Set(this.get(name).waiting);
    const spent = draft.open.filter(
      ({ rig, points }) => rig === name && !points.some(({ id }) => waiting.has(id)),
    );
    if (spent.length === 0) return;
    draft.open = draft.open.filter((round) => !spent.includes(round));
    for (const { plan, probes, extras } of spent) {
      if ([...probes, ...extras].some((id) => id !== NO_POINT)) {
        draft.ended.push({ plan, probes, extras });
      }
    }
  }

  private update(name: string, update: Partial<RigRecord>): void {
    const { all } = this;
    const index = all.findIndex((rig) => rig.name === name);
    const updated = { ...this.get(name), ...update };
    this.draft.progress.rigs =
      index < 0 ? [...withRoomForOne(all), updated] : all.with(index, updated);
  }
}

function withRoomForOne(rigs: readonly RigRecord[]): readonly RigRecord[] {
  if (rigs.length < LIMITS.rigs) return rigs;
  const released = rigs.findIndex((rig) => rig.isReleased);
  if (released >= 0) return rigs.toSpliced(released, 1);
  const cure = "Reuse a name, or delete a rig that is gone.";
  throw badField("rig", `a session has at most ${LIMITS.rigs} rigs. ${cure}`);
}
