import { expect, test } from "vitest";
import { readPaste } from "../../src/dashboard/sheet/paste.js";
import { useServer } from "../support/server.js";
import { chart, kindsAt } from "./charts.js";
import {
  addressOf,
  button,
  card,
  eventually,
  field,
  fillIn,
  KNOBS,
  savedBy,
  sessionOn,
  useTabs,
} from "./tabs.js";

const server = useServer();
const open = useTabs(server);
const WITH_CLIPBOARD = { permissions: ["clipboard-read", "clipboard-write"] };

const SOLVENTS = { DMF: 0, THF: 12, toluene: -20 };
const LIGANDS = { PPh3: 0, XPhos: 25, dppf: 10 };
const yieldAt = ({ solvent, ligand, temp }) =>
  Number((50 + SOLVENTS[solvent] + LIGANDS[ligand] - ((temp - 80) / 12) ** 2).toFixed(2));

const sheet = (page) => card(page, "Bench sheet");
const box = (page, label, id) => field(sheet(page), `${label} of point ${id}`);

/** The sheet's rows, as a person reads them. */
async function wellsOn(page, count) {
  await sheet(page).getByText(`0 of ${count} recorded`).waitFor();
  const rows = await sheet(page)
    .locator("tbody tr")
    .evaluateAll((all) => all.map(({ cells }) => [...cells].map(({ textContent }) => textContent)));
  return rows.map(([id, temp, solvent, ligand]) => ({ id, temp: Number(temp), solvent, ligand }));
}

async function paste(target, text) {
  await target.page().evaluate((copied) => navigator.clipboard.writeText(copied), text);
  await target.press("ControlOrMeta+V");
}

test("a plate campaign with choices runs wholly through the page", async () => {
  const page = await open("#/new", WITH_CLIPBOARD);
  const group = (name) => page.getByRole("group", { name });
  await button(page, "Name the objective").click();
  await fillIn(group("Objective 1"), { Objective: "yield", Unit: "%", "It should be": "maximize" });
  await fillIn(group("Knob 1"), { Knob: "temp", Min: "40", Max: "110", Start: "50", Step: "1" });
  for (const [i, [name, levels]] of Object.entries({
    solvent: SOLVENTS,
    ligand: LIGANDS,
  }).entries()) {
    await button(page, "Add choices").click();
    await fillIn(group(`Knob ${i + 3}`), { Knob: name, Choices: Object.keys(levels).join("\n") });
  }
  for (const summary of await page.locator("summary").all()) await summary.click();
  await fillIn(page, { "Hard rules": 'temp <= 66 if solvent == "THF"', "Other outputs": "purity" });
  await fillIn(page, { Budget: "48", Batch: "12", Seed: "1" });
  await button(page, "Create session").click();
  await button(page, "Measure by hand").click();
  const session = sessionOn(page, server);

  // The first plate is typed from the bottom up, in two sittings, with one slip.
  const first = await wellsOn(page, 12);
  for (const well of first.slice(6).reverse())
    await box(page, "yield (%)", well.id).fill(`${yieldAt(well)}`);
  await box(page, "yield (%)", first[11].id).fill("4100");
  await button(page, "Record 6 readings").click();
  await sheet(page).getByText("6 of 12 recorded").waitFor();
  await box(page, "yield (%)", first[0].id).fill(`${yieldAt(first[0])}`.replace(".", ","));
  await page.reload();
  await sheet(page).getByText("6 of 12 recorded").waitFor();
  await box(page, "yield (%)", first[11].id).fill(`${yieldAt(first[11])}`);
  await box(page, "yield (%)", first[1].id).focus();
  for (const well of first.slice(1, 6)) await page.keyboard.type(`${yieldAt(well)}%\n`);
  await button(page, "Record 6 and amend 1").click();
  await sheet(page).getByText("12 of 12 recorded").waitFor();

  // Its purities come later, as a column.
  await paste(box(page, "purity", first[0].id), first.map(({ id }) => `9${id}`).join("\r\n"));
  await button(page, "Amend 12 readings").click();
  await button(page, "Next batch").click();

  // The second is pasted as a block with titles. A bad cell is named, and nothing typed is lost.
  const second = await wellsOn(page, 12);
  const block = second.map((well, i) => `99\t${i === 3 ? "n/d?" : yieldAt(well)}`);
  await paste(box(page, "yield (%)", second[0].id), ["Purity\tYield", ...block].join("\n"));
  await button(page, "Record 12 readings").click();
  await eventually(() => box(page, "yield (%)", second[3].id).getAttribute("aria-invalid")).toBe(
    "true",
  );
  await box(page, "yield (%)", second[3].id).fill("failed");
  await button(page, "Record 12 readings").click();
  await button(page, "Next batch").click();

  // The last two go out as a worksheet, and come back in another order: pasted, and as a file.
  const filledIn = async (separator) => {
    const wells = await wellsOn(page, 12);
    const saved = await savedBy(page.getByRole("link", { name: "Save worksheet" }));
    const [titles, ...rows] = saved
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const [point, value] = [/^point/, /^yield/].map((title) =>
      titles.findIndex((one) => title.test(one)),
    );
    const filled = rows.map((row) =>
      row.with(value, yieldAt(wells.find(({ id }) => id === row[point]))),
    );
    return [titles, ...filled.reverse()].map((row) => row.join(separator)).join("\n");
  };
  await paste(sheet(page).getByRole("textbox").first(), await filledIn("\t"));
  await button(page, "Record worksheet").click();
  await button(page, "Next batch").click();
  const buffer = Buffer.from(await filledIn(";"));
  await sheet(page)
    .locator("[type=file]")
    .setInputFiles({ name: "plate.csv", mimeType: "", buffer });
  await card(page, "Did it work?").waitFor();

  const log = await session.measurements();
  expect(log).toHaveLength(48);
  for (const { point, x, value, outputs } of log) {
    expect(value).toBe(String(point) === second[3].id ? null : yieldAt(x));
    if (point <= 12) expect(outputs.purity).toBe(Number(`9${point}`));
  }
  const answer = await card(page, "Setting to use now").locator("strong").allTextContents();
  expect(answer.slice(1)).toEqual(["THF", "XPhos"]);

  const map = chart(page, "The points measured, by temp and solvent");
  expect(await kindsAt(map, [70, "THF"])).toContain("forbidden");
  expect(await kindsAt(map, [70, "DMF"])).not.toContain("forbidden");
  await page.getByRole("link", { name: "Why this setting" }).click();
  const ranking = page.getByRole("figure", { name: "Ranking of ligand" }).getByRole("listitem");
  await eventually(() => ranking.allTextContents()).toEqual(
    [/^XPhos/, /^dppf/, /^PPh3/].map((name) => expect.stringMatching(name)),
  );
});

