import { describe, expect, test } from "vitest";
import { useServer } from "../support/server.js";
import {
  addressOf,
  button,
  card,
  eventually,
  field,
  fillIn,
  KNOBS,
  notesOf,
  sessionOn,
  useTabs,
} from "./tabs.js";

const server = useServer();
const open = useTabs(server);

const bench = (page, point) => card(page, new RegExp(`^Measure point ${point}$`));
const shownSetting = async (scope) =>
  (await scope.locator(".setting strong").allTextContents()).map(Number);

async function type(page, ...entries) {
  for (const entry of entries) {
    await (/^(Tab|Enter)$/.test(entry) ? page.keyboard.press(entry) : page.keyboard.type(entry));
  }
}

test("from an empty server to a finished campaign, with the keyboard alone", async () => {
  const page = await open("");
  await page.getByRole("heading", { name: "No sessions yet" }).waitFor();
  await page.getByRole("link", { name: "New session" }).press("Enter");
  await field(page, "Name").waitFor();
  await type(page, "lamp", "Tab", "As h", "Tab", "5", "Tab");
  await type(page, "current", "Tab", "0,5", "Tab", "3", "Tab", "A", "Enter");
  await button(page, "Measure by hand").waitFor();
  await type(page, "Enter");

  const shown = [];
  for (let point = 1; point <= 5; point++) {
    await bench(page, point).waitFor();
    shown.push(...(await shownSetting(bench(page, point))));
    await type(page, `${point},25`, "Enter");
  }
  await page.getByText("The budget of 5 readings is used up").waitFor();

  const session = sessionOn(page, server);
  expect(await session.read()).toMatchObject({
    name: "lamp",
    goal: "maximize",
    parameters: [{ name: "current", min: 0.5, max: 3, unit: "A" }],
  });
  const measurements = await session.measurements();
  expect(measurements.map(({ value }) => value)).toEqual([1.25, 2.25, 3.25, 4.25, 5.25]);
  measurements.forEach(({ x }, i) => expect(shown[i]).toBeCloseTo(x.current, 2));
});

test("the form puts each objection beside its field, past a blank row", async () => {
  const page = await open("#/new");
  const knob = page.getByRole("group", { name: "Knob 2" });
  await field(knob, "Knob").fill("gap");
  await field(knob, "Min").fill("1,234");
  await field(knob, "Max").fill("9");
  await field(page, "Hard rules").fill("gap <= 8\ngpa >= 2");
  await button(page, "Create session").click();
  await eventually(() => notesOf(field(knob, "Min"))).toContain("is ambiguous");
  expect(await field(knob, "Min").getAttribute("aria-invalid")).toBe("true");

  // The focus has moved to the field at fault.
  await page.keyboard.press("ControlOrMeta+A");
  await type(page, "1", "Enter");
  await eventually(() => notesOf(field(page, "Hard rules"))).toContain('Did you mean "gap"?');
  expect(await notesOf(field(knob, "Min"))).toBe("");
});

test("the form creates every kind of knob, objective and limit", async () => {
  const page = await open("#/new");
  const group = (name) => page.getByRole("group", { name, exact: true });
  await button(page, "Name the objective").click();
  await button(page, "Add an objective").click();
  await fillIn(group("Objective 1"), {
    Objective: "yield",
    Unit: "%",
    "It should be": "maximize",
    Weight: "2",
  });
  await fillIn(group("Objective 2"), { Objective: "pH", "It should be": "target", Target: "7" });
  for (const name of ["Add choices", "Add listed values", /only observed/])
    await button(page, name).click();
  await fillIn(group("Knob 1"), {
    Knob: "angle",
    Min: "0",
    Max: "360",
    Start: "10",
    Scale: "periodic",
  });
  await fillIn(group("Knob 2"), {
    Knob: "room",
    Min: "15",
    Max: "30",
    Start: "20",
    "It is": "context",
  });
  await fillIn(group("Knob 3"), {
    Knob: "solvent",
    Choices: "DMF\n1,4-dioxane",
    Descriptors: "36.7 153\n2,25\t101",
    Start: "DMF",
  });
  await fillIn(group("Knob 4"), {
    Knob: "R",
    Values: "1, 2,2; 4.7",
    Start: "1",
    "It is": "perBatch",
  });
  for (const summary of await page.locator("summary").all()) await summary.click();
  await fillIn(page, {
    "Other outputs": "heat",
    "Safe limits": "heat <= 5",
    "Pause unless": "heat <= 9",
    Batch: "4",
  });
  await fillIn(page, {
    "Noise of one reading": "0.5",
    "When more readings are unlikely to pay": "true",
  });
  await button(page, "Create session").click();
  await button(page, "Measure by hand").waitFor();
  expect(await sessionOn(page, server).read()).toMatchObject({
    objectives: [
      { name: "yield", goal: "maximize", unit: "%", weight: 2 },
      { name: "pH", target: 7 },
    ],
    parameters: [
      { name: "angle", periodic: true },
      { name: "room", context: true },
      {
        choices: ["DMF", "1,4-dioxane"],
        descriptors: { DMF: [36.7, 153], "1,4-dioxane": [2.25, 101] },
      },
      { values: [1, 2.2, 4.7], perBatch: true },
    ],
    ...{ safeConstraints: ["heat <= 5"], pauseUnless: ["heat <= 9"] },
    ...{ batch: 4, noise: 0.5, stopWhen: { settled: true } },
  });
});

