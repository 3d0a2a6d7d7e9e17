import { LIMITS } from "../../limits.js";
import type { Vector } from "../../maths/vector.js";
import { methodNamed } from "../../methods/table.js";
import { badField, Refusal } from "../../refusal.js";
import type { Imported } from "../../schemas/replies.js";
import type { EarlierReading } from "../../schemas/requests.js";
import { count, quote } from "../../words.js";
import { advance } from "../learning/advance.js";
import type { Draft } from "../draft.js";
import { inOrder, outputsOf, overlaid, valueOf } from "./fields.js";
import { pageSize } from "../readings.js";

/** Long enough to be cheap, and short enough to replay a page at a time. */
const ROWS_PER_ROUND = 400;

/** Stores earlier data. It uses no budget, and the waiting points stay. */
export async function importReadings(
  draft: Draft,
  rows: readonly EarlierReading[],
): Promise<Imported> {
  const { spec, space, progress } = draft;
  const most = pageSize(spec, LIMITS.importRows);
  if (rows.length > most) {
    throw new Refusal(413, `An import to this session has at most ${most} rows. Split the file.`);
  }
  const ids = rows.map((row, i) => {
    const prefix = `measurements[${i}].`;
    const x = overlaid(
      placeOf(row, space.names, prefix),
      row.applied,
      space.names,
      `${prefix}applied`,
    );
    const value = valueOf({ ...row, failed: row.failed || row.state === "failed" }, prefix);
    draft.record({
      point: ++progress.lastPoint,
      iteration: 0,
      role: "centre",
      rig: null,
      state: row.state === "retracted" ? "retracted" : value === null ? "failed" : "imported",
      x,
      value,
      outputs: outputsOf(row, spec.outputs, prefix, false),
      note: row.note || undefined,
    });
    return progress.lastPoint;
  });
  const learnt = methodNamed(spec.method.name).absorb !== undefined;
  for (let first = 0; learnt && first < ids.length; first += ROWS_PER_ROUND) {
    draft.ended.push({ probes: [], extras: ids.slice(first, first + ROWS_PER_ROUND) });
  }
  await advance(draft);

  const stored = draft.entries.measurements;
  const use = learnt
    ? "The method has learnt from them."
    : `${quote(spec.method.name)} only stores earlier data; "auto" learns from it.`;
  const lacking = stored.filter(({ value, outputs }) => value !== null && outputs.includes(null));
  const gaps = lacking.length > 0 ? `, ${lacking.length} of them with an output missing` : "";
  return {
    imported: stored.length,
    outside: await countOutside(draft),
    failed: stored.filter(({ value }) => value === null).length,
    learnt,
    message: `Imported ${count(stored.length, "row")}${gaps}. ${use}`,
  };
}

async function countOutside({ entries, space }: Draft): Promise<number> {
  let outside = 0;
  for (const [i, { x }] of entries.measurements.entries()) {
    if (!space.allows(x)) outside++;
    // Long formulas over many rows would otherwise hold up every other session.
    if (i % 100 === 99) await new Promise(setImmediate);
  }
  return outside;
}

function placeOf({ x, vector }: EarlierReading, names: readonly string[], prefix: string): Vector {
  if (!x && vector?.length === names.length) return vector;
  if (!x && vector) {
    throw badField(
      `${prefix}vector`,
      `must hold ${count(names.length, "value")}, not ${vector.length}.`,
    );
  }
  const values = inOrder(x ?? {}, names, `${prefix}x`);
  const missing = names[values.indexOf(undefined)];
  if (missing !== undefined) {
    throw badField(
      `${prefix}x`,
      `${quote(missing)} is missing. Give every parameter by name in "x".`,
    );
  }
  return values.map(Number);
}
