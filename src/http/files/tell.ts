import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import type { Turn } from "../../schemas/replies.js";
import { pageSize } from "../../sessions/readings.js";
import type { Sessions } from "../../sessions/sessions.js";
import { count, listOf } from "../../words.js";
import type { Upload } from "../reading/upload.js";
import { readFile } from "./reader.js";
import type { SheetOptions } from "./sheet.js";
import { newsIn } from "./worksheet.js";

/** Tells the readings of a worksheet that are new, and then adds the cells that came late. */
export async function tellWorksheet(
  sessions: Sessions,
  id: string,
  { bytes }: Upload,
  { rig, ...options }: SheetOptions & { rig?: string },
): Promise<Turn> {
  const { spec } = sessions.history(id);
  const mostRows = Math.max(LIMITS.batch, pageSize(spec, LIMITS.pageRows));
  const { rows, skipped, notices } = await readFile("worksheet", {
    bytes,
    spec,
    options,
    mostRows,
  });
  if (skipped.length > 0 && rows.every(({ outcome }) => !outcome)) {
    const cure = "If the readings are in one of those, name it with ?value=.";
    throw new Refusal(422, `No row has a reading. ${notices.join(" ")} ${cure}`);
  }
  const history = sessions.history(id);
  const news = newsIn(rows, sessions.read(id), (point) => history.ofPoint(point));
  const { readings, additions } = news;
  if (additions.length > 0)
    throw new Refusal(409, `Point ${additions[0].point} was told before, with fewer cells.`);
  const measurements = readings.map(({ told }) => told);
  let turn: Turn | undefined;
  try {
    if (readings.length > 0) turn = await sessions.tell(id, { measurements, rig });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const byRow = error.message.replace(
      /^measurements\[(\d+)\]\./,
      (_, k) => `Row ${readings[k].row}, `,
    );
    throw new Refusal(error.status, byRow);
  }
  if (!turn || additions.length > 0) turn = await sessions.ask(id, { rig: rig ?? news.rig });

  const failed = readings.filter(({ told }) => told.failed).map(({ row }) => `row ${row}`);
  const message = [
    `Told ${count(readings.length, "new reading")}.`,
    ...(failed.length > 0 ? [`Failed: ${listOf(failed)}.`] : []),
    ...(additions.length > 0 ? [`Added to ${count(additions.length, "earlier one")}.`] : []),
    ...notices,
  ].join(" ");
  return { ...turn, ...(skipped.length > 0 && { skipped }), message };
}
