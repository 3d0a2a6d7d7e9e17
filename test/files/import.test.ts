import { parse } from "csv-parse/sync";
import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { bowl, expectProblem, gap, METHOD_NAMES, OPTIMUM, specFor } from "../support/problems.js";
import { send, utf16 } from "../support/send.js";
import { useServer } from "../support/server.js";

const server = useServer();

const SPEC = {
  parameters: [
    { name: "feed", min: 4, max: 7, unit: "kg/s" },
    { name: "température", min: 70, max: 100, unit: "°C" },
  ],
  outputs: ["impurity"],
  method: { name: "spsa" },
};
const CLEAN = "feed,température,value,impurity\n5.5,80,-68.25,0.07\n6.125,91.5,1234.5,0.1\n";
const GERMAN = CLEAN.replaceAll(",", ";").replaceAll(".", ",");
const ROWS = [
  { x: { feed: 5.5, température: 80 }, value: -68.25, outputs: { impurity: 0.07 } },
  { x: { feed: 6.125, température: 91.5 }, value: 1234.5, outputs: { impurity: 0.1 } },
];
const withHeader = (header) => CLEAN.replace(/.*/, header);

async function imported(body, { spec = SPEC, query = "" } = {}) {
  const session = await server.create(spec);
  const reply = await send(`${server.url}${session.path}/measurements${query}`, body, "text/csv");
  return { session, reply, stored: await session.measurements() };
}

