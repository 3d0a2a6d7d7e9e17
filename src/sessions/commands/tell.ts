import { LIMITS } from "../../limits.js";
import { same, type Vector } from "../../maths/vector.js";
import { badField, Refusal } from "../../refusal.js";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Tell, Told } from "../../schemas/requests.js";
import type { IssuedPoint, MeasurementRecord } from "../../store/records.js";
import { quote } from "../../words.js";
import { withContext } from "../context.js";
import type { Draft } from "../draft.js";
import { visit, type Work } from "../engine/work.js";
import { advance } from "../learning/advance.js";
import { isReviewDue } from "../learning/teaching.js";
import { countBreaches, pauseIfTripped } from "../limits.js";
import { padded, pageSize } from "../readings.js";
import { keepInReach } from "../rigs/moves.js";
import { pointsHeld } from "../status.js";
import { observe } from "./ask.js";
import { inContext, overlaid } from "./fields.js";
import { areSame, hasFailed, resultsOf, withoutOverloads, type Results } from "./results.js";

const FAILURES_TO_PAUSE = 10;

interface Entry {
  readonly told: Told;
  /** Leads the names of its fields in a refusal. */
  readonly prefix: string;
}

/** What taking one reading came to. */
interface Taken {
  readonly rig: string;
  readonly hasTripped?: boolean;
  readonly isNewContext?: boolean;
}

/** Records readings and moves on. Gives the rig to answer for: the one named, or the points' own. */
export function* tell(draft: Draft, request: Tell): Work<string> {
  requireModestSize(draft, request);
  const taken = yield* takeAll(draft, entriesIn(request), request.rig);
  const rig = request.rig ?? taken.at(-1)?.rig ?? DEFAULT_RIG;
  const isNewContext = taken.some((each) => each.isNewContext);
  const review = isReviewDue(draft) ? "readings" : isNewContext ? "context" : undefined;
  // A late reading may refute what ended the session.
  if (draft.ended.length > 0) draft.progress.reached = undefined;
  yield* advance(draft, { rig, review });
  return rig;
}

/** Records readings of points that were handed out, and follows each rig to where it took them. */
export function* takeAll(
  draft: Draft,
  entries: readonly Entry[],
  claimant?: string,
): Work<Taken[]> {
  const taken: Taken[] = [];
  const inOrder = entries.toSorted((a, b) => a.told.point - b.told.point);
  yield* visit(inOrder, (entry) => taken.push(take(draft, entry, claimant)));
  if (taken.some(({ hasTripped }) => hasTripped)) draft.rigs.withdrawAll();
  for (const name of new Set(taken.map(({ rig }) => rig))) {
    if (draft.space.limitsMoves) yield* keepInReach(draft, name);
    pauseIfFailing(draft, name);
  }
  return taken;
}

function entriesIn({ measurements, rig: _rig, ...one }: Tell): Entry[] {
  if (measurements) {
    const stray = Object.keys(one).find((key) => key !== "context");
    if (stray) throw badField(stray, 'cannot stand beside "measurements". Move it into the list.');
    return measurements.map((told, i) => ({
      told: one.context ? { ...told, context: { ...one.context, ...told.context } } : told,
      prefix: `measurements[${i}].`,
    }));
  }
  if (one.point === undefined) {
    throw badField("point", 'is missing. Send {"point": 1, "value": 2.5}, with an id from ask.');
  }
  return [{ told: { ...one, point: one.point }, prefix: "" }];
}

function take(draft: Draft, entry: Entry, claimant?: string): Taken {
  const { told, prefix } = entry;
  const waiting = draft.rigs.findWaiting(told.point);
  const stored = waiting ? undefined : draft.measurement(told.point);
  if (stored) {
    if (stored.rig === null) {
      const cure = "Tell an id from ask.";
      throw new Refusal(409, `${prefix}point: ${told.point} is imported data. ${cure}`);
    }
    requireOwner(stored.rig, claimant, told.point);
    requireSame(draft, stored, entry);
    return { rig: stored.rig };
  }
  const point = waiting ?? draft.log.withdrawn(told.point);
  if (!point) {
    const cure = "Tell the id of a point that ask gave.";
    throw new Refusal(404, `${prefix}point: this session has no point ${told.point}. ${cure}`);
  }
  requireOwner(point.rig, claimant, point.id);
  if (waiting?.isBatch) draft.progress.unreported = (draft.progress.unreported ?? 0) + 1;
  return record(draft, point, entry, waiting !== undefined);
}

