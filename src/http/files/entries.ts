import { Refusal } from "../../refusal.js";
import { listOf, quote } from "../../words.js";
import { sessionMark } from "./columns.js";
import { contentsOf, open, type Contents, type SentFile } from "./open.js";
import type { Row } from "./row.js";
import { Sheet, type Outcome } from "./sheet.js";

/** A row of a worksheet. One that was left blank has no outcome. */
export interface Entry {
  readonly row: number;
  readonly point: number;
  /** Whether its `session` cell shows that it is this session's. */
  readonly isMarked: boolean;
  /** Undefined for a knob whose cell is empty. */
  readonly setting: readonly (number | undefined)[];
  /** The knobs that have a column, and an empty cell in it. */
  readonly gaps: readonly number[];
  readonly outcome?: Omit<Outcome, "state">;
}

export const FETCH_AGAIN = "Fetch points.csv again for the points that wait now.";

export function readWorksheet(file: SentFile): Contents<Entry> {
  const { spec, options, mostRows } = file;
  const { source, notices } = open(file);
  const sheet = new Sheet(source, spec, options, { key: "point", mostRows });
  const foreign = sheet.rows.find(
    (row) => !["", sessionMark(file.session)].includes(sheet.markIn(row)),
  );
  if (foreign) {
    const fault = `is from another session, ${quote(sheet.markIn(foreign))}.`;
    throw new Refusal(409, `Row ${foreign.number} ${fault} ${FETCH_AGAIN}`);
  }
  const entries = sheet.rows.flatMap((row) => entryIn(sheet, row) ?? []);
  const blank = new Set(entries.flatMap(({ row, outcome }) => (outcome ? [] : row)));
  const pending = sheet.rows.filter((row) => blank.has(row.number) && sheet.hasErrorIn(row));
  if (pending.length > 0) {
    const rows = listOf(pending.map(({ number }) => `row ${number}`));
    const cure = 'If a reading failed, write yes under "failed".';
    notices.push(`A spreadsheet's error counts as blank, in ${rows}. ${cure}`);
  }
  return contentsOf(entries, sheet.skipped, notices);
}

function entryIn(sheet: Sheet, row: Row): Entry | undefined {
  const { cells, knobs } = sheet;
  const [point, read] = [sheet.pointIn(row), sheet.outcomeIn(row)];
  if (point === undefined) {
    if (!read) return undefined;
    const fault = `${quote(cells.text(row, sheet.point))} is not the id of a point.`;
    const cure = "Remove the row, or import it if it was measured besides.";
    throw cells.fault(row, sheet.point, `${fault} ${cure}`);
  }
  const entry = { row: row.number, point, isMarked: sheet.markIn(row) !== "" };
  if (!read || read.state === "retracted") return { ...entry, setting: [], gaps: [] };
  const { state: _state, ...outcome } = read;
  const setting = sheet.settingIn(row);
  const gaps = knobs.flatMap((knob, i) => (cells.has(knob) && setting[i] === undefined ? i : []));
  return { ...entry, setting, gaps, outcome };
}
