import { expect, test } from "vitest";
import { READERS } from "../../src/http/files/readers.js";
import { LIMITS } from "../../src/limits.js";
import { NewSession } from "../../src/schemas/spec.js";
import { expectProblem } from "../support/problems.js";
import { useServer } from "../support/server.js";
import { importInto, STYLES, workbook } from "./support.js";

const server = useServer();

const PARAMETERS = [{ name: "feed", min: 0, max: 9 }];
const spec = NewSession.parse({ parameters: PARAMETERS });
const read = (bytes) => READERS.import({ bytes, session: "s", spec, options: {}, mostRows: 99 });
const styled = (style, value) => ({ xml: `s="${STYLES[style]}"><v>${value}</v>` });
const withCell = (cell, title = "value", options = {}) =>
  workbook(
    [
      {
        rows: [
          ["feed", title],
          [5, cell],
        ],
      },
    ],
    options,
  );

test("the first sheet that is shown is read like the CSV, and the reply names it", async () => {
  const table = (value) => [["Run 7"], [], [null, "Feed", "who", "value"], [null, 5.5, "A", value]];
  const file = workbook([
    { name: "lookup", state: "hidden", rows: table(1) },
    { name: "Monday", rows: table(1.234) },
    { name: "Tuesday", rows: table(3) },
  ]);
  const { reply, stored } = await importInto(server, { parameters: PARAMETERS }, file);
  expect(stored).toMatchObject([{ vector: [5.5], value: 1.234 }]);
  expect(reply.body).toMatchObject({ skipped: ["who"], message: expect.stringMatching("Monday") });
});

test("a cell at fault is named by its row, and nothing is stored", async () => {
  const file = workbook([{ rows: [["feed", "value"], [1, 2], [], [3, "n.d."]] }]);
  const { reply, stored } = await importInto(server, { parameters: PARAMETERS }, file);
  expectProblem(reply, 422, /Row 4.*"n\.d\."/);
  expect(stored).toEqual([]);
});

test.each([
  ["a number shown with fewer digits", styled("twoPlaces", 0.123456789012345), 0.123456789012345],
  ["a number stored as text", "12,5", 12.5],
  ["a formula's result", { xml: "><f>A2*2</f><v>10</v>" }, 10],
  ["an error", { xml: 't="e"><f>1/0</f><v>#DIV/0!</v>' }, null],
  ["text in runs", { xml: 't="inlineStr"><is><r><t>1</t></r><r><t>2</t></r></is>' }, 12],
  ["a percentage", styled("percent", 0.57), 57],
  ["a number with % written after it", styled("quotedPercent", 57), 57],
])("%s is read", (_, cell, value) => {
  expect(read(withCell(cell, "value (%)")).rows).toMatchObject([{ value }]);
});

test.each([
  ["a percentage in a column of no unit", styled("percent", 0.57), /"57%" is a percentage/],
  ["a number that was made a date", styled("date", 45413), /2024-05-01/],
  ["a truth value", { xml: 't="b"><v>1</v>' }, /TRUE/],
  ["a formula that was never worked out", { xml: "><f>A2*2</f><v/>" }, /formula with no result/],
])("%s is refused", (_, cell, cause) => {
  expect(() => read(withCell(cell))).toThrow(cause);
});

test("the 0 that a program stores for a formula is not taken for its result", () => {
  const cell = { xml: "><f>A2*2</f><v>0</v>" };
  const properties = '<calcPr fullCalcOnLoad="1"/>';
  expect(() => read(withCell(cell, "value", { properties }))).toThrow("formula with no result");
  expect(read(withCell(cell)).rows).toMatchObject([{ value: 0 }]);
});

test("a note keeps its marks and line ends, and leaves out a guide to pronunciation", () => {
  const rows = [
    ["feed", "value", "note"],
    [1, 2, "<5 & 沈殿_x000D_\nmore"],
  ];
  const guide = "more</t><rPh><t>チンデン</t></rPh>";
  const edit = (parts) => ({
    ...parts,
    "xl/sharedStrings.xml": parts["xl/sharedStrings.xml"].replace("more</t>", guide),
  });
  expect(read(workbook([{ rows }], { edit })).rows[0].note).toBe("<5 & 沈殿\r\nmore");
});

const withSheet = (change) => {
  const path = "xl/worksheets/sheet1.xml";
  return withCell(1, "value", { edit: (parts) => ({ ...parts, [path]: change(parts[path]) }) });
};

test.each([
  ["cut short", () => withCell(1).subarray(0, 400), "cannot be read"],
  ["with a sheet cut short", () => withSheet((xml) => xml.slice(0, -24)), "cannot be read"],
  ["of the old kind", () => Buffer.from("d0cf11e0a1b11ae1", "hex"), ".xls file"],
  ["that is some other archive", () => workbook([], { edit: () => ({ a: "" }) }), "not an .xlsx"],
  ["with an empty sheet", () => workbook([{ rows: [] }]), "empty"],
])("a workbook %s is refused", (_, file, cause) => {
  expect(() => read(file())).toThrow(cause);
});

test("a workbook that declares too much is refused before it is unzipped", () => {
  const file = withSheet((xml) => xml + Array.from({ length: 20_000 }, (_, i) => Math.sin(i)));
  const SIZE_IN_DIRECTORY = 24;
  file.writeUInt32LE(LIMITS.workbookBytes, file.indexOf("PK\x01\x02") + SIZE_IN_DIRECTORY);
  expect(() => read(file)).toThrow("unzips to more than");
});
