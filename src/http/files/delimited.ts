import { CsvError, parse, type Options } from "csv-parse/sync";
import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { isBlank, type Row } from "./row.js";

export const SEPARATORS = [",", ";", "\t", "|"];

const MOST_CELLS = 4 * LIMITS.cells;

export function requireText(text: string): void {
  if (/^[^\r\n]*\0/.test(text.slice(0, 1000))) {
    throw new Refusal(422, "The file is neither text nor a workbook. Save it as CSV or .xlsx.");
  }
  if (!/[\r\n]/.test(text)) {
    throw new Refusal(
      422,
      "The CSV is all on one line, so it has no rows. With curl, send it as --data-binary @file: " +
        "-d strips the line ends, and without the @ only the file's name is sent.",
    );
  }
}

/** Counted before parsing, which for a file of bare separators takes far more memory than its size. */
export function isModest(text: string, separator: string, mostLines: number): boolean {
  const hasAtMost = (mark: string, most: number): boolean => {
    let n = 0;
    for (let i = text.indexOf(mark); i >= 0 && n <= most; i = text.indexOf(mark, i + 1)) n++;
    return n <= most;
  };
  return (
    hasAtMost("\n", mostLines) && hasAtMost("\r", mostLines) && hasAtMost(separator, MOST_CELLS)
  );
}

export function split(text: string, delimiter: string, more: Options = {}): Row[] {
  const lenient = { relax_column_count: true, relax_quotes: true, bom: true };
  // The parser makes an Error of each ragged row even when told to allow them, and stacks are dear.
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const options = { delimiter, record_delimiter: ["\r\n", "\n", "\r"], ...lenient, ...more };
    return parse(text, options).map((cells, i) => ({ number: i + 1, cells }));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const row = Number(error.records ?? 0) + 1;
    throw new Refusal(422, `Row ${row} cannot be read as CSV: ${error.message.slice(0, 200)}.`);
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function requireFit(
  rows: readonly Row[],
  header: readonly string[],
  separator: string,
): void {
  // Among commas, a cell under no title is more likely the second half of a number than a remark.
  const titled = header.findLastIndex((title) => title.trim() !== "") + 1;
  const width = separator === "," ? titled : header.length;
  const long = rows.find(({ cells }) => !isBlank(cells.slice(width)));
  if (!long) return;
  const cure = "A decimal comma, or a separator inside a cell, needs quotes round the cell.";
  throw new Refusal(422, `Row ${long.number} has more cells than the header. ${cure}`);
}

/**
 * A stray quote, as in `"5 inch`, makes one cell of all that follows it, up to the next quote. What
 * tells that from a note of several lines is that the record then holds two lines shaped like rows.
 */
export function requireNoneSwallowed(
  rows: readonly Row[],
  needed: readonly number[],
  separator: string,
): void {
  const width = Math.max(2, ...needed.map((column) => column + 1));
  const isLikeRow = (line: string): boolean => {
    const fields = line.split(separator);
    return fields.length >= width && needed.some((column) => /^\W{0,4}\d/.test(fields[column]));
  };
  const swallower = rows.find(({ cells }, i) => {
    if (!cells.some((cell) => cell.includes(separator) && /[\r\n]/.test(cell))) return false;
    // The first of the rows is the header, whose own line has no numbers.
    return (
      cells
        .join(separator)
        .split(/[\r\n]+/)
        .filter(isLikeRow).length > (i === 0 ? 0 : 1)
    );
  });
  if (!swallower) return;
  const fault = `Row ${swallower.number} opens a quote that swallows the rows below it.`;
  throw new Refusal(422, `${fault} Remove it, or write the cell as """5 inch" for "5 inch.`);
}
