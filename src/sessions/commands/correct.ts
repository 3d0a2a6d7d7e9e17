import { methodNamed } from "../../methods/table.js";
import { Refusal } from "../../refusal.js";
import type { Amendment } from "../../schemas/requests.js";
import type { MeasurementRecord, OpenRound } from "../../store/records.js";
import { isSameSetting } from "../context.js";
import type { Draft } from "../draft.js";
import type { Work } from "../engine/work.js";
import { advance } from "../learning/advance.js";
import { countBreaches, pauseIfTripped, reviewTrips } from "../limits.js";
import { padded } from "../readings.js";
import { areSame, givenResults, hasFailed, withoutOverloads } from "./results.js";

export function* retract(draft: Draft, point: number): Work {
  const old = storedReading(draft, point);
  if (old.state === "retracted") return;
  replace(draft, old, { ...old, state: "retracted" });
  if (old.state === "imported" && !methodNamed(draft.spec.method.name).absorb) return;
  // The waiting points were chosen in the light of the false reading, unless it is of their own batch.
  if (!openRoundOf(draft, point)?.isBatch) draft.rigs.withdrawAll();
  yield* relearn(draft, [old]);
}

/** Corrects a reading. It uses no budget, and the waiting points stay. */
export function amend(draft: Draft, point: number, request: Amendment): Work {
  return amendAll(draft, new Map([[point, request]]));
}

/** Corrects the readings of these points, and learns from the log again only once. */
export function* amendAll(draft: Draft, requests: ReadonlyMap<number, Amendment>): Work {
  const changed = [...requests].flatMap(([point, request]) => correct(draft, point, request) ?? []);
  if (changed.length > 0) yield* relearn(draft, changed);
}

/** Gives the reading as it was, if more than its note has changed. */
function correct(draft: Draft, point: number, request: Amendment): MeasurementRecord | undefined {
  const old = storedReading(draft, point);
  if (Object.keys(request).length === 0) {
    throw new Refusal(422, "Nothing to amend. Give value, outputs, stderr or note.");
  }
  if (old.state === "retracted") {
    throw new Refusal(409, `point: the reading of ${point} was retracted. Import the right one.`);
  }
  const now = amended(draft, old, request);
  const keepsMeaning = areSame(now.raw ?? now, old.raw ?? old) && now.stderr === old.stderr;
  if (keepsMeaning && now.note !== old.note) draft.correct(now);
  if (keepsMeaning) return undefined;

  const wasTrip = draft.progress.trips?.some((trip) => trip.point === point);
  replace(draft, old, now);
  if (!wasTrip && pauseIfTripped(draft, now)) keepAwayFrom(draft, now);
  return old;
}

function storedReading(draft: Draft, point: number): MeasurementRecord {
  const measurement = draft.measurement(point);
  if (measurement) return measurement;
  const cure = draft.rigs.findWaiting(point)
    ? "It is still waiting, so tell it."
    : "Give the `point` of a stored measurement.";
  throw new Refusal(404, `point: this session has no reading for point ${point}. ${cure}`);
}

function amended(draft: Draft, old: MeasurementRecord, request: Amendment): MeasurementRecord {
  const { value, outputs, stderr, note, amendments = [] } = old;
  const given = givenResults(draft.spec, request, "");
  const before = old.raw ?? old;
  const results = withoutOverloads({
    value: given.value === undefined ? before.value : given.value,
    outputs: given.outputs.map((output, i) => (output === undefined ? before.outputs[i] : output)),
  });
  const usedBudget = old.rig !== null && !draft.log.withdrawn(old.point);
  return {
    ...old,
    ...results,
    state: hasFailed(draft.spec, results) ? "failed" : usedBudget ? "ok" : "imported",
    stderr: request.stderr === undefined ? stderr : (request.stderr ?? undefined),
    note: (request.note ?? note) || undefined,
    amendments: [...amendments, { at: draft.now, value, outputs, stderr, note }],
  };
}

function replace(draft: Draft, old: MeasurementRecord, now: MeasurementRecord): void {
  draft.correct(now);
  countBreaches(draft, old, -1);
  countBreaches(draft, now);
  reviewTrips(draft, now.point);
}

/** Withdraws the points of any rig that is about to go back to a setting that has tripped. */
function keepAwayFrom({ rigs, space, spec }: Draft, trip: MeasurementRecord): void {
  for (const { name } of rigs.all) {
    const goesBack = rigs
      .waiting(name)
      .some(({ x }) => isSameSetting(space, x, padded(spec, trip.x)));
    if (goesBack) rigs.withdraw(name);
  }
}

function openRoundOf({ before }: Draft, point: number): OpenRound | undefined {
  return before.open.find(({ probes, extras }) => probes.includes(point) || extras.includes(point));
}

/** Only a reading whose round has ended is in the method's state. */
function* relearn(draft: Draft, changed: readonly MeasurementRecord[]): Work {
  const learnt = changed.filter(({ point }) => !openRoundOf(draft, point));
  const wasLearnt = learnt.length > 0;
  if (wasLearnt) {
    draft.entries.voidFrom = Math.min(...learnt.map(({ seq }) => seq));
    draft.progress.reached = undefined;
  }
  yield* advance(draft, { review: "readings", rebuild: wasLearnt || draft.progress.isStale });
}
