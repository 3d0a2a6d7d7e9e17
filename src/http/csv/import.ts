import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { MeasurementState, type EarlierReading } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import { pageSize } from "../../sessions/readings.js";
import { quote } from "../../words.js";
import {
  decimalMarkIn,
  isGrouped,
  NotANumber,
  readCell,
  type Convention,
  type DecimalMark,
} from "../../number.js";
import { columnsOf, fromText } from "./columns.js";
import { requireSameUnit } from "./header.js";
import { readTable, type Row, type Table } from "./table.js";

export interface CsvOptions {
  /** The title of the column that holds the readings. */
  value: string;
  decimal?: "point" | "comma";
}

/** The rows of a CSV file, however a spreadsheet saved it; or a refusal that names the row and the cause. */
export function readCsv(text: string, spec: Spec, options: CsvOptions): EarlierReading[] {
  const names = columnsOf(spec);
  const table = readTable(text, {
    required: [...names.parameters, options.value],
    optional: [...names.outputs, "state", "failed", "note"],
    mostRows: pageSize(spec, LIMITS.importRows),
  });
  const columns = [...table.columns];
  const knobs = columns.splice(0, names.parameters.length) as number[];
  const [value, ...outputs] = columns.splice(0, 1 + names.outputs.length);
  const [state, failed, note] = columns;
  spec.parameters.forEach(({ name, unit }, i) =>
    requireSameUnit(table.header[knobs[i]], name, unit),
  );
  const convention = conventionOf(table, [...knobs, value, ...outputs], options);

  return table.rows.map((row) => {
    const cells = new Cells(table, row, convention);
    const known = MeasurementState.safeParse(cells.text(state).trim().toLowerCase()).data;
    const isFailed = known === "failed" || /^(true|1|yes)$/i.test(cells.text(failed).trim());
    const mayBeEmpty = isFailed || known === "retracted";
    return {
      vector: knobs.map((column) => cells.setting(column)),
      value: mayBeEmpty ? cells.optionalNumber(value) : cells.number(value!),
      failed: isFailed,
      state: known,
      outputs: Object.fromEntries(
        spec.outputs.map((name, i) => [name, cells.optionalNumber(outputs[i])]),
      ),
      note: cells.note(note),
    };
  });
}

/** How the file writes numbers, from those of its cells that leave no doubt. */
function conventionOf(
  { rows, separator }: Table,
  columns: readonly (number | undefined)[],
  { decimal }: CsvOptions,
): Convention {
  if (decimal) return { mark: decimal === "comma" ? "," : ".", groups: true };
  const marks = new Set<DecimalMark | undefined>();
  let groups = false;
  for (const { cells } of rows) {
    for (const cell of columns.map((column) => cells[column ?? -1] ?? "")) {
      marks.add(decimalMarkIn(cell));
      groups ||= isGrouped(cell);
    }
  }
  marks.delete(undefined);
  if (marks.size > 1) return { groups: false };
  // Semicolons are the habit of locales with a decimal comma, where 1.234 may be over a thousand.
  return { mark: [...marks][0] ?? (separator === ";" ? undefined : "."), groups };
}

class Cells {
  constructor(
    private readonly table: Table,
    private readonly row: Row,
    private readonly convention: Convention,
  ) {}

  text(column?: number): string {
    return this.row.cells[column ?? -1] ?? "";
  }

  note(column?: number): string {
    const note = fromText(this.text(column));
    if (note.length <= LIMITS.noteLength) return note;
    throw this.fault(column!, `is longer than the limit of ${LIMITS.noteLength} characters.`);
  }

  number(column: number): number {
    const cell = this.text(column);
    if (cell.trim() === "") {
      throw this.fault(column, "is empty. Fill it in, or remove the row; a failed reading is NaN.");
    }
    const number = readCell(cell, this.convention);
    if (!(number instanceof NotANumber)) return number;
    const option = /ambiguous/.test(number.why) ? " Or add ?decimal=point or ?decimal=comma." : "";
    throw this.fault(column, `${quote(cell)} ${number.why}${option}`);
  }

  optionalNumber(column?: number): number | null {
    return this.text(column).trim() === "" ? null : this.number(column!);
  }

  setting(column: number): number {
    const number = this.number(column);
    if (Math.abs(number) <= LIMITS.magnitude) return number;
    throw this.fault(column, `${quote(this.text(column))} cannot be a setting. Remove the row.`);
  }

  private fault(column: number, message: string): Refusal {
    const place = `Row ${this.row.number}, column ${quote(this.table.header[column])}`;
    return new Refusal(422, `${place}: ${message}`);
  }
}
