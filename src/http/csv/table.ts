import { CsvError, parse, type Options } from "csv-parse/sync";
import { LIMITS } from "../../limits.js";
import { minBy } from "../../maths/vector.js";
import { Refusal } from "../../refusal.js";
import { listOf, quote } from "../../words.js";
import { locator } from "./header.js";

export interface Row {
  /** As a spreadsheet numbers it. */
  readonly number: number;
  readonly cells: readonly string[];
}

export interface Table {
  readonly separator: string;
  readonly header: readonly string[];
  /** The column of each wanted name; undefined for an optional one that is not there. */
  readonly columns: readonly (number | undefined)[];
  readonly rows: readonly Row[];
}

export interface Wanted {
  readonly required: readonly string[];
  readonly optional: readonly string[];
  readonly mostRows: number;
}

const SEPARATORS = [",", ";", "\t", "|"];
const TITLE_ROWS = 50;
const HEAD_LENGTH = 1 << 19;
const MOST_CELLS = 4 * LIMITS.cells;

const isBlank = (cells: readonly string[]): boolean => cells.every((cell) => cell.trim() === "");

/** Finds the separator and the header by looking for the wanted names, and gives the rows below. */
export function readTable(text: string, { required, optional, mostRows }: Wanted): Table {
  requireText(text);
  const names = [...required, ...optional];
  const { separator, index, header, found, missing } = findHeader(text, names, required.length);
  if (missing.length > 0) {
    const seen = header.filter((cell) => cell.trim()).map(quote);
    throw new Refusal(
      422,
      `The file has no column ${listOf(missing.map(quote))}; row ${index + 1} has ${listOf(seen)}. ` +
        'It needs a header that names every parameter, and "value" (or the column given as ?value=).',
    );
  }
  const twice = found.findIndex((columns) => columns.length > 1);
  if (twice >= 0) {
    throw new Refusal(
      422,
      `Row ${index + 1} has two columns for ${quote(names[twice])}. Remove one.`,
    );
  }
  requireModestSize(text, separator, mostRows);
  const rows = split(text, separator)
    .map((cells, i) => ({ number: i + 1, cells }))
    .slice(index + 1)
    // Files that were joined end to end repeat their header.
    .filter(({ cells }) => !isBlank(cells) && !header.every((title, i) => cells[i] === title));
  requireFit(rows, header, separator);
  if (rows.length === 0) throw new Refusal(422, "The file has a header, but no rows of data.");
  return { separator, header, columns: found.map(([column]) => column), rows };
}

function requireText(text: string): void {
  if (text.startsWith("PK\x03\x04") || /^[^\r\n]*\0/.test(text.slice(0, 1000))) {
    throw new Refusal(422, "The file is not text; it may be a workbook. Save it as CSV.");
  }
  if (!/[\r\n]/.test(text)) {
    throw new Refusal(
      422,
      "The CSV is all on one line, so it has no rows. With curl, send it as --data-binary @file: " +
        "-d strips the line ends, and without the @ only the file's name is sent.",
    );
  }
}

function requireFit(rows: readonly Row[], header: readonly string[], separator: string): void {
  // Among commas, a cell under no title is more likely the second half of a number than a remark.
  const titled = header.findLastIndex((title) => title.trim() !== "") + 1;
  const width = separator === "," ? titled : header.length;
  const long = rows.find(({ cells }) => !isBlank(cells.slice(width)));
  if (!long) return;
  const cure = "A decimal comma, or a separator inside a cell, needs quotes round the cell.";
  throw new Refusal(422, `Row ${long.number} has more cells than the header. ${cure}`);
}

/** Counted before parsing, which for a file of bare separators takes far more memory than its size. */
function requireModestSize(text: string, separator: string, mostRows: number): void {
  const count = (mark: string, most: number): number => {
    let n = 0;
    for (let i = text.indexOf(mark); i >= 0 && n <= most; i = text.indexOf(mark, i + 1)) n++;
    return n;
  };
  const mostLines = 2 * (mostRows + TITLE_ROWS);
  const lines = Math.max(count("\n", mostLines), count("\r", mostLines));
  if (lines > mostLines || count(separator, MOST_CELLS) > MOST_CELLS) {
    const limit = `${mostRows} rows and ${MOST_CELLS} cells`;
    throw new Refusal(413, `An import to this session has at most ${limit}. Split the file.`);
  }
}

interface Header {
  separator: string;
  index: number;
  header: string[];
  found: number[][];
  missing: string[];
}

function findHeader(text: string, names: readonly string[], required: number): Header {
  const head = text.slice(0, HEAD_LENGTH);
  const locate = locator(names);
  const candidates = SEPARATORS.flatMap((separator) =>
    split(head, separator, { to: TITLE_ROWS, skip_records_with_error: true }).map((row, index) => {
      const header = row.slice(0, LIMITS.importColumns);
      const found = locate(header);
      const missing = names.slice(0, required).filter((_, i) => found[i].length === 0);
      return { separator, index, header, found, missing };
    }),
  );
  if (candidates.length === 0) throw new Refusal(422, "Row 1 opens a quote that is never closed.");
  const widthAsTieBreak = (header: string[]): number =>
    isBlank(header) ? 0 : 1 - 1 / header.length;
  return minBy(candidates, ({ missing, header }) =>
    missing.length === 0 ? -1 : missing.length - widthAsTieBreak(header),
  );
}

function split(text: string, delimiter: string, more: Options = {}): string[][] {
  const lenient = { relax_column_count: true, relax_quotes: true, bom: true };
  // The parser makes an Error of each ragged row even when told to allow them, and stacks are dear.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    return parse(text, { delimiter, record_delimiter: ["\r\n", "\n", "\r"], ...lenient, ...more });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records ?? 0) + 1;
    throw new Refusal(422, `Row ${row} cannot be read as CSV: ${error.message.slice(0, 200)}.`);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}