/** The point in the context that was told, what the rig made of it, and what it read there. */
function outcomeOf(
  { spec, space }: Draft,
  proposed: Vector,
  { told, prefix }: Entry,
): { asked: Vector; x: Vector; seen: Results } {
  const seen = resultsOf(spec, told, prefix, true);
  const asked = inContext(space, padded(spec, proposed), told.context, `${prefix}context`);
  return { asked, x: overlaid(space, asked, told.applied, `${prefix}applied`), seen };
}

function record(draft: Draft, point: IssuedPoint, entry: Entry, isWaiting: boolean): Taken {
  const { progress, rigs, space, spec } = draft;
  const { id, rig, role, iteration } = point;
  const { applied = {}, context, stderr, note } = entry.told;
  const { asked, x, seen } = outcomeOf(draft, point.x, entry);
  const results = withoutOverloads(seen);
  const failed = hasFailed(spec, results);
  if (isWaiting) requireInTurn(draft, rig, id);
  const measurement = draft.record({
    ...{ point: id, iteration, role, rig, x, asked: same(x, asked) ? undefined : asked },
    state: failed ? "failed" : isWaiting ? "ok" : "imported",
    ...results,
    stderr,
    note: note || undefined,
  });
  progress.lastReadingAt = draft.now;
  // A reading may have failed before the rig was set, or after.
  rigs.follow(point, x, (i) => !failed || Object.hasOwn(applied, space.names[i]));
  if (isWaiting) {
    progress.used++;
    rigs.markTold(point, failed);
  } else draft.ended.push({ probes: [], extras: [id] });
  countBreaches(draft, measurement);
  const hasTripped = pauseIfTripped(draft, measurement);
  if (!context || !isWaiting) return { rig, hasTripped };
  const latest = inContext(space, withContext(space, x, draft.context), context, "context");
  return { rig, hasTripped, isNewContext: observe(draft, latest) };
}

function pauseIfFailing(draft: Draft, name: string): void {
  const { failuresInARow } = draft.rigs.get(name);
  if (failuresInARow < FAILURES_TO_PAUSE || draft.progress.hold) return;
  const where = name === DEFAULT_RIG ? "" : ` on rig ${quote(name)}`;
  draft.pause(
    "failures",
    `${failuresInARow} readings in a row failed${where}. Check the rig, then resume. If the ` +
      "settings were not at fault, retract those readings, or the search will shun them.",
  );
}

/** Each reading stands for a whole point, so a short body can mean much work. */
function requireModestSize({ spec, progress }: Draft, { measurements = [] }: Tell): void {
  const most = Math.max(2 * pageSize(spec, LIMITS.pageRows), pointsHeld(progress));
  if (measurements.length <= most) return;
  throw new Refusal(413, `measurements: a tell to this session has at most ${most}. Split it.`);
}

function requireInTurn(draft: Draft, rig: string, id: number): void {
  const [next] = draft.rigs.get(rig).waiting;
  if (!draft.space.limitsMoves || next === id) return;
  throw new Refusal(
    409,
    `point: with maxMove, points are measured in id order. Tell point ${next} before ${id}; ` +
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

/** A tell that is sent again must agree with the reading as it stands, or as it was once told. */
function requireSame(draft: Draft, stored: MeasurementRecord, entry: Entry): void {
  const { x, seen } = outcomeOf(draft, stored.asked ?? stored.x, entry);
  const [results, { stderr }] = [withoutOverloads(seen), entry.told];
  const isKnown = [stored, ...(stored.amendments ?? [])].some(
    (version) => areSame(version, results) && (stderr ?? version.stderr) === version.stderr,
  );
  if (isKnown && same(x, padded(draft.spec, stored.x))) return;
  const cure =
    stored.state === "retracted" ? "import the right one" : "if it is wrong, amend or retract it";
  const held = stored.value ?? (hasFailed(draft.spec, stored) ? "failed" : "null");
  throw new Refusal(
    409,
    `point: ${stored.point} already has a different reading (${held}). ` +
      `A tell never replaces a stored reading; ${cure}.`,
  );
}
