import { describe, expect, test } from "vitest";
import { expectProblem, ids } from "../support/problems.js";
import { utf16 } from "../support/send.js";
import { useServer } from "../support/server.js";
import { csvOf, rowsOf, upload, workbook } from "./support.js";

const server = useServer();

const PLATE = {
  goal: "maximize",
  parameters: [
    { name: "solvent", choices: ["DMF", "1,4-dioxane", "=X", "None"] },
    { name: "temp", min: 20, max: 120, unit: "°C" },
    { name: "equiv", values: [1, 1.125, 2] },
  ],
  outputs: ["purity"],
  batch: 4,
};
const VALUES = [12.5, 1.234, 70, -3];

/** A session with four waiting points, and its worksheet as it came and as filled in. */
async function plate(more = {}) {
  const session = await server.create({ ...PLATE, ...more });
  const { points } = await session.ask();
  const blank = rowsOf((await session.get("points.csv")).text);
  const filled = blank.map((row, i) => ({ ...row, value: VALUES[i] }));
  const tell = (rows) => upload(session, "tell", Array.isArray(rows) ? csvOf(rows) : rows);
  return { session, points, blank, filled, tell };
}

const edited = (rows, i, cells) => rows.with(i, { ...rows[i], ...cells });
const without = (rows, title) => rows.map(({ [title]: _, ...rest }) => rest);
const mapCells = (rows, change) =>
  rows.map((row) =>
    Object.fromEntries(Object.entries(row).map(([k, c]) => [k, change(`${c}`, k)])),
  );
const isNumeric = (cell) => /^-?[\d.]+$/.test(cell);

test("it holds the waiting points, and fetching it hands out none", async () => {
  const fresh = await server.create(PLATE);
  expect(rowsOf((await fresh.get("points.csv")).text)).toEqual([]);
  expect((await fresh.read()).rigs.flatMap(({ points }) => points)).toEqual([]);

  const { session, points, blank } = await plate();
  expect(blank).toEqual(
    points.map(({ id, x }) => ({
      ...{ point: `${id}`, solvent: x.solvent.replace("=", "'="), temp: `${x.temp}` },
      ...{ equiv: `${x.equiv}`, value: "", purity: "", stderr: "", failed: "", note: "" },
      session: `id-${session.id}`,
    })),
  );
});

test.each([
  ["as it came", csvOf],
  ["sorted", (rows) => csvOf(rows.toReversed())],
  ["with its ids and readings alone", (rows) => csvOf(rows, { columns: ["value", "point"] })],
  ["under a title", (rows) => `Plate 3\r\n\r\n${csvOf(rows)}`],
  ["as Unicode text", (rows) => utf16(`\ufeff${csvOf(rows, { delimiter: "\t" })}`)],
  [
    "in German",
    (rows) =>
      csvOf(
        mapCells(rows, (c) => (isNumeric(c) ? c.replace(".", ",") : c)),
        { delimiter: ";" },
      ),
  ],
  [
    "with ten digits",
    (rows) => csvOf(mapCells(rows, (c) => (isNumeric(c) ? Number(c).toPrecision(10) * 1 : c))),
  ],
  [
    "by pandas",
    (rows) =>
      csvOf(mapCells(rows, (c, title) => (title === "point" ? `${c}.0` : c.replace("None", "")))),
  ],
  [
    "by R",
    (rows) =>
      csvOf(
        mapCells(rows, (cell) => cell || "NA"),
        { quoted: true },
      ),
  ],
  [
    "as a workbook",
    (rows) => {
      const cells = rows.map((row) =>
        Object.values(row).map((c) => (isNumeric(c) ? +c : c || null)),
      );
      return workbook([{ rows: [Object.keys(rows[0]), ...cells] }]);
    },
  ],
])("saved %s, it tells each point its reading, and gets the next batch", async (_, save) => {
  const { session, points, filled, tell } = await plate();
  const { body } = await tell(save(filled));
  expect(body).toMatchObject({ used: 4, message: "Told 4 new readings." });
  expect(ids(body)).toEqual([5, 6, 7, 8]);
  const stored = await session.measurements();
  expect(stored).toMatchObject(points.map(({ id, x }, i) => ({ point: id, x, value: VALUES[i] })));
  expect(stored.filter(({ applied }) => applied)).toEqual([]);
});