describe("at the bench", () => {
  const atBench = async (spec = {}) => {
    const session = await server.create({ parameters: KNOBS, method: { name: "spsa" }, ...spec });
    const page = await open(`${addressOf(session)}?rig=default`);
    await bench(page, 1).waitFor();
    return { session, page };
  };

  test("outputs, notes, applied values and failures are recorded", async () => {
    const { session, page } = await atBench({ outputs: ["impurity"] });
    await type(page, "12 V", "Enter", "0.07", "Enter");
    await eventually(() => notesOf(field(page, "Reading"))).toContain("is not a number");
    await page.getByText("Add a note").click();
    await field(page, "Note").fill("sticky valve");
    await field(page, "feed (kg/s)").fill("6.25");
    await field(page, "Reading").fill("12");
    await button(page, "Record").click();
    await button(bench(page, 2), "The reading failed").click();
    await page.getByText("Point 2 is saved as failed").waitFor();
    expect(await session.measurements()).toMatchObject([
      { value: 12, outputs: { impurity: 0.07 }, note: "sticky valve", x: { feed: 6.25 } },
      { value: null, state: "failed" },
    ]);
  });

  test("a slip is taken back and amended, and the next point goes on waiting", async () => {
    const { session, page } = await atBench({
      objectives: [{ name: "yield", goal: "maximize", unit: "%" }],
    });
    const [first, second] = (await session.ask()).points;
    await type(page, "141", "Enter");
    await button(page, "Take it back").click();
    await card(page, "Amend point 1").waitFor();
    await type(page, "14.1", "Enter");
    await page.getByText("Point 1 is saved as 14.1").waitFor();
    await field(bench(page, second.id), "yield (%)").fill("45%");
    await type(page, "Enter");
    await eventually(session.measurements).toMatchObject([
      { value: 14.1, x: first.x, state: "ok", amendments: [{ value: 141 }] },
      { value: 45, x: second.x, state: "ok" },
    ]);
    await card(page, "Readings").getByText("amended, was 141").waitFor();
  });

  test("an output is left for later, and filled in from the log", async () => {
    const { session, page } = await atBench({ outputs: ["impurity"] });
    await type(page, "12", "Enter", "Enter");
    await button(page, "Amend point 1").click();
    const dialog = page.getByRole("dialog");
    await field(dialog, "impurity").fill("0,07");
    await field(dialog, "Error bar").fill("0.5");
    await button(dialog, "Amend reading").click();
    await card(page, "Readings").getByText("12 ± 0.5").waitFor();
    expect(await session.measurements()).toMatchObject([
      { value: 12, outputs: { impurity: 0.07 } },
    ]);
  });

  test("new conditions replace the point, and go with its reading", async () => {
    const room = { name: "room", context: true, min: 15, max: 30, start: 20 };
    const { session, page } = await atBench({ parameters: [...KNOBS, room], method: undefined });
    await field(card(page, "Have the conditions changed?"), "room").fill("26,5");
    await type(page, "Enter");
    await eventually(async () => (await shownSetting(page.locator(".bench")))[2]).toBe(26.5);
    await field(page, "Reading").fill("3");
    await type(page, "Enter");
    await eventually(session.measurements).toMatchObject([{ value: 3, x: { room: 26.5 } }]);
  });

  test("a point withdrawn meanwhile stays, so its reading goes to the right setting", async () => {
    const { session, page } = await atBench();
    const [first] = (await session.ask()).points;
    await type(page, "4");
    await session.do("changes", { parameters: [{ name: "feed", max: 5 }] });
    await bench(page, 1).getByText("Do not set this point").waitFor();
    await type(page, "2", "Enter");
    await page.getByText("Point 1 is saved as 42").waitFor();
    expect(await session.measurements()).toMatchObject([{ value: 42, x: first.x }]);
    await eventually(async () => (await shownSetting(page.locator(".bench")))[0]).toBeLessThan(
      5.01,
    );
  });
});

test("with several rigs, the person says which one they are at", async () => {
  const session = await server.create({ parameters: KNOBS });
  await session.ask("A");
  const [point] = (await session.ask("B")).points;
  const page = await open(addressOf(session));
  await button(page, "Measure by hand").click();
  await field(page, "Rig").fill("B");
  await type(page, "Enter");
  await bench(page, point.id).waitFor();
  await type(page, "7", "Enter");
  await eventually(session.measurements).toMatchObject([{ point: point.id, rig: "B", value: 7 }]);
});