test("results that are imported for waiting points lead to the bench sheet", async () => {
  const session = await server.create({ parameters: KNOBS, batch: 4, method: { name: "spsa" } });
  const { points } = await session.ask();
  const page = await open(addressOf(session));
  await button(page, "Import").click();
  const rows = points.map(({ vector }) => `${vector.join()},5`);
  const buffer = Buffer.from(["feed,temperature,value", ...rows].join("\n"));
  await field(page, "CSV, Excel or JSON file").setInputFiles({
    name: "a.csv",
    mimeType: "",
    buffer,
  });
  await button(page, "Import file").click();
  await page.getByText("An import answers no waiting point").getByRole("link").click();
  await sheet(page).getByText("0 of 4 recorded").waitFor();

  await page.emulateMedia({ media: "print" });
  expect(await page.getByRole("region").count()).toBe(1);
  expect(await sheet(page).getByRole("row").count()).toBe(5);
  expect(await page.getByRole("button").count()).toBe(0);
});

test("a sheet is the batch, whatever else is in the log and however short the budget", async () => {
  const spec = { parameters: KNOBS, batch: 6, budget: 10, method: { name: "spsa" } };
  const session = await server.create(spec);
  await session.run(() => 1, { rounds: 1 });
  await session.tell({ point: 8, value: 88 });
  await session.do("measurements", `feed,temperature,value${"\n5,80,3".repeat(9)}`);
  const page = await open(`${addressOf(session)}?rig=default`);
  await sheet(page).getByText("1 of 4 recorded").waitFor();
  expect(await sheet(page).locator("td.value").allTextContents()).toEqual(["7", "8", "9", "10"]);
  expect(await box(page, "Reading", 8).inputValue()).toBe("88");
});

test("what was typed for a batch that is then withdrawn can still be recorded", async () => {
  const session = await server.create({ parameters: KNOBS, batch: 4, method: { name: "spsa" } });
  const { points } = await session.ask();
  const page = await open(`${addressOf(session)}?rig=default`);
  await box(page, "Reading", 3).fill("7,5");
  await session.do("changes", { parameters: [{ name: "feed", max: 5 }] });
  await page.reload();
  await sheet(page).getByText("point 3: 7,5").waitFor();
  await button(page, "Record these").click();
  await eventually(session.measurements).toMatchObject([{ value: 7.5, x: points[2].x }]);
  await sheet(page).getByText("never recorded").waitFor({ state: "detached" });
});

const BOXES = [
  { name: "value", label: "yield (%)" },
  { name: "outputs.cost", label: "cost" },
];

test.each([
  ["3,5\r\n", { kind: "text" }],
  [
    "1\n\n3\n",
    {
      drafts: [
        [7, "value", "1"],
        [9, "value", "3"],
      ],
    },
  ],
  ["\n2", { drafts: [[8, "value", "2"]] }],
  ["\t2", { drafts: [[7, "outputs.cost", "2"]] }],
  [
    "cost\n2\n\n4",
    {
      drafts: [
        [7, "outputs.cost", "2"],
        [9, "outputs.cost", "4"],
      ],
    },
  ],
  ["1\n2\n3\n4", { kind: "misfit" }],
  ["DMF\t80\t55", { kind: "misfit" }],
  ["yield\tPoint\n5\t8", { kind: "worksheet", rows: 1 }],
])("pasting %j gives %j", (text, outcome) => {
  expect(readPaste(text, [7, 8, 9], BOXES)).toMatchObject(outcome);
});
