import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import type { Imported, Turn } from "../../schemas/replies.js";
import { pageSize } from "../../sessions/readings.js";
import type { Sessions } from "../../sessions/sessions.js";
import { count, listOf } from "../../words.js";
import { readFile } from "./read.js";
import type { SheetOptions } from "./sheet.js";
import { newsIn, type News } from "./worksheet.js";

export async function importFile(
  sessions: Sessions,
  id: string,
  bytes: Buffer,
  { key, ...options }: SheetOptions & { key?: string },
): Promise<Imported> {
  const { spec } = sessions.history(id);
  const file = { bytes, session: id, spec, options, mostRows: pageSize(spec, LIMITS.importRows) };
  const { rows, skipped, notices } = await readFile("import", file);
  const history = sessions.history(id);
  const untold = rows.filter(({ point }) => point === undefined || !history.ofPoint(point));
  if (untold.length === 0) {
    throw new Refusal(
      409,
      "Every row of this worksheet has been told, so it is in the log already.",
    );
  }
  const told = rows.length - untold.length;
  if (told > 0) notices.push(`Passed over ${count(told, "row")} that the log already has.`);
  const imported = await sessions.import(id, untold, key);
  const message = [imported.message, ...notices].join(" ");
  return { ...imported, ...(skipped.length > 0 && { skipped }), message };
}

/** Tells the readings of a worksheet that are new, and adds the cells that came late. */
export async function tellWorksheet(
  sessions: Sessions,
  id: string,
  bytes: Buffer,
  { rig, ...options }: SheetOptions & { rig?: string },
): Promise<Turn> {
  const { spec } = sessions.history(id);
  const mostRows = Math.max(LIMITS.batch, pageSize(spec, LIMITS.pageRows));
  const file = { bytes, session: id, spec, options, mostRows };
  const { rows, skipped, notices } = await readFile("worksheet", file);
  if (skipped.length > 0 && rows.every(({ outcome }) => !outcome)) {
    const cure = "If the readings are in one of those, name it with ?value=.";
    throw new Refusal(422, `No row has a reading. ${notices.join(" ")} ${cure}`);
  }
  const history = sessions.history(id);
  const news = newsIn(rows, sessions.read(id), (point) => history.ofPoint(point));
  const measurements = news.readings.map(({ told }) => told);
  const request = { rig: measurements.length > 0 ? rig : (rig ?? news.rig), measurements };
  const turn = await sessions.amendAndTell(id, news.additions, request).catch((error) => {
    throw byRow(error, news);
  });
  const message = [...summaryOf(news), ...notices].join(" ");
  return { ...turn, ...(skipped.length > 0 && { skipped }), message };
}

/** A session names a reading by its place in the list; the user knows it by its row. */
function byRow(error: unknown, { readings }: News): unknown {
  if (!(error instanceof Refusal)) return error;
  const rowOf = (_: string, k: string): string => `Row ${readings[Number(k)].row}, `;
  return new Refusal(error.status, error.message.replace(/^measurements\[(\d+)\]\./, rowOf));
}

function* summaryOf({ readings, additions }: News): Generator<string> {
  const rowsWith = (field: "failed" | "applied"): string =>
    listOf(readings.filter(({ told }) => told[field]).map(({ row }) => `row ${row}`));
  yield `Told ${count(readings.length, "new reading")}.`;
  if (rowsWith("failed")) yield `Failed: ${rowsWith("failed")}.`;
  if (rowsWith("applied")) yield `Settings were edited in ${rowsWith("applied")}.`;
  if (additions.size > 0) yield `Added late cells to ${count(additions.size, "earlier one")}.`;
}
