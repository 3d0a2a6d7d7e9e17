import { LIMITS } from "../../limits.js";
import { asReading, isSheetError } from "../../number.js";
import type { Told } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import { quote } from "../../words.js";
import { Cells, type ChoiceColumn, type NumberColumn } from "./cells.js";
import { columnsOf, isSessionMark, type Quantity } from "./columns.js";
import type { Decimal } from "./export.js";
import { folded } from "./header.js";
import type { Row } from "./row.js";
import { readTable, requireNoSummary, skippedIn, type Table, type Wanted } from "./table.js";
import { stderrTitles, type State } from "./words.js";

export interface SheetOptions {
  /** The title of the column that holds the readings, if it is not the usual one. */
  value?: string;
  decimal?: Decimal;
  encoding?: string;
}

export interface Layout {
  /** Whether rows are known by their settings, or by the ids of their points. */
  readonly key: "settings" | "point";
  readonly mostRows: number;
}

export type Outcome = Pick<Told, "value" | "failed" | "outputs" | "stderr" | "note"> & {
  state?: State;
};

type Measured = NumberColumn & Quantity;

const CURES = {
  settings:
    "It needs a header that names every knob, and the readings (or give their column as ?value=).",
  point: "Fill in the worksheet, points.csv. Send other data to …/measurements, as an import.",
};

/** A file's rows, read as settings and readings of one session. */
export class Sheet {
  readonly cells: Cells;
  readonly knobs: readonly (NumberColumn | ChoiceColumn)[];
  readonly readings: readonly Measured[];
  readonly point: Wanted;
  private readonly session: Wanted;
  private readonly isWorksheet: boolean;
  private readonly table: Table;
  private readonly outputs: readonly Measured[];
  private readonly stderr: NumberColumn;
  private readonly fixed = {
    state: { titles: ["state"] },
    failed: { titles: ["failed"] },
    note: { titles: ["note"] },
  };

  constructor(
    source: string | readonly Row[],
    spec: Spec,
    options: SheetOptions,
    { key, mostRows }: Layout,
  ) {
    const columns = columnsOf(spec);
    const measured = [...columns.readings, ...columns.outputs];
    const own = new Set([...columns.parameters, ...measured.map(({ title }) => title)].map(folded));
    const unclaimed = (titles: string[]): string[] => titles.filter((t) => !own.has(folded(t)));
    this.knobs = spec.parameters.map(({ choices, unit }, i) => ({
      titles: [columns.parameters[i]],
      isRequired: key === "settings",
      ...(choices ? { choices } : { unit }),
    }));
    const [first, ...others] = measured.map((column) => ({ ...column, titles: [column.title] }));
    const titles = options.value ? [options.value] : [first.title, ...unclaimed(["value"])];
    const further = columns.readings.length - 1;
    this.readings = [{ ...first, titles, isRequired: true }, ...others.slice(0, further)];
    this.outputs = others.slice(further);
    const aliases = unclaimed(stderrTitles(titles[0]));
    this.stderr = { titles: [...new Set([columns.stderr, ...aliases])], unit: first.unit };
    this.isWorksheet = key === "point";
    const idTitles = (title: string): string[] => (this.isWorksheet ? [title] : unclaimed([title]));
    this.session = { titles: idTitles(columns.session) };
    this.point = { titles: idTitles("point"), isRequired: this.isWorksheet };

    const quantities = [...this.readings, ...this.outputs, this.stderr];
    const ids = [this.point, this.session, ...(this.isWorksheet ? [{ titles: ["rig"] }] : [])];
    const wanted = [...this.knobs, ...quantities, ...Object.values(this.fixed), ...ids];
    this.table = readTable(source, { wanted, mostRows, cure: CURES[key] });
    if (!this.isWorksheet) requireNoSummary(this.table);
    const numeric = [...this.knobs.filter((knob) => !("choices" in knob)), ...quantities];
    this.cells = new Cells(this.table, numeric, options.decimal);
    this.cells.requireUnitOf(this.readings[0], this.stderr);
  }