test.each([
  ["clean", CLEAN],
  ["semicolons and decimal commas", GERMAN],
  ["tabs and decimal commas", GERMAN.replaceAll(";", "\t")],
  ["a sep= line", `sep=;\r\n${GERMAN}`],
  ["a byte-order mark", `\ufeff${CLEAN}`],
  ["UTF-16", utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`)],
  ["Windows-1252", Buffer.from(CLEAN, "latin1")],
  ["decomposed accents", CLEAN.normalize("NFD")],
  ["old Mac line ends", CLEAN.replaceAll("\n", "\r")],
  ["title rows", `Run 7; feed, and "value"\n\n[bench 2]\n${CLEAN}`],
  ["empty rows", CLEAN.replaceAll("\n", "\n,,,\n\n")],
  ["other letter case, and spaces", withHeader(" FEED , Température,Value ,IMPURITY")],
  ["units in the header", withHeader("feed (kg/s),température [degC],value (%),impurity / ppm")],
  ["quotes throughout", CLEAN.replaceAll(/[^,\n]+/g, '"$&"')],
  ["thousands marks", GERMAN.replace("1234", "1.234")],
  ["a repeated header", CLEAN.replace("6.125", "feed,température,value,impurity\n6.125")],
  [
    "other and extra columns",
    'value,who,impurity,température,,feed\n-68.25,"Ng, A",0.07,80,,5.5\n1234.5,,0.1,91.5,,6.125',
  ],
  ["JSON", JSON.stringify({ measurements: ROWS })],
  ["a bare JSON list in UTF-16", utf16(`\ufeff${JSON.stringify(ROWS)}`)],
  ["JSON encoded twice", JSON.stringify(JSON.stringify(ROWS))],
])("%s gives the same as its clean twin", async (_, body) => {
  const { reply, stored } = await imported(body);
  expect(reply.body).toMatchObject({ imported: 2, outside: 0, failed: 0 });
  expect(stored).toMatchObject(ROWS.map((row) => ({ ...row, state: "imported" })));
});

test.each([
  ["one line", CLEAN.replaceAll("\n", ""), "--data-binary"],
  ["no rows", "feed,température,value\n", "no rows"],
  ["nothing", "", "empty"],
  ["a workbook", "PK\x03\x04\0\0\n", "workbook"],
  ["a column missing", withHeader("feed,temp,value,impurity"), 'no column "température"'],
  ["a column twice", withHeader("feed,température,value,feed"), 'two columns for "feed"'],
  ["other units", withHeader("feed (g/s),température,value,impurity"), /g\/s.*kg\/s/],
  ["another scale of heat", withHeader("feed,température (K),value,impurity"), /K.*°C/],
  ["a word for a number", `${CLEAN}5,warm,1,1\n`, /Row 4.*température.*"warm"/],
  ["an empty value", `${CLEAN}\n5,80,,1\n`, /Row 5.*value.*empty/],
  ["a setting that is NaN", `${CLEAN}NaN,80,1,1\n`, /Row 4.*feed/],
  ["bare decimal commas", `${CLEAN}5,5,80,1,1\n`, /Row 4.*more cells/],
  ["an ambiguous number", `${CLEAN}5,80,"1,234",1\n`, /Row 4.*ambiguous.*decimal=/],
  ["a stray point among commas", `${GERMAN}5;80;1.234;1\n`, /Row 4.*ambiguous/],
  ["an open quote", `${CLEAN}5,80,"1,1\n`, "Row 4"],
  ["a JSON row short of a knob", JSON.stringify([ROWS[0], { x: { feed: 5 }, value: 1 }]), "[1].x"],
  ["a JSON row with no value", JSON.stringify([ROWS[0], { x: ROWS[1].x }]), "[1].value"],
  ["a short vector", JSON.stringify([{ vector: [5], value: 1 }]), "[0].vector"],
])("a file with %s is refused whole, naming the cause", async (_, body, cause) => {
  const { reply, stored } = await imported(body);
  expectProblem(reply, 422, cause);
  expect(stored).toEqual([]);
});

test.each([
  ["s", "min"],
  ["mW", "MW"],
  ["bar", "psi"],
  ["deg", "rad"],
  ["mm", "in"],
  ["mL/min", "L/h"],
  ["W", "dBm"],
  ["Hz", "rpm"],
  ["sccm", "slm"],
  ["m/s", "m"],
  ["mm", "mM"],
  ["ms", "mS"],
])("a knob in %s takes no column in %s", async (unit, other) => {
  const spec = { ...SPEC, parameters: [{ name: "t", unit }] };
  expectProblem((await imported(`t (${other}),value\n1,2\n`, { spec })).reply, 422, other);
});

test.each([
  ["mL/min", "ml / minute"],
  ["mA", "milliamps"],
  ["µm", "um"],
  ["°C", "deg C"],
  ["kV", "KV"],
  ["cm^3", "cm³"],
  ["sccm", "SCCM"],
])("a knob in %s takes a column in %s", async (unit, other) => {
  const spec = { ...SPEC, parameters: [{ name: "t", unit }] };
  expect((await imported(`t (${other}),value\n1,2\n`, { spec })).stored).toHaveLength(1);
});

test.each(["#N/A", "#NV", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#WERT!", "Err:502"])(
  "a spreadsheet's %s is a failed reading",
  async (cell) => {
    const { stored } = await imported(`${CLEAN}5,80,${cell},1\n`);
    expect(stored[2]).toMatchObject({ value: null, state: "failed" });
  },
);

test("the query names the readings' column, and settles the decimal mark", async () => {
  const body = "feed;température;yield\n5;80;1,234\n";
  for (const [decimal, value] of [
    ["comma", 1.234],
    ["point", 1234],
  ]) {
    const { reply, stored } = await imported(body, { query: `?value=yield&decimal=${decimal}` });
    expect(stored).toMatchObject([{ value }]);
    expect(reply.body.message).toMatch("output missing");
  }
});

test("NaN and overloads import as failed, and `applied` as the setting", async () => {
  const { reply, stored } = await imported(`${CLEAN}5,80,NaN,1\n5,80,9.9E+37,1\n`);
  expect(reply.body).toMatchObject({ imported: 4, failed: 2 });
  expect(stored.slice(2)).toMatchObject(Array(2).fill({ state: "failed", value: null }));
  const applied = await imported(JSON.stringify({ ...ROWS[0], applied: { feed: 6 } }));
  expect(applied.stored).toMatchObject([{ vector: [6, 80] }]);
});

test.each(METHOD_NAMES)("%s takes old data between the halves of a pair", async (method) => {
  const session = await server.create(specFor(method, { budget: 10 }));
  const [first] = (await session.ask()).points;
  const before = await session.tell({ point: 1, value: bowl(first.vector) });
  const random = new Random(1);
  const vectors = Array.from({ length: 40 }, () => [8, 6, 10].map((n) => n * random.uniform()));
  const measurements = [...vectors, [12, 0, 0]].map((vector) => ({ vector, value: bowl(vector) }));
  const reply = await session.do("measurements", { measurements });
  const after = await session.ask();

  expect(reply).toMatchObject({ imported: 41, learnt: method === "auto" });
  expect(reply.outside).toBe(["allocation", "discrete"].includes(method) ? 41 : 1);
  expect(after).toMatchObject({ used: 1, points: before.points });
  if (reply.learnt) expect(gap(after.estimate.vector, OPTIMUM)).toBeLessThan(0.5);
  else expect([reply.message, after]).toEqual([expect.stringMatching("only stores"), before]);
  const { point } = (await session.measurements()).at(-1);
  expectProblem(await session.post("tell", { point, value: 1 }), 409, "imported");
  expect((await session.run(bowl)).used).toBe(10);
});

describe("the export", () => {
  const names = ["=1+1", "value", "a, b", "T (K)", "t", "T"];
  const spec = {
    parameters: names.map((name) => ({ name, min: -2000, max: -1 })),
    outputs: ["state"],
    method: { name: "spsa" },
  };
  const notes = ["=cmd|' /C calc'!A0", "<b>°</b>", 'two\r\n"lines"; ', "'quoted", "-5", "@x\0"];

  async function exported() {
    const session = await server.create({ ...spec, budget: notes.length });
    await session.run((_, { id }) => ({
      ...(id === 2 ? { failed: true } : { value: -1.234 * id }),
      outputs: { state: id === 3 ? null : 1e-7 },
      note: notes[id - 1],
    }));
    await session.do("measurements/4/retract");
    return { session, csv: (await session.get("measurements.csv")).text };
  }

  test("keeps formulas as text and negative numbers as numbers", async () => {
    const { csv } = await exported();
    const [header, first, second] = parse(csv, { bom: true });
    expect(csv[0]).toBe("\ufeff");
    expect(header).toContain("'=1+1");
    expect(first.slice(-3)).toEqual(["-1.234", "1e-7", `'${notes[0]}`]);
    expect(second.slice(-3)).toEqual(["", "1e-7", notes[1]]);
  });

  test("imports again unchanged, as CSV or as JSON", async () => {
    const { session, csv } = await exported();
    const expected = (await session.measurements()).map(
      ({ vector, value, outputs, note, state }) => ({
        ...{ vector, value, outputs, note },
        state: state === "ok" ? "imported" : state,
      }),
    );
    for (const body of [csv, (await session.get("measurements")).text]) {
      expect((await imported(body, { spec })).stored).toMatchObject(expected);
    }
  });

  test("streams a log of many pages whole", async () => {
    const values = Array.from({ length: 1234 }, (_, i) => i);
    const { session } = await imported(`feed,température,value\n5,80,${values.join("\n5,80,")}`);
    const { text, headers } = await session.get("measurements.csv");
    expect(headers["transfer-encoding"]).toBe("chunked");
    expect(parse(text, { bom: true, columns: true }).map(({ value }) => +value)).toEqual(values);
  });
});

test.each([
  ["?value=Out%20(mV)", "t,Out (mV)\n1,200", /mV.*"signal" is in V/],
  ["", "t,signal,stderr (%)\n1,200,3", /stderr.*is in %/],
])("a column in another unit is refused, however it is named: %j", async (query, text, detail) => {
  const objectives = [{ name: "signal", goal: "maximize", ...(query && { unit: "V" }) }];
  const spec = { parameters: [{ name: "t" }], objectives, method: { name: "spsa" } };
  expectProblem((await imported(text, { spec, query })).reply, 422, detail);
});
