import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { Measurement } from "../../schemas/replies.js";
import { EarlierReading, Import } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import { count, listOf, quote } from "../../words.js";
import { readJson } from "../reading/json.js";
import { decodeFile, decodeNamed } from "../reading/text.js";
import { dropUnits } from "../reading/units.js";
import { isJson, isMultipart, isWorkbook } from "../reading/upload.js";
import { validate } from "../reading/validate.js";
import type { Row } from "./row.js";
import { Sheet, type Outcome, type SheetOptions } from "./sheet.js";
import { readWorkbook } from "./workbook.js";

export interface Order {
  readonly bytes: Uint8Array;
  readonly spec: Spec;
  readonly options: SheetOptions;
  readonly mostRows: number;
}

export interface Contents<Item> {
  readonly rows: Item[];
  /** The columns that were not read. */
  readonly skipped: string[];
  /** Sentences on what was guessed or passed over. */
  readonly notices: string[];
}

/** A row of a worksheet. One that was left blank has no outcome. */
export interface Entry {
  readonly row: number;
  readonly point: number;
  /** What the `session` column says, if anything. */
  readonly mark: string;
  /** Undefined for a knob whose cell is empty. */
  readonly setting: readonly (number | undefined)[];
  readonly outcome?: Omit<Outcome, "state">;
}

/** These are pure, so that a large file can be read on another thread. */
export const READERS = { import: readImport, worksheet: readWorksheet };

function readImport(order: Order): Contents<EarlierReading> {
  const { spec, options, mostRows } = order;
  const { source, notices } = open(order);
  if (typeof source === "string" && isJson(source)) return readJsonImport(source, spec, notices);
  const sheet = new Sheet(source, spec, options, { key: "settings", mostRows });
  const rows = sheet.rows.flatMap((row) => {
    const outcome = sheet.outcomeIn(row);
    // A worksheet may be imported with some of its points not measured.
    if (!outcome && sheet.cells.text(row, sheet.session).startsWith("id-")) return [];
    const vector = sheet.settingIn(row);
    if (vector.includes(undefined)) throw sheet.lacks(row, sheet.knobs[vector.indexOf(undefined)]);
    if (!outcome) throw sheet.lacks(row, sheet.readings[0]);
    return { vector: vector as number[], ...outcome };
  });
  if (rows.length === 0) throw sheet.lacks(sheet.rows[0], sheet.readings[0]);
  const blank = sheet.rows.length - rows.length;
  if (blank > 0) notices.push(`Passed over ${count(blank, "row")} with no reading.`);
  return contentsOf(rows, sheet.skipped, notices);
}

function readJsonImport(text: string, spec: Spec, notices: string[]): Contents<EarlierReading> {
  const given = readJson(text) as object;
  const isBare = Array.isArray(given) || "x" in given || "vector" in given;
  const body = isBare ? { measurements: given } : (given as { measurements?: unknown });
  dropUnits(body, () => spec);
  const { measurements } = validate(Import, body);
  const objects = [body.measurements].flat().filter((row) => typeof row === "object");
  const fields = new Set(objects.flatMap((row) => Object.keys(row ?? {})));
  const isKnown = (field: string): boolean =>
    [EarlierReading, Measurement].some(({ shape }) => Object.hasOwn(shape, field));
  return contentsOf(
    measurements,
    [...fields].filter((field) => !isKnown(field)),
    notices,
  );
}

function readWorksheet(order: Order): Contents<Entry> {
  const { spec, options, mostRows } = order;
  const { source, notices } = open(order);
  const sheet = new Sheet(source, spec, options, { key: "point", mostRows });
  const { cells } = sheet;
  const rows = sheet.rows.flatMap((row): Entry[] => {
    const [read, id] = [sheet.outcomeIn(row), cells.text(row, sheet.point)];
    const point = Number(/^\s*(\d{1,15})([.,]0{1,2})?\s*$/.exec(id)?.[1]);
    const entry = { row: row.number, point, mark: cells.text(row, sheet.session).trim() };
    if (!read) return Number.isNaN(point) ? [] : [{ ...entry, setting: [] }];
    const { state, ...outcome } = read;
    if (Number.isNaN(point)) {
      const cure = "Remove the row, or import it if it was measured besides.";
      throw cells.fault(row, sheet.point, `${quote(id)} is not the id of a point. ${cure}`);
    }
    return [
      state === "retracted"
        ? { ...entry, setting: [] }
        : { ...entry, setting: sheet.settingIn(row), outcome },
    ];
  });
  return contentsOf(rows, sheet.skipped, notices);
}

function open({ bytes: view, spec, options }: Order): {
  source: string | Row[];
  notices: string[];
} {
  const bytes = Buffer.from(view.buffer, view.byteOffset, view.length);
  if (isWorkbook(bytes)) {
    const { rows, notices } = readWorkbook(bytes);
    return { source: rows, notices };
  }
  const names = [...spec.parameters, ...(spec.objectives ?? [])].map(({ name }) => name);
  const expected = [...names, ...spec.outputs, ...spec.parameters.flatMap((p) => p.choices ?? [])];
  const { text, guess } = options.encoding
    ? decodeNamed(bytes, options.encoding)
    : decodeFile(bytes, expected);
  if (text.trim() === "") throw new Refusal(422, "The body is empty. Send JSON, or a CSV file.");
  if (isMultipart(text)) {
    throw new Refusal(
      422,
      "The body is a multipart upload. Send the file with --data-binary @file.",
    );
  }
  const cure = "If notes look garbled, save files as UTF-8, or name the encoding with ?encoding=.";
  return { source: text, notices: guess ? [`The encoding was a guess: ${guess}. ${cure}`] : [] };
}

function contentsOf<Item>(rows: Item[], all: string[], notices: string[]): Contents<Item> {
  const skipped = all.slice(0, LIMITS.importColumns);
  if (skipped.length > 0) notices.push(`Skipped ${listOf(skipped.map(quote), 20)}.`);
  return { rows, skipped, notices };
}
