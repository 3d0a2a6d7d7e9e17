import { describe, expect, test } from "vitest";
import { TestSession, useServer } from "../support/server.js";
import { addressOf, button, card, eventually, field, KNOBS, notesOf, useTabs } from "./tabs.js";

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

  const session = new TestSession(server, /sessions\/(\w+)/.exec(page.url())[1]);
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

  test("a slip is taken back, and measuring goes on", async () => {
    const { session, page } = await atBench();
    await type(page, "713", "Enter");
    await button(page, "Take it back").click();
    await button(page, "Retract reading").click();
    await page.getByRole("dialog").waitFor({ state: "detached" });
    const [next] = (await session.ask()).points;
    await bench(page, next.id).waitFor();
    await type(page, "71.3", "Enter");
    await eventually(session.measurements).toMatchObject([
      { value: 713, state: "retracted" },
      { value: 71.3, state: "ok" },
    ]);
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
