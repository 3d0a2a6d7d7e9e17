import { LIMITS } from "../../limits.js";
import {
  decimalMarkIn,
  isGrouped,
  NotANumber,
  readCell,
  type Convention,
  type DecimalMark,
} from "../../number.js";
import { Refusal } from "../../refusal.js";
import { quote, suggestChoice } from "../../words.js";
import { choiceFinder } from "./choices.js";
import { fromText } from "./columns.js";
import type { Decimal } from "./export.js";
import { unitOf } from "./header.js";
import type { Row } from "./row.js";
import type { Table, Wanted } from "./table.js";
import { isSameUnit, withoutUnit } from "./units.js";
import { answerIn, isLeftEmpty, stateIn, type State } from "./words.js";

export interface NumberColumn extends Wanted {
  readonly unit?: string;
  /** The quantity's own name, which a column that the user points to need not have. */
  readonly title?: string;
}

export interface ChoiceColumn extends Wanted {
  readonly choices: readonly string[];
}

/** Reads the cells of a table. What it cannot be sure of it refuses, with the row and the column. */
export class Cells {
  private readonly units = new Map<Wanted, string | undefined>();
  private readonly finders = new Map<Wanted, ReturnType<typeof choiceFinder>>();
  private readonly convention: Convention;

  constructor(
    private readonly table: Table,
    numeric: readonly NumberColumn[],
    decimal?: Decimal,
  ) {
    for (const column of numeric.filter((candidate) => this.has(candidate))) {
      const { titles, title: name = titles[0], unit } = column;
      this.units.set(column, unitOf(this.titleOf(column), name, unit));
    }
    this.convention = decimal
      ? { mark: decimal === "comma" ? "," : ".", groups: true }
      : this.conventionShown();
  }

  has(column: Wanted): boolean {
    return this.table.columns.has(column);
  }

  /** An error bar in % is most likely a relative one, unless the readings are in % too. */
  requireUnitOf(readings: Wanted, errors: Wanted): void {
    const [wanted, given] = [this.units.get(readings), this.units.get(errors)];
    if (!given || (wanted ? isSameUnit(given, wanted) : !isSameUnit(given, "%"))) return;
    const fault = `The column ${quote(this.titleOf(errors))} is in ${given}, and the readings are not.`;
    throw new Refusal(
      422,
      `${fault} Give error bars in the readings' own unit, and name it in both titles.`,
    );
  }

  text({ cells }: Row, column: Wanted): string {
    return cells[this.table.columns.get(column) ?? -1] ?? "";
  }

  /** Undefined if the cell is empty, and NaN if it says that there was no reading. */
  number(row: Row, column: NumberColumn): number | undefined {
    const cell = this.text(row, column);
    if (isLeftEmpty(cell)) return undefined;
    const digits = this.digits(row, column);
    const exact = this.isNumber(row, column) ? Number(digits) : NaN;
    const number = Number.isNaN(exact) ? readCell(digits, this.convention) : exact;
    if (!(number instanceof NotANumber)) return number;
    if (stateIn(cell) === "failed") return NaN;
    throw this.fault(row, column, `${quote(cell)} ${explained(cell, number)}`);
  }

  /** The index of the choice; undefined if the cell is empty. */
  choice(row: Row, column: ChoiceColumn): number | undefined {
    const { choices, titles } = column;
    if (!this.finders.has(column)) this.finders.set(column, choiceFinder(choices));
    const cell = this.text(row, column);
    const index = this.finders.get(column)!(cell);
    if (index !== undefined || isLeftEmpty(cell)) return index;
    throw this.fault(row, column, suggestChoice(titles[0], fromText(cell.trim()), choices));
  }

  isYes(row: Row, column: Wanted): boolean {
    const cell = this.text(row, column);
    if (isLeftEmpty(cell)) return false;
    const digit = /^\s*-?([01])([.,]0*)?\s*$/.exec(cell)?.[1];
    const answer = digit ? digit === "1" : answerIn(cell);
    if (answer !== undefined) return answer;
    throw this.fault(row, column, `${quote(cell)} is not understood. Write yes or no.`);
  }

  state(row: Row, column: Wanted): State {
    const cell = this.text(row, column);
    const state = isLeftEmpty(cell) ? "ok" : stateIn(cell);
    if (state) return state;
    const cure = "Write ok, failed or retracted; or rename the column, to have it skipped.";
    throw this.fault(row, column, `${quote(cell)} is not understood. ${cure}`);
  }

  note(row: Row, column: Wanted): string {
    const note = fromText(this.text(row, column));
    if (note.length <= LIMITS.noteLength) return note.trim() === "" ? "" : note;
    throw this.fault(row, column, `is longer than the limit of ${LIMITS.noteLength} characters.`);
  }

  fault({ number }: Row, column: Wanted, message: string): Refusal {
    return new Refusal(422, `Row ${number}, column ${quote(this.titleOf(column))}: ${message}`);
  }

  private titleOf(column: Wanted): string {
    return this.table.header[this.table.columns.get(column)!];
  }

  private digits(row: Row, column: Wanted): string {
    return withoutUnit(narrowed(this.text(row, column)), this.units.get(column));
  }

  private isNumber({ isNumber }: Row, column: Wanted): boolean {
    return isNumber?.[this.table.columns.get(column)!] ?? false;
  }

  /** How the file writes numbers, from those of its cells that leave no doubt. */
  private conventionShown(): Convention {
    const marks = new Set<DecimalMark | undefined>();
    let groups = false;
    for (const row of this.table.rows) {
      for (const column of this.units.keys()) {
        if (this.isNumber(row, column)) continue;
        const digits = this.digits(row, column);
        marks.add(decimalMarkIn(digits));
        groups ||= isGrouped(digits);
      }
    }
    marks.delete(undefined);
    if (marks.size > 1) return { groups: false };
    // Semicolons are the habit of locales with a decimal comma, where 1.234 may be over a thousand.
    return { mark: [...marks][0] ?? (this.table.separator === ";" ? undefined : "."), groups };
  }
}

/** An East Asian keyboard types full-width digits. */
const narrowed = (cell: string): string =>
  cell.replaceAll(/[\uff01-\uff5e]/g, (wide) => wide.normalize("NFKC"));

function explained(cell: string, { why }: NotANumber): string {
  if (/ambiguous/.test(why)) return `${why} Or add ?decimal=point or ?decimal=comma.`;
  if (/^=/.test(cell))
    return "is a formula with no result. Open the file in a spreadsheet, and save it.";
  if (!/\d\s*%\s*$/.test(cell)) return why;
  return "is a percentage, and the column's unit is not %. Add (%) to its title, or write a plain number.";
}