test("rows left blank go on waiting, and the sheet may come again with more", async () => {
  const { session, blank, filled, tell } = await plate();
  expect(ids((await tell(blank.with(2, filled[2]))).body)).toEqual([1, 2, 4]);
  expect(rowsOf((await session.get("points.csv")).text)).toEqual(blank.toSpliced(2, 1));
  expect((await tell(filled)).body).toMatchObject({ used: 4, message: "Told 3 new readings." });
  const again = (await tell(filled)).body;
  expect([again.used, ids(again), again.message]).toEqual([
    4,
    [5, 6, 7, 8],
    "Told 0 new readings.",
  ]);
});

test("failures, error bars and notes are told, and a formula's error waits", async () => {
  const { session, blank, tell } = await plate();
  const cells = [
    { value: 5, stderr: 0.5, purity: 0.9, note: "cloudy" },
    { failed: "x" },
    { value: "NaN" },
    { value: "#DIV/0!", purity: "#N/A" },
  ];
  const { body } = await tell(blank.map((row, i) => ({ ...row, ...cells[i], well: `A${i}` })));
  expect([ids(body), body.skipped]).toEqual([[4], ["well"]]);
  expect(body.message).toMatch(/Failed: row 3, row 4\..*blank, in row 5/);
  expect(await session.measurements()).toMatchObject([
    { value: 5, stderr: 0.5, outputs: { purity: 0.9 }, note: "cloudy" },
    { state: "failed" },
    { state: "failed" },
  ]);
});

test("an edited setting counts as applied, and an edited context as context", async () => {
  const room = { name: "room", context: true, min: 15, max: 30, start: 21 };
  const { session, points, filled, tell } = await plate({
    parameters: [...PLATE.parameters, room],
  });
  const solvent = points[1].x.solvent === "DMF" ? "None" : "DMF";
  const rows = edited(filled, 1, { solvent, temp: "125 °C", room: 24 });
  expect((await tell(rows)).body.message).toMatch("edited in row 3.");
  const [first, second] = await session.measurements();
  expect([first.applied, second.applied]).toEqual([undefined, { solvent, temp: 125 }]);
  expect(second.x).toEqual({ ...points[1].x, solvent, temp: 125, room: 24 });
  expect((await tell(rows)).status).toBe(200);
});

test("cells that come late amend their readings, and withdraw nothing", async () => {
  const { session, filled, tell } = await plate();
  const next = (await tell(filled)).body.points;
  const late = filled.map((row, i) => ({ ...row, purity: i / 10, note: "by HPLC" }));
  const { body } = await tell(late);
  expect(body).toMatchObject({
    used: 4,
    points: next,
    message: expect.stringMatching("4 earlier"),
  });
  await session.do("measurements/2/amend", { value: 99, outputs: { purity: null } });
  expect((await tell(late)).body.message).toBe("Told 0 new readings.");
  expect(await session.measurements()).toMatchObject([
    { value: 12.5, outputs: { purity: 0 }, note: "by HPLC", amendments: [{ value: 12.5 }] },
    { value: 99, outputs: { purity: null } },
    { outputs: { purity: 0.2 } },
    { outputs: { purity: 0.3 } },
  ]);
});

test("objectives have columns of their own, and one may come late", async () => {
  const objectives = [
    { name: "yield", goal: "maximize", unit: "%" },
    { name: "cost", goal: "minimize" },
  ];
  const { session, blank, tell } = await plate({ goal: undefined, objectives });
  expect(Object.keys(blank[0]).slice(4, 7)).toEqual(["yield", "cost", "purity"]);
  await tell(edited(blank, 0, { cost: 2 }));
  expectProblem(await tell(edited(blank, 0, { failed: "yes" })), 409, "Row 2");
  await tell(edited(blank, 0, { cost: 2, yield: "45%" }));
  const [stored] = await session.measurements();
  expect(stored).toMatchObject({ state: "ok", value: 45, outputs: { yield: 45, cost: 2 } });
});

