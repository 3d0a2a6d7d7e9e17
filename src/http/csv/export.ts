import { stringify } from "csv-stringify/sync";
import type { History } from "../../sessions/queries/history.js";
import { asText, columnsOf, LEADING_COLUMNS } from "./columns.js";

/** Without it, Excel reads UTF-8 as the local code page. */
const BYTE_ORDER_MARK = "\ufeff";

function lines(rows: (string | number | null | undefined)[][]): string {
  const cast = { string: asText };
  return stringify(rows, { cast, record_delimiter: "windows", quoted_match: /[\r\n\t;]/ });
}

/** The log as CSV, a page at a time. */
export async function* csvOf(history: History): AsyncGenerator<string> {
  const { parameters, outputs } = columnsOf(history.spec);
  yield BYTE_ORDER_MARK + lines([[...LEADING_COLUMNS, ...parameters, "value", ...outputs, "note"]]);
  for (const page of history.pages()) {
    yield lines(
      page.map((row) => [
        ...LEADING_COLUMNS.map((column) => row[column]),
        ...row.vector,
        row.value,
        ...history.spec.outputs.map((name) => row.outputs[name]),
        row.note,
      ]),
    );
    // A fast reader would otherwise keep every other request waiting until the end.
    await new Promise(setImmediate);
  }
}
