import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import type { Spec } from "../../schemas/spec.js";
import { listOf, quote } from "../../words.js";
import { decodeFile, decodeNamed } from "../reading/text.js";
import { isMultipart, isWorkbook } from "../reading/upload.js";
import type { Row } from "./row.js";
import type { SheetOptions } from "./sheet.js";
import { readWorkbook } from "./workbook.js";

/** A file that was sent to a session. */
export interface SentFile {
  readonly bytes: Uint8Array;
  readonly session: string;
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

/** A workbook's rows, or any other file's text. */
export function open(file: SentFile): { source: string | Row[]; notices: string[] } {
  const bytes = Buffer.from(file.bytes.buffer, file.bytes.byteOffset, file.bytes.length);
  if (isWorkbook(bytes)) {
    const { rows, notices } = readWorkbook(bytes);
    return { source: rows, notices };
  }
  const { encoding } = file.options;
  const { text, guess } = encoding
    ? decodeNamed(bytes, encoding)
    : decodeFile(bytes, namesIn(file.spec));
  if (text.trim() === "") throw new Refusal(422, "The body is empty. Send JSON, or a CSV file.");
  if (isMultipart(text)) {
    const cure = "Send the file with --data-binary @file.";
    throw new Refusal(422, `The body is a multipart upload. ${cure}`);
  }
  const cure = "If notes look garbled, save files as UTF-8, or name the encoding with ?encoding=.";
  return { source: text, notices: guess ? [`The encoding was a guess: ${guess}. ${cure}`] : [] };
}

function namesIn({ parameters, objectives = [], outputs }: Spec): string[] {
  const titles = [...parameters, ...objectives].map(({ name }) => name);
  return [...titles, ...outputs, ...parameters.flatMap(({ choices }) => choices ?? [])];
}

export function contentsOf<Item>(rows: Item[], all: string[], notices: string[]): Contents<Item> {
  const skipped = all.slice(0, LIMITS.importColumns);
  if (skipped.length > 0) notices.push(`Skipped ${listOf(skipped.map(quote), 20)}.`);
  return { rows, skipped, notices };
}