  get rows(): readonly Row[] {
    return this.table.rows;
  }

  get skipped(): string[] {
    const hasIds = this.isWorksheet || isSessionMark(this.markIn(this.rows[0]));
    return skippedIn(this.table, hasIds ? [] : [this.point, this.session]);
  }

  markIn(row: Row): string {
    return this.cells.text(row, this.session).trim().toLowerCase();
  }

  pointIn(row: Row): number | undefined {
    const id = /^\s*(\d{1,15})([.,]0{1,2})?\s*$/.exec(this.cells.text(row, this.point))?.[1];
    return id === undefined ? undefined : Number(id);
  }

  hasErrorIn(row: Row): boolean {
    return this.readings.some((column) => isSheetError(this.cells.text(row, column)));
  }

  /** An x for each knob; undefined where its cell is empty. */
  settingIn(row: Row): (number | undefined)[] {
    return this.knobs.map((knob) => {
      if ("choices" in knob) return this.cells.choice(row, knob);
      const x = this.cells.number(row, knob);
      if (x === undefined || Math.abs(x) <= LIMITS.magnitude) return x;
      const cell = quote(this.cells.text(row, knob));
      throw this.cells.fault(row, knob, `${cell} cannot be a setting. Mend it, or remove the row.`);
    });
  }

  /** What was read; undefined if the row has no reading, no output and no word of a failure. */
  outcomeIn(row: Row): Outcome | undefined {
    const { cells, fixed } = this;
    const state = cells.state(row, fixed.state);
    const isMarked = cells.isYes(row, fixed.failed) || state === "failed";
    const readings = this.readings.map((column) => (isMarked ? NaN : this.numberIn(row, column)));
    const outputs = this.outputs.map((column) => this.numberIn(row, column));
    const stderr = this.stderrIn(row);
    if (state === "ok" && readings.every((reading) => reading === undefined)) {
      if ([...outputs, stderr].every((number) => number === undefined)) return undefined;
      throw this.lacks(row, this.readings[0]);
    }
    const numbers = [...readings, ...outputs].map((n) => asReading(n ?? NaN));
    const named = [...this.readings, ...this.outputs].flatMap(({ output }, k) =>
      output === undefined ? [] : [[output, numbers[k]]],
    );
    const failed = readings.every((_, k) => numbers[k] === null);
    return {
      value: this.readings[0].output === undefined ? numbers[0] : undefined,
      failed,
      outputs: Object.fromEntries(named),
      stderr: numbers[0] === null ? undefined : stderr,
      note: cells.note(row, fixed.note),
      state,
    };
  }

  lacks(row: Row, column: Wanted): Error {
    const cell = this.cells.text(row, column).trim();
    const fault = cell === "" ? "is empty" : `has only ${quote(cell)}`;
    const cure = column === this.readings[0] ? "; for a failed reading, write the text NaN" : "";
    return this.cells.fault(row, column, `${fault}. Fill it in, or remove the row${cure}.`);
  }

  /** In a worksheet, #DIV/0! or #N/A is what a formula shows until its row has been measured. */
  private numberIn(row: Row, column: Measured): number | undefined {
    const isPending = this.isWorksheet && isSheetError(this.cells.text(row, column));
    return isPending ? undefined : this.cells.number(row, column);
  }

  private stderrIn(row: Row): number | undefined {
    const stderr = this.cells.number(row, this.stderr);
    // The standard error of a single reading comes out as NaN or #DIV/0!.
    if (stderr === undefined || Number.isNaN(stderr)) return undefined;
    if (stderr >= 0 && stderr <= LIMITS.magnitude) return stderr;
    throw this.cells.fault(row, this.stderr, `${stderr} cannot be an error bar. Mend it.`);
  }
}