test("each rig has its rows, and ?decimal=comma comes back as it went", async () => {
  const { session } = await plate();
  const { points } = await session.ask("east");
  const all = rowsOf((await session.get("points.csv")).text);
  expect(all.map(({ rig }) => rig)).toEqual([
    ...Array(4).fill("default"),
    ...Array(4).fill("east"),
  ]);
  const { text } = await session.get("points.csv?rig=east&decimal=comma");
  const { body } = await upload(session, "tell", text.replaceAll(";;;;;;", ";1,5;;;;;"));
  expect(body.message).toBe("Told 4 new readings.");
  const expected = points.map(({ x }) => ({ x, value: 1.5, rig: "east" }));
  expect(await session.measurements()).toMatchObject(expected);
  expectProblem(await session.get("points.csv?rig=East"), 404, '"east"');
});

describe("a sheet is refused whole, with the row,", () => {
  async function expectRefusal({ session, tell }, rows, status, cause) {
    const before = await session.measurements();
    expectProblem(await tell(rows), status, cause);
    expect(await session.measurements()).toEqual(before);
  }

  test("if it is another session's, though the points are the same", async () => {
    await expectRefusal(await plate(), (await plate()).filled, 409, /Row 2.*another session/);
  });

  test("if it is another session's, and has lost the column that says so", async () => {
    const { filled } = await plate({ seed: 2 });
    await expectRefusal(await plate(), without(filled, "session"), 409, /Row \d.*not the setting/);
  });

  test("if it is an older batch's, filled with the new readings", async () => {
    const own = await plate();
    await own.tell(own.filled);
    await expectRefusal(own, edited(own.filled, 1, { value: 8 }), 409, /Row 3.*points\.csv/);
    await expectRefusal(own, edited(own.filled, 1, { temp: 21.5 }), 409, /Row 3.*"temp"/);
  });

  test("if its points were withdrawn; an import then takes the rows that the log lacks", async () => {
    const own = await plate();
    await own.tell(own.filled.slice(0, 1));
    await own.session.do("changes", { parameters: [{ name: "temp", min: 200, max: 220 }] });
    await expectRefusal(own, own.filled, 409, /Row 3.*withdrawn.*import/);
    await upload(own.session, "measurements", csvOf(own.filled.with(3, own.blank[3])));
    expect((await own.session.measurements()).map(({ value }) => value)).toEqual(
      VALUES.slice(0, 3),
    );
  });

  test("and that import still moves the rig and trips a pause limit", async () => {
    const own = await plate({
      parameters: [{ name: "temp", min: 0, max: 100, start: 50, maxMove: 1 }],
      pauseUnless: ["value >= 0"],
    });
    await own.tell(own.filled.slice(0, 1));
    await own.session.do("changes", { parameters: [{ name: "temp", maxMove: 0.001 }] });
    await expectRefusal(own, own.filled, 409, /withdrawn/);
    await upload(own.session, "measurements", csvOf(own.filled));
    const { pausedBy, reason, rigs } = await own.session.read();
    expect([pausedBy, reason]).toEqual(["limit", expect.stringMatching("point 4 broke")]);
    expect(rigs[0].position).toEqual(own.points[3].x);
  });

  test.each([
    ["a point twice", (rows) => edited(rows, 3, { point: 1 }), 409, /Row 5.*row 2/],
    ["an unknown point", (rows) => edited(rows, 3, { point: 77 }), 409, /Row 5.*77/],
    ["a reading with no point", (rows) => edited(rows, 3, { point: "" }), 422, /Row 5.*point/],
    ["a word for a reading", (rows) => edited(rows, 3, { value: "trace" }), 422, /Row 5.*trace/],
    ["an output alone", (rows) => edited(rows, 3, { value: "", purity: 1 }), 422, /Row 5.*empty/],
    ["a misspelt choice", (rows) => edited(rows, 3, { solvent: "DFM" }), 422, /Row 5.*"DMF"/],
    [
      "an empty cell below an edit",
      (rows) => edited(edited(rows, 2, { temp: 33 }), 3, { temp: "" }),
      422,
      /Row 5.*"temp" is empty/,
    ],
    [
      "a setting whose point was taken for a thousands mark",
      (rows) => mapCells(rows, (cell, title) => (title === "temp" ? cell.replace(".", "") : cell)),
      422,
      /Row \d.*decimal=comma/,
    ],
    ["no column of points", (rows) => without(rows, "point"), 422, /no column "point"/],
  ])("for %s", async (_, spoil, status, cause) => {
    const own = await plate();
    await expectRefusal(own, spoil(own.filled), status, cause);
  });
});
