import { expect, test } from "vitest";
import { useServer } from "../support/server.js";
import {
  addressOf,
  bowl,
  button,
  card,
  eventually,
  field,
  fillIn,
  KNOBS,
  notesOf,
  savedBy,
  useTabs,
} from "./tabs.js";

const server = useServer();
const open = useTabs(server);

async function underWay(spec = {}) {
  const session = await server.create({ parameters: KNOBS, budget: 40, ...spec });
  await session.run(bowl, { rounds: 3 });
  const page = await open(addressOf(session));
  return { session, page, dialog: page.getByRole("dialog") };
}

test("pause and resume act at once; stop and delete ask first", async () => {
  const { session, page, dialog } = await underWay();
  const status = async () => (await session.read()).status;
  await button(page, "Pause").click();
  await eventually(status).toBe("paused");
  await button(page, "Resume").click();
  await eventually(status).toBe("running");

  for (const action of ["Stop", "Delete"]) {
    await button(page, action).click();
    await dialog.waitFor();
    // A stray Enter lands on Cancel.
    await page.keyboard.press("Enter");
    await dialog.waitFor({ state: "detached" });
  }
  expect(await status()).toBe("running");

  await button(page, "Stop").click();
  await button(dialog, "Stop session").click();
  await eventually(status).toBe("done");
  await button(page, "Delete").click();
  await button(dialog, "Delete session").click();
  await page.waitForURL(/#\/$/);
  expect((await session.get()).status).toBe(404);
});

test("a change sends only what was touched, and is objected to in the right row", async () => {
  const { session, page, dialog } = await underWay();
  await button(page, "Change").click();
  const temperature = dialog.getByRole("group", { name: "temperature" });
  await field(temperature, "Max").fill("");
  await button(dialog, "Apply changes").click();
  await eventually(() => notesOf(field(temperature, "Max"))).toContain("not removed");
  await field(temperature, "Max").fill("60");
  await button(dialog, "Apply changes").click();
  await eventually(() => notesOf(field(temperature, "Max"))).toContain("is above max");

  await field(temperature, "Max").fill("92,5");
  await field(dialog, "Budget").fill("");
  await button(dialog, "Apply changes").click();
  await page.getByText("max of temperature set to 92.5, budget lifted").waitFor();
  expect((await session.read("changes")).changes.map(({ change }) => change)).toEqual([
    { parameters: [{ name: "temperature", max: 92.5 }], budget: null },
  ]);
});

test("a plan grows: choices, values, a knob, batches and limits", async () => {
  const parameters = [
    { name: "solvent", choices: ["DMF", "THF"] },
    { name: "R", values: [1, 2.2] },
  ];
  const { session, page, dialog } = await underWay({ parameters });
  const group = (name) => dialog.getByRole("group", { name, exact: true });
  await button(page, "Change").click();
  await fillIn(group("solvent"), { "Further choices": "water" });
  await fillIn(group("R"), { Values: "1 2.2 4.7" });
  await button(dialog, "Add a knob").click();
  await fillIn(group("New knob 1"), { Knob: "stir", Min: "100", Max: "900", "Until now": "300" });
  for (const summary of await dialog.locator("summary").all()) await summary.click();
  await fillIn(dialog, {
    Batch: "6",
    "Stop at a reading of": "-5",
    "Pause unless": "value <= 1000",
  });
  await button(dialog, "Apply changes").click();
  await page.getByText("stir added, until then 300").waitFor();
  expect(await session.read()).toMatchObject({
    parameters: [{ choices: ["DMF", "THF", "water"] }, { values: [1, 2.2, 4.7] }, { name: "stir" }],
    ...{ batch: 6, stopWhen: { value: -5 }, pauseUnless: ["value <= 1000"] },
  });
  await card(page, "Readings").getByRole("cell", { name: "300" }).first().waitFor();
});

test("after a trip, the page gives the way back in moves that the rig can make", async () => {
  const session = await server.create({
    parameters: [{ ...KNOBS[0], maxMove: 0.2 }],
    pauseUnless: ["value <= 50"],
    method: { name: "spsa" },
  });
  await session.ask();
  await session.tell({ point: 1, value: 60, applied: { feed: 5.75 } });
  const page = await open(addressOf(session));
  await page.getByRole("alert").getByText("value <= 50").waitFor();
  await button(page, "Show the way back").click();
  const cells = page.getByRole("dialog").locator("[data-name^=feed]");
  await cells.first().waitFor();
  const stops = [5.75, ...(await cells.allTextContents()).map(Number)];
  expect(stops.at(-1)).toBe(6.5);
  stops.slice(1).forEach((stop, i) => expect(stop - stops[i]).toBeLessThanOrEqual(0.2));
  await button(page, "The rig is there now").click();
  await eventually(session.read).toMatchObject({
    status: "paused",
    rigs: [{ position: { feed: 6.5 } }],
  });
});

test("a trip on the last reading is shown as a trip", async () => {
  const session = await server.create({
    parameters: KNOBS,
    budget: 1,
    pauseUnless: ["value <= 50"],
  });
  await session.run(() => 60);
  const page = await open(addressOf(session));
  await button(
    page.getByRole("alert").filter({ hasText: "value <= 50" }),
    "Show the way back",
  ).waitFor();
});

test("where moves are limited, resuming asks where the rig stands", async () => {
  const session = await server.create({ parameters: [{ ...KNOBS[0], maxMove: 0.1 }] });
  await session.ask();
  await session.do("changes", { parameters: [{ name: "feed", max: 5 }] });
  const page = await open(addressOf(session));
  await button(page, "Resume").click();
  await field(page, "feed (kg/s)").fill("5");
  await page.keyboard.press("Enter");
  await eventually(session.read).toMatchObject({
    status: "running",
    rigs: [{ position: { feed: 5 } }],
  });
});

test("readings are retracted, imported and exported, and a rig's points withdrawn", async () => {
  const { session, page, dialog } = await underWay();
  await button(page, "Withdraw").click();
  await button(dialog, "Withdraw points").click();
  await eventually(async () => (await session.read()).rigs.flatMap((r) => r.points)).toEqual([]);

  await button(page, "Retract point 2").click();
  await button(dialog, "Retract reading").click();
  await card(page, "Readings").getByText("retracted").waitFor();
  expect((await session.measurements())[1].state).toBe("retracted");

  await button(page, "Import").click();
  const buffer = Buffer.from("\ufefffeed;temperature;yield\n5,5;80;68,25\n", "utf16le");
  await field(dialog, "CSV, Excel or JSON file").setInputFiles({
    name: "a.csv",
    mimeType: "",
    buffer,
  });
  await button(dialog, "Import file").click();
  await dialog.getByRole("alert").waitFor();
  await field(dialog, "Title of the readings' column").fill("yield");
  await button(dialog, "Import file").click();
  await dialog.getByText("Imported 1 row").waitFor();
  await button(dialog, "Close").click();

  expect(await savedBy(page.getByRole("link", { name: "Export" }))).toMatch(/5\.5,80,.*68\.25/);
});
