import { createHash } from "node:crypto";
import { LIMITS } from "../../limits.js";
import type { Vector } from "../../maths/vector.js";
import { methodNamed } from "../../methods/table.js";
import { badField, Refusal } from "../../refusal.js";
import type { Imported } from "../../schemas/replies.js";
import type { EarlierReading } from "../../schemas/requests.js";
import type { Rules } from "../../space/rules.js";
import type { Receipt } from "../../store/records.js";
import { count, listOf, quote } from "../../words.js";
import type { Draft } from "../draft.js";
import { visit, type Work } from "../engine/work.js";
import { advance } from "../learning/advance.js";
import { placeView } from "../queries/views.js";
import { pageSize } from "../readings.js";
import { inContext, overlaid, valuesIn, vectorIn } from "./fields.js";
import { hasFailed, resultsOf, withoutOverloads } from "./results.js";
import { takeAll } from "./tell.js";

/** A row of the session's own worksheet keeps its point. */
export type ImportRow = EarlierReading & { point?: number };

/** Long enough to be cheap, and short enough to replay a page at a time. */
const ROWS_PER_ROUND = 400;

/** Imports the rows unless `earlier` shows that this key has done so, and gives the same reply. */
export function* importOnce(
  draft: Draft,
  rows: readonly ImportRow[],
  key: string,
  earlier?: Receipt,
): Work<Imported> {
  const digest = createHash("sha256");
  yield* visit(rows, (row) => digest.update(JSON.stringify(row)));
  const hash = digest.digest("hex");
  if (earlier?.hash === hash) return earlier.reply;
  if (earlier) {
    throw new Refusal(422, "Idempotency-Key: it came with other rows. Use a new key for new rows.");
  }
  const reply = yield* importReadings(draft, rows);
  draft.entries.receipt = { key, hash, reply };
  return reply;
}

/** Stores earlier data. It uses no budget, and the waiting points stay. */
export function* importReadings(draft: Draft, rows: readonly ImportRow[]): Work<Imported> {
  const { spec, progress } = draft;
  const most = pageSize(spec, LIMITS.importRows);
  if (rows.length > most) {
    throw new Refusal(413, `An import to this session has at most ${most} rows. Split the file.`);
  }
  const told = yield* tellIfWithdrawn(draft, rows);
  yield* visit(rows, (row, i) => told.has(row) || record(draft, row, `measurements[${i}].`));
  const ids = draft.entries.measurements
    .filter(({ rig }) => rig === null)
    .map(({ point }) => point);
  const canLearn = methodNamed(spec.method.name).absorb !== undefined;
  for (let first = 0; canLearn && first < ids.length; first += ROWS_PER_ROUND) {
    draft.ended.push({ probes: [], extras: ids.slice(first, first + ROWS_PER_ROUND) });
  }
  yield* advance(draft, { review: told.size > 0 ? "readings" : undefined });

  const use = !canLearn
    ? `${quote(spec.method.name)} only stores earlier data; "auto" learns from it.`
    : progress.isStale
      ? "The method has failed, and will learn from them once the session is resumed."
      : "The method has learnt from them.";
  return yield* summary(draft, canLearn && !progress.isStale, use);
}

/**
 * A tell refuses a worksheet with withdrawn points, so it comes here. Its rig did go to them, and
 * may have broken a limit there, so its rows are told all the same. Gives those rows.
 */
function* tellIfWithdrawn(draft: Draft, rows: readonly ImportRow[]): Work<Set<ImportRow>> {
  const { log, rigs, spec } = draft;
  const own = rows.filter((row) => row.point !== undefined && row.state !== "retracted");
  const withdrawn = new Set(own.filter(({ point }) => log.withdrawn(point!)));
  if (withdrawn.size === 0) return withdrawn;
  const issued = new Set(own.filter((row) => withdrawn.has(row) || rigs.findWaiting(row.point!)));
  const entries = rows.flatMap((row, i) => {
    if (!issued.has(row)) return [];
    const { point, vector, value, failed, outputs, stderr, note } = row;
    const applied = placeView(spec, vector!).x;
    const told = { point: point!, applied, value, failed, outputs, stderr, note };
    return { told, prefix: `measurements[${i}].` };
  });
  yield* takeAll(draft, entries);
  return issued;
}

function record(draft: Draft, row: EarlierReading, prefix: string): void {
  const { spec, space, progress } = draft;
  const x = overlaid(space, placeOf(space, row, prefix), row.applied, `${prefix}applied`);
  const told = { ...row, failed: row.failed || row.state === "failed" };
  const results = withoutOverloads(resultsOf(spec, told, prefix, false));
  const state = hasFailed(spec, results) ? "failed" : "imported";
  draft.record({
    point: ++progress.lastPoint,
    iteration: 0,
    role: "centre",
    rig: null,
    state: row.state === "retracted" ? "retracted" : state,
    x,
    ...results,
    stderr: row.stderr,
    note: row.note || undefined,
  });
}

function placeOf(rules: Rules, { x, vector, context }: EarlierReading, prefix: string): Vector {
  const given =
    !x && vector
      ? vectorIn(rules, vector, `${prefix}vector`)
      : valuesIn(rules, x ?? {}, `${prefix}x`).map((value) => value ?? NaN);
  const values = inContext(rules, given, context, `${prefix}context`);
  const missing = rules.names[values.findIndex(Number.isNaN)];
  if (missing === undefined) return values;
  const cure = 'Give every parameter by name in "x".';
  throw badField(`${prefix}x`, `${quote(missing)} is missing. ${cure}`);
}

function* summary(draft: Draft, learnt: boolean, use: string): Work<Imported> {
  const { entries, space, spec, rigs } = draft;
  // A spreadsheet keeps fewer digits than a point has.
  const keyOf = (x: Vector): string =>
    x.map((value, i) => (space.axes[i].isContext ? "" : value.toPrecision(6))).join();
  const held = rigs.all.flatMap(({ name }) => rigs.waiting(name));
  const unmatched = new Set(held.map(({ x }) => keyOf(x)));
  let [outside, failed, lacking] = [0, 0, 0];
  yield* visit(entries.measurements, (row) => {
    if (!space.allows(row.x)) outside++;
    if (hasFailed(spec, row)) failed++;
    else if (row.outputs.includes(null)) lacking++;
    if (unmatched.size > 0) unmatched.delete(keyOf(row.x));
  });
  const imported = entries.measurements.length;
  const gaps = lacking > 0 ? `, ${lacking} of them with an output missing` : "";
  const message = `Imported ${count(imported, "row")}${gaps}. ${use}`;
  const reply = { imported, outside, failed, learnt, message };
  const waiting = held.filter(({ x }) => !unmatched.has(keyOf(x))).map(({ id }) => id);
  if (waiting.length === 0) return reply;
  const hint =
    `Rows match ${count(waiting.length, "waiting point")} (${listOf(waiting.map(String))}), ` +
    "which an import leaves waiting. Results for those go in the worksheet, points.csv, which " +
    "tell takes back; if you do that, retract these rows, or they count twice.";
  return { ...reply, waiting, message: `${message} ${hint}` };
}
