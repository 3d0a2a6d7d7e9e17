import { posix } from "node:path";
import { unzipSync } from "fflate";
import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { quote } from "../../words.js";
import { decode } from "../reading/text.js";
import type { Row } from "./row.js";
import { visitXml, type Attributes, type Visitors } from "./xml.js";

// Ready-made readers drop what matters here: that 0.45 is shown as 45%, and that a cell is an error.

type Format = "percent" | "date" | "plain";

const BOOK = "xl/workbook.xml";
const MOST_CELLS = 4 * LIMITS.cells;
const DAY = 86_400_000;

/** The first sheet that is not hidden, with each cell as CSV would hold it, but at full precision. */
export function readWorkbook(bytes: Buffer): { rows: Row[]; notices: string[] } {
  if (bytes[0] !== "P".charCodeAt(0)) throw unreadable("it is an .xls file, or has a password");
  try {
    const workbook = new Workbook(bytes);
    const [first, ...others] = workbook.sheets;
    if (!first) throw new Error("it has no sheet");
    const notices = others.length > 0 ? [`Only the sheet ${quote(first.name)} was read.`] : [];
    return { rows: workbook.rowsOf(first.path), notices };
  } catch (error) {
    throw error instanceof Refusal ? error : unreadable((error as Error).message.slice(0, 100));
  }
}

function unreadable(cause: string): Refusal {
  const cure = "Save it as .xlsx or CSV; with curl, send it as --data-binary @file.";
  return new Refusal(422, `The workbook cannot be read (${cause}). ${cure}`);
}

class Workbook {
  readonly sheets: { name: string; path: string }[] = [];
  private readonly strings: string[] = [];
  private readonly formats: Format[] = [];
  private epoch = Date.UTC(1899, 11, 30);
  /** Written by a program that leaves formulas for the spreadsheet to work out, and stores 0. */
  private isUncalculated = false;
  private unzipped = 0;

  constructor(private readonly bytes: Buffer) {
    const parts: { id?: string; type: string; path: string }[] = [];
    this.visit("xl/_rels/workbook.xml.rels", {
      Relationship: ({ Id, Type = "", Target = "" }) =>
        parts.push({
          id: Id,
          type: posix.basename(Type),
          path: posix.resolve("/xl", Target).slice(1),
        }),
    });
    this.visit(BOOK, {
      workbookPr: ({ date1904 }) => isOn(date1904) && (this.epoch = Date.UTC(1904, 0, 1)),
      calcPr: ({ fullCalcOnLoad }) => (this.isUncalculated = isOn(fullCalcOnLoad)),
      sheet: ({ id, name = "", state = "visible" }) => {
        const part = parts.find((candidate) => candidate.id === id);
        if (part?.type === "worksheet" && state === "visible") this.sheets.push({ name, ...part });
      },
    });
    for (const { type, path } of parts) {
      if (type === "sharedStrings") this.readStrings(path);
      if (type === "styles") this.readFormats(path);
    }
  }

  rowsOf(path: string): Row[] {
    const rows: Row[] = [];
    let [cells, isNumber]: [string[], boolean[]] = [[], []];
    let [number, column, size] = [0, -1, 0];
    let [stored, formula]: (string | undefined)[] = [];
    const inline = (_: Attributes, text: string): string => (stored = (stored ?? "") + text);
    this.visit(path, {
      "c/v": inline,
      "is/t": inline,
      "r/t": inline,
      "c/f": (_, text) => (formula = `=${text}`),
      "row/c": ({ r, t: type = "n", s }) => {
        column = r ? columnOf(r) : column + 1;
        const isPending = type === "n" && (!stored || (stored === "0" && this.isUncalculated));
        const format = this.formats[Number(s ?? 0)];
        const text = (isPending && formula) || (stored && this.shown(stored, type, format));
        stored = formula = undefined;
        if (!text || column >= LIMITS.importColumns) return;
        while (cells.length < column) cells.push("");
        cells[column] = text;
        isNumber[column] = type === "n";
      },
      row: ({ r }) => {
        number = r ? Number(r) : number + 1;
        if (cells.length > 0) rows.push({ number, cells, isNumber });
        if ((size += cells.length) > MOST_CELLS) {
          throw new Refusal(413, `A sheet has at most ${MOST_CELLS} cells. Split it.`);
        }
        [cells, isNumber, column] = [[], [], -1];
      },
    });
    return rows;
  }

  private shown(stored: string, type: string, format: Format): string {
    if (type === "s") return this.strings[Number(stored)] ?? "#REF!";
    if (type === "b") return isOn(stored) ? "TRUE" : "FALSE";
    if (type !== "n") return unescaped(stored);
    const value = Number(stored);
    if (format === "date") return new Date(this.epoch + Math.round(value * DAY)).toJSON() ?? "####";
    return format === "percent" ? `${Number((100 * value).toPrecision(15))}%` : `${value}`;
  }

  private readStrings(path: string): void {
    let text = "";
    const add = (_: Attributes, run: string): string => (text += run);
    this.visit(path, {
      "si/t": add,
      "r/t": add,
      si: () => {
        this.strings.push(unescaped(text));
        text = "";
      },
    });
  }

  private readFormats(path: string): void {
    const codes = new Map<string | undefined, string | undefined>();
    this.visit(path, {
      "numFmts/numFmt": ({ numFmtId, formatCode }) => codes.set(numFmtId, formatCode),
      "cellXfs/xf": ({ numFmtId }) =>
        this.formats.push(formatOf(Number(numFmtId), codes.get(numFmtId))),
    });
  }

  private visit(path: string, visitors: Visitors): void {
    const [part] = Object.values(
      unzipSync(this.bytes, {
        // A part is unzipped into the room that it declares, so a false size gains nothing.
        filter: ({ name, originalSize }) => {
          if (name.toLowerCase() !== path.toLowerCase()) return false;
          if ((this.unzipped += originalSize) <= LIMITS.workbookBytes) return true;
          const limit = `${LIMITS.workbookBytes >> 20} MB`;
          throw new Refusal(413, `The workbook unzips to more than ${limit}. Split it.`);
        },
      }),
    );
    if (!part) throw new Error("it is not an .xlsx file");
    visitXml(decode(Buffer.from(part.buffer, part.byteOffset, part.length)), visitors);
  }
}

const isOn = (flag?: string): boolean => flag === "1" || flag === "true";

/** 0 for A7, 26 for AA7. */
function columnOf(address: string): number {
  const letters = [...address.toUpperCase().replaceAll(/[^A-Z]/g, "")];
  return letters.reduce((total, letter) => 26 * total + parseInt(letter, 36) - 9, 0) - 1;
}

/** A workbook writes a carriage return as _x000D_. */
function unescaped(text: string): string {
  return text.replaceAll(/_x([\da-f]{4})_/gi, (_, hex) => String.fromCharCode(parseInt(hex, 16)));
}

/** The built-in formats are numbered by ECMA-376, part 1, 18.8.30. */
function formatOf(id: number, code?: string): Format {
  if (code === undefined) {
    if (id === 9 || id === 10) return "percent";
    return (id >= 14 && id <= 22) ||
      (id >= 27 && id <= 36) ||
      (id >= 45 && id <= 58 && id !== 48 && id !== 49)
      ? "date"
      : "plain";
  }
  const symbols = code.replaceAll(/"[^"]*"|[\\_*].|\[(?![hms]+\])[^\]]*\]|general/gi, "");
  if (symbols.includes("%")) return "percent";
  return /[ymdhs]/i.test(symbols) ? "date" : "plain";
}
