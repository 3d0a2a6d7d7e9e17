import type { Box } from "../hand/entry.js";
import { count } from "../format.js";
import type { Draft } from "./drafts.js";

/** What to do with text that was copied from a spreadsheet. */
export type Pasted =
  /** It is one cell, which the box can take by itself. */
  | { readonly kind: "text" }
  /** It names its points, so the server can match its rows. */
  | { readonly kind: "worksheet"; readonly rows: number }
  | { readonly kind: "cells"; readonly drafts: readonly Draft[] }
  | { readonly kind: "misfit"; readonly why: string };

const folded = (title: string): string => title.trim().toLowerCase();
const CURE = "Copy only the readings, or the whole worksheet with its row of titles.";

/** `points` and `boxes` run from the box that is pasted into, down and to the right. */
export function readPaste(text: string, points: readonly number[], boxes: readonly Box[]): Pasted {
  const lines = text.replace(/[\r\n]+$/, "").split(/\r\n?|\n/);
  if (
    lines.length > 1 &&
    lines[0].split(/[\t,;]/).some((title) => /^"?point"?$/.test(folded(title)))
  ) {
    return { kind: "worksheet", rows: lines.length - 1 };
  }
  if (lines.length === 1 && !text.includes("\t")) return { kind: "text" };

  const table = lines.map((line) => line.split("\t"));
  const titled = table[0].map((title) => boxes.find((box) => isTitleOf(box, title)));
  const hasTitles = titled.every((box) => box !== undefined);
  const [columns, body] = hasTitles ? [titled, table.slice(1)] : [boxes, table];
  const width = Math.max(0, ...body.map(({ length }) => length));
  if (width > columns.length || body.length > points.length) {
    const size = (rows: number, across: number): string =>
      `${count(rows, "row")} of ${count(across, "column")}`;
    const room = size(points.length, columns.length);
    return {
      kind: "misfit",
      why: `That is ${size(body.length, width)}, but from here there is room for ${room}. ${CURE}`,
    };
  }
  const drafts = body.flatMap((cells, row) =>
    cells.flatMap((cell, k): Draft[] =>
      cell.trim() ? [[points[row], columns[k].name, cell.trim()]] : [],
    ),
  );
  return { kind: "cells", drafts };
}

function isTitleOf({ name, label }: Box, title: string): boolean {
  const titles = [label, label.replace(/ \(.*\)$/, ""), name.replace(/^outputs\./, "")];
  return titles.map(folded).includes(folded(title));
}
