import { stringify } from "csv-stringify/sync";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Measurement, Session } from "../../schemas/replies.js";
import type { History } from "../../sessions/queries/history.js";
import { asText, columnsOf, LEADING_COLUMNS, sessionMark } from "./columns.js";

/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = "\ufeff";

/** With decimal commas go semicolons, as a spreadsheet in such a locale expects. */
export type Decimal = "point" | "comma";

function lines(rows: (string | number | null | undefined)[][], decimal?: Decimal): string {
  const [mark, delimiter] = decimal === "comma" ? [",", ";"] : [".", ","];
  const cast = { string: asText, number: (value: number) => written(value, mark) };
  return stringify(rows, {
    cast,
    delimiter,
    record_delimiter: "windows",
    quoted_match: /[\r\n\t;]/,
  });
}

/** A fourth decimal shows that 1,234 is not over a thousand. */
function written(value: number, mark: string): string {
  return mark === "." ? `${value}` : `${value}`.replace(/\.\d{3}$/, "$&0").replace(".", mark);
}

/** The log as CSV, a page at a time. */
export async function* csvOf(history: History, decimal?: Decimal): AsyncGenerator<string> {
  const { spec } = history;
  const columns = columnsOf(spec);
  const measured = [...columns.readings, ...columns.outputs];
  const extras = await extrasIn(history, [
    { title: columns.stderr, cell: (row) => row.stderr },
    { title: columns.amended, cell: (row) => row.amendments?.at(-1)?.at },
  ]);
  const titles = [...measured, { title: "note" }, ...extras].map(({ title }) => title);
  yield BYTE_ORDER_MARK + lines([[...LEADING_COLUMNS, ...columns.parameters, ...titles]], decimal);
  for await (const page of pagesOf(history)) {
    const rows = page.map((row) => [
      ...LEADING_COLUMNS.map((column) => row[column]),
      ...spec.parameters.map(({ name }) => row.x[name]),
      ...measured.map(({ output }) => (output === undefined ? row.value : row.outputs[output])),
      row.note,
      ...extras.map(({ cell }) => cell(row)),
    ]);
    yield lines(rows, decimal);
  }
}

interface Extra {
  readonly title: string;
  readonly cell: (row: Measurement) => string | number | undefined;
}

/** Those of the columns that some reading has a use for. */
async function extrasIn(history: History, extras: readonly Extra[]): Promise<Extra[]> {
  const used = new Set<Extra>();
  for await (const page of pagesOf(history)) {
    for (const extra of extras) {
      if (page.some((row) => extra.cell(row) !== undefined)) used.add(extra);
    }
  }
  return extras.filter((extra) => used.has(extra));
}

async function* pagesOf(history: History): AsyncGenerator<Measurement[]> {
  for (const page of history.pages()) {
    yield page;
    // A fast reader would otherwise keep every other request waiting until the end.
    await new Promise(setImmediate);
  }
}

/** The points that wait on one rig, or on all, with empty cells for their readings. */
export function worksheetOf(session: Session, rigs: Session["rigs"], decimal?: Decimal): string {
  const columns = columnsOf(session);
  const blanks = [...columns.readings, ...columns.outputs].map(({ title }) => title);
  blanks.push(columns.stderr, "failed", "note");
  const showsRig = rigs.some(({ name }) => name !== DEFAULT_RIG);
  const header = ["point", ...(showsRig ? ["rig"] : []), ...columns.parameters, ...blanks];
  const rows = rigs.flatMap(({ name: rig, points }) =>
    points.map(({ id, x }) => [
      id,
      ...(showsRig ? [rig] : []),
      ...session.parameters.map(({ name }) => x[name]),
      ...blanks.map(() => null),
      sessionMark(session.id),
    ]),
  );
  return BYTE_ORDER_MARK + lines([[...header, columns.session], ...rows], decimal);
}
