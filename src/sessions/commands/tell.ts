import { LIMITS } from "../../limits.js";
import { same, type Vector } from "../../maths/vector.js";
import { badField, Refusal } from "../../refusal.js";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Tell, Told } from "../../schemas/requests.js";
import type { IssuedPoint, MeasurementRecord } from "../../store/records.js";
import { quote } from "../../words.js";
import { advance } from "../learning/advance.js";
import type { Draft } from "../draft.js";
import { outputsOf, overlaid, valueOf } from "./fields.js";
import { endRoundIfSpent, keepInReach } from "../rigs/moves.js";
import { pointsHeld } from "../status.js";
import { pageSize } from "../readings.js";

const FAILURES_TO_PAUSE = 10;

type Outcome = Pick<MeasurementRecord, "x" | "asked" | "value" | "outputs" | "note">;

/** Records readings and moves on. Gives the rig to answer for: the one named, or the points' own. */
export async function tell(draft: Draft, request: Tell): Promise<string> {
  requireModestSize(draft, request);
  const rigs = readingsIn(request)
    .sort((a, b) => a.told.point - b.told.point)
    .map(({ told, prefix }) => take(draft, told, prefix, request.rig));
  for (const name of new Set(rigs)) await review(draft, name);
  const rig = request.rig ?? rigs.at(-1) ?? DEFAULT_RIG;
  await advance(draft, { rig });
  return rig;
}

function readingsIn({ measurements, rig: _rig, ...one }: Tell): { told: Told; prefix: string }[] {
  if (measurements) {
    const [stray] = Object.keys(one);
    if (stray) throw badField(stray, 'cannot stand beside "measurements". Move it into the list.');
    return measurements.map((told, i) => ({ told, prefix: `measurements[${i}].` }));
  }
  if (one.point === undefined) {
    throw badField("point", 'is missing. Send {"point": 1, "value": 2.5}, with an id from ask.');
  }
  return [{ told: { ...one, point: one.point }, prefix: "" }];
}

/** Takes one reading, and gives the rig whose point it was. */
function take(draft: Draft, told: Told, prefix: string, claimant?: string): string {
  const read = (asked: Vector): Outcome => outcomeOf(draft, told, asked, prefix);
  const waiting = waitingPoint(draft, told.point);
  const stored = waiting ? undefined : draft.measurement(told.point);
  if (stored) {
    if (stored.rig === null) {
      throw new Refusal(
        409,
        `${prefix}point: ${told.point} is imported data. Tell an id from ask.`,
      );
    }
    requireOwner(stored.rig, claimant, told.point);
    requireSame(stored, read(stored.asked ?? stored.x));
    return stored.rig;
  }
  const point = waiting ?? draft.services.store.rounds(draft.before.key).withdrawn(told.point);
  if (!point) {
    const cure = "Tell the id of a point that ask gave.";
    throw new Refusal(404, `${prefix}point: this session has no point ${told.point}. ${cure}`);
  }
  requireOwner(point.rig, claimant, point.id);
  record(draft, point, read(point.x), waiting !== undefined);
  return point.rig;
}

function waitingPoint({ progress }: Draft, id: number): IssuedPoint | undefined {
  for (const { name, round } of progress.rigs) {
    const point = round?.waiting.find((candidate) => candidate.id === id);
    if (round && point) return { ...point, rig: name, iteration: round.iteration };
  }
  return undefined;
}

function outcomeOf({ spec, space }: Draft, told: Told, asked: Vector, prefix: string): Outcome {
  const value = valueOf(told, prefix);
  const outputs = outputsOf(told, spec.outputs, prefix, value !== null);
  const x = overlaid(asked, told.applied, space.names, `${prefix}applied`);
  return {
    x,
    asked: same(x, asked) ? undefined : asked,
    value,
    outputs,
    note: told.note || undefined,
  };
}

function record(draft: Draft, point: IssuedPoint, outcome: Outcome, isWaiting: boolean): void {
  const { id, rig: name, role, iteration } = point;
  const rig = draft.rig(name);
  const failed = outcome.value === null;
  if (isWaiting) requireInTurn(draft, name, id);
  const state = failed ? "failed" : isWaiting ? "ok" : "imported";
  draft.record({ point: id, iteration, role, rig: name, state, ...outcome });
  draft.progress.lastReadingAt = draft.now;
  if (id >= rig.positionFrom) {
    draft.locate(name, outcome.x);
    draft.updateRig(name, { positionFrom: id });
  }
  if (!isWaiting) {
    draft.ended.push({ probes: [], extras: [id] });
    return;
  }
  draft.progress.used++;
  const round = { ...rig.round!, waiting: rig.round!.waiting.filter((other) => other.id !== id) };
  draft.updateRig(name, { round, failuresInARow: failed ? rig.failuresInARow + 1 : 0 });
}

async function review(draft: Draft, name: string): Promise<void> {
  if (draft.space.limitsMoves) await keepInReach(draft, name);
  const { failuresInARow, round } = draft.rig(name);
  if (round?.waiting.length === 0 || draft.space.limitsMoves) endRoundIfSpent(draft, name);
  if (failuresInARow >= FAILURES_TO_PAUSE && !draft.progress.hold) {
    const where = name === DEFAULT_RIG ? "" : ` on rig ${quote(name)}`;
    draft.pause(
      `${failuresInARow} readings in a row failed${where}. Check the rig, then resume. If the ` +
        "settings were not at fault, retract those readings, or the search will shun them.",
    );
  }
}

/** Each reading stands for a whole point, so a short body can mean much work. */
function requireModestSize({ spec, progress }: Draft, { measurements = [] }: Tell): void {
  const most = Math.max(2 * pageSize(spec, LIMITS.pageRows), pointsHeld(progress));
  if (measurements.length <= most) return;
  throw new Refusal(413, `measurements: a tell to this session has at most ${most}. Split it.`);
}

function requireInTurn(draft: Draft, rig: string, id: number): void {
  const [next] = draft.rig(rig).round!.waiting;
  if (!draft.space.limitsMoves || next.id === id) return;
  throw new Refusal(
    409,
    `point: with maxMove, points are measured in id order. Tell point ${next.id} before ${id}; ` +
      'if it could not be measured, tell it as "failed": true.',
  );
}

function requireOwner(owner: string, claimant: string | undefined, id: number): void {
  if (claimant === undefined || claimant === owner) return;
  const cure = "Tell each rig's readings under its own name.";
  throw new Refusal(
    409,
    `rig: point ${id} went to ${quote(owner)}, not ${quote(claimant)}. ${cure}`,
  );
}

function requireSame(stored: MeasurementRecord, { value, outputs, x }: Outcome): void {
  const sameOutputs = outputs.every((output, i) => output === stored.outputs[i]);
  if (value === stored.value && sameOutputs && same(x, stored.x)) return;
  const cure = stored.state === "retracted" ? "import the right one" : "if it is wrong, retract it";
  throw new Refusal(
    409,
    `point: ${stored.point} already has a different reading (${stored.value ?? "failed"}). ` +
      `A stored reading is never replaced; ${cure}.`,
  );
}
