import { LIMITS } from "../../limits.js";
import { minBy } from "../../maths/vector.js";
import { Refusal } from "../../refusal.js";
import { listOf, quote } from "../../words.js";
import {
  isModest,
  requireFit,
  requireNoneSwallowed,
  requireText,
  SEPARATORS,
  split,
} from "./delimited.js";
import { locator } from "./header.js";
import { isBlank, type Row } from "./row.js";
import { isSummaryLabel } from "./words.js";

/** A column to look for, by its titles, the best first. */
export interface Wanted {
  readonly titles: readonly string[];
  readonly isRequired?: boolean;
}

export interface Search {
  readonly wanted: readonly Wanted[];
  readonly mostRows: number;
  /** What to say if a column is missing. */
  readonly cure: string;
}

export interface Table {
  /** A workbook has none. */
  readonly separator?: string;
  readonly header: readonly string[];
  /** The place of each wanted column that is there. */
  readonly columns: ReadonlyMap<Wanted, number>;
  readonly rows: readonly Row[];
}

const TITLE_ROWS = 50;
const HEAD_LENGTH = 1 << 19;

/** Finds the header, and in text the separator, by looking for the wanted titles. */
export function readTable(source: string | readonly Row[], search: Search): Table {
  if (typeof source !== "string") {
    if (source.length === 0) throw new Refusal(422, "The workbook's first sheet is empty.");
    const cure = `${search.cure} Of a workbook, only the first sheet is read.`;
    const header = findHeader([{ rows: source.slice(0, TITLE_ROWS) }], { ...search, cure });
    return { ...header, rows: rowsBelow(header, source, search) };
  }
  requireText(source);
  const heads = SEPARATORS.map((separator) => {
    const options = { to: TITLE_ROWS, skip_records_with_error: true };
    return { separator, rows: split(source.slice(0, HEAD_LENGTH), separator, options) };
  });
  const header = findHeader(heads, search);
  const separator = header.separator!;
  if (!isModest(source, separator, 2 * (search.mostRows + TITLE_ROWS))) throw tooLarge(search);
  const all = split(source, separator);
  const needed = search.wanted.flatMap((w) => (w.isRequired ? header.columns.get(w)! : []));
  requireNoneSwallowed(all.slice(header.number - 1), needed, separator);
  const rows = rowsBelow(header, all, search);
  requireFit(rows, header.header, separator);
  return { ...header, rows };
}

type Header = Omit<Table, "rows"> & { number: number };

function findHeader(
  heads: readonly { separator?: string; rows: readonly Row[] }[],
  { wanted, cure }: Search,
): Header {
  const locate = locator(wanted.flatMap(({ titles }) => titles));
  const candidates = heads.flatMap(({ separator, rows }) =>
    rows.map(({ number, cells }) => {
      const header = cells.slice(0, LIMITS.importColumns);
      const byTitle = locate(header);
      let next = 0;
      const found = wanted.map(
        ({ titles }) =>
          byTitle.slice(next, (next += titles.length)).find(({ length }) => length) ?? [],
      );
      const missing = wanted.filter(({ isRequired }, k) => isRequired && found[k].length === 0);
      return { separator, number, header, found, missing };
    }),
  );
  if (candidates.length === 0) throw new Refusal(422, "Row 1 opens a quote that is never closed.");
  const widthAsTieBreak = (header: string[]): number =>
    isBlank(header) ? 0 : 1 - 1 / header.length;
  const { separator, number, header, found, missing } = minBy(candidates, (candidate) =>
    candidate.missing.length === 0
      ? -1
      : candidate.missing.length - widthAsTieBreak(candidate.header),
  );
  if (missing.length > 0) {
    const lacking = listOf(missing.map(({ titles }) => quote(titles[0])));
    const seen = listOf(header.filter((cell) => cell.trim()).map(quote));
    throw new Refusal(422, `The file has no column ${lacking}; row ${number} has ${seen}. ${cure}`);
  }
  const twice = wanted.find((_, k) => found[k].length > 1);
  if (twice) {
    throw new Refusal(
      422,
      `Row ${number} has two columns for ${quote(twice.titles[0])}. Remove one.`,
    );
  }
  const columns = new Map(wanted.flatMap((column, k) => found[k].map((i) => [column, i] as const)));
  return { separator, number, header, columns };
}

function rowsBelow({ number, header }: Header, all: readonly Row[], search: Search): Row[] {
  // Files that were joined end to end repeat their header.
  const isHeader = ({ cells }: Row): boolean => header.every((title, i) => cells[i] === title);
  const rows = all.filter((row) => row.number > number && !isBlank(row.cells) && !isHeader(row));
  if (rows.length === 0) throw new Refusal(422, "The file has a header, but no rows of data.");
  if (rows.length > search.mostRows) throw tooLarge(search);
  return rows;
}

function tooLarge({ mostRows }: Search): Refusal {
  const limit = `${mostRows} rows and ${4 * LIMITS.cells} cells`;
  return new Refusal(413, `A file for this session has at most ${limit}. Split it.`);
}

const FOOTER_ROWS = 3;

/** A row of means under a table has a number in every column, and would pass for a reading. */
export function requireNoSummary({ columns, rows }: Table): void {
  const used = new Set(columns.values());
  const hasLabel = ({ cells }: Row): boolean =>
    cells.some((c, i) => !used.has(i) && isSummaryLabel(c));
  const footer = rows.slice(1).slice(-FOOTER_ROWS).find(hasLabel);
  if (!footer || rows.find(hasLabel) !== footer) return;
  throw new Refusal(
    422,
    `Row ${footer.number} looks like a total or a mean of the rows above. Remove it.`,
  );
}

/** The titles of the columns that hold something, and were not wanted or are `unread`. */
export function skippedIn({ header, columns, rows }: Table, unread: readonly Wanted[]): string[] {
  const used = new Set([...columns].flatMap(([wanted, i]) => (unread.includes(wanted) ? [] : i)));
  const filled = new Set<number>();
  for (const { cells } of rows) cells.forEach((cell, i) => cell.trim() && filled.add(i));
  return [...filled]
    .filter((i) => !used.has(i))
    .sort((a, b) => a - b)
    .map((i) => header[i]?.trim().slice(0, LIMITS.nameLength) || `column ${i + 1}`);
}
