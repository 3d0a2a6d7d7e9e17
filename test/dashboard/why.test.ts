import { beforeAll, describe, expect, test } from "vitest";
import { range } from "../../src/maths/vector.js";
import { useServer } from "../support/server.js";
import { chart, drag, kindsAt, numbersIn, paintAt, pixelOf, tipAt } from "./charts.js";
import { addressOf, button, card, eventually, field, KNOBS, useTabs } from "./tabs.js";

const server = useServer();
const open = useTabs(server);

/** Repeatable, and with a standard deviation of about 1. */
const noise = (i) => 1.4 * Math.sin(1000 * i * i);
const figures = async (scope) =>
  (await scope.locator(".figures strong").allTextContents()).map(Number);

describe("on a known surface", () => {
  const truth = (feed, temperature) => 80 - 8 * (feed - 5) ** 2 - ((temperature - 88) / 4) ** 2;
  let session;
  beforeAll(async () => {
    session = await server.create({
      ...{ goal: "maximize", parameters: KNOBS, budget: 16 },
      constraints: ["temperature + 10*feed <= 155"],
    });
    const grid = range(49).map((i) => [4 + (i % 7) / 2, 70 + 5 * Math.floor(i / 7)]);
    const measurements = grid.map((vector, i) => ({
      vector,
      value: truth(...vector) + 0.2 * noise(i),
    }));
    await session.do("measurements", { measurements });
    await session.run((x, { id }) => truth(...x) + 0.2 * noise(id));
  });

  test("each knob's curve, its tolerance and the check of the model are right", async () => {
    const page = await open(`${addressOf(session)}?tab=why`);
    const curve = chart(page, "The expected reading along feed");
    for (const feed of [4.2, 5.6, 6.4]) {
      const [value, , at] = numbersIn(await tipAt(curve, [feed, truth(feed, 88)]));
      expect(Math.abs(at - feed)).toBeLessThan(0.15);
      expect(Math.abs(value - truth(at, 88))).toBeLessThan(1);
      expect(await kindsAt(curve, [at, value])).toContain("line");
    }
    expect(await kindsAt(curve, [6.9, 75])).toContain("forbidden");

    // A tenth of the gain of 28.6 is lost 0.6 to either side of the peak.
    const [low, high] = numbersIn(await page.getByText("May stray").first().textContent());
    expect(Math.abs(low - 4.4) + Math.abs(high - 5.6)).toBeLessThan(0.2);
    expect(await kindsAt(curve, [4.7, 70])).toContain("tolerance");
    expect(await kindsAt(curve, [4.2, 70])).not.toContain("tolerance");

    await page.getByText("The model can be trusted").waitFor();
    const check = chart(page, "Each reading as predicted");
    const [measured, predicted] = numbersIn(await tipAt(check, [truth(7, 70), truth(7, 70)]));
    expect(measured).toBeCloseTo(truth(7, 70), 0);
    expect(Math.abs(predicted - measured)).toBeLessThan(2);
  });

  test("the map has the surface's values and colours, also when zoomed", async () => {
    const page = await open(`${addressOf(session)}?tab=why`);
    const map = chart(page, "The expected reading, by feed and temperature");
    const shades = await page
      .locator(".colour-scale")
      .first()
      .waitFor()
      .then(() =>
        page
          .locator(".colour-scale rect")
          .evaluateAll((all) => all.map((one) => one.getAttribute("fill"))),
      );
    const steps = [];
    for (const place of [
      [6.75, 72.5],
      [6.25, 77.5],
      [4.25, 82.5],
    ]) {
      const [value, , feed, temperature] = numbersIn(await tipAt(map, place));
      expect(Math.abs(feed - place[0]) + Math.abs(temperature - place[1]) / 10).toBeLessThan(0.1);
      expect(Math.abs(value - truth(feed, temperature))).toBeLessThan(1);
      steps.push(shades.indexOf((await paintAt(map, place)).colour));
    }
    expect(0 <= steps[0] && steps[0] < steps[1] && steps[1] < steps[2], `${steps}`).toBe(true);
    expect(await kindsAt(map, [6.75, 92.5])).toContain("forbidden");

    await drag(map, [6.1, 71], [6.4, 74]);
    await eventually(async () => numbersIn(await tipAt(map, [6.213, 72.5]))[2]).toBeCloseTo(
      6.213,
      2,
    );
  });

  test("moving a knob gives the reading to expect, and says what is forbidden", async () => {
    const page = await open(`${addressOf(session)}?tab=what-if`);
    const expected = card(page, "What to expect");
    const missOf = async (...x) => Math.abs((await figures(expected))[0] - truth(...x));
    await field(page, "feed (kg/s)").fill("6,25");
    await field(page, "Slide temperature").press("Home");
    await eventually(() => missOf(6.25, 70)).toBeLessThan(1);
    await field(page, "Slide temperature").press("End");
    await expected.getByText("Do not set this").waitFor();
    await button(page, "Reset").click();
    await eventually(() => missOf(5, 88)).toBeLessThan(1);
  });
});

test("far from the readings, the pictures show a guess, and what is not known to be safe", async () => {
  const session = await server.create({
    ...{ parameters: KNOBS, outputs: ["heat"], budget: 10 },
    safeConstraints: ["heat <= 5"],
  });
  const read = ([feed, temperature], { id }) => ({
    value: Math.sin(3 * feed) + Math.cos(temperature / 2) + 0.02 * noise(id),
    outputs: { heat: 4 + (temperature - 75) / 8 + 0.02 * noise(id) },
  });
  await session.run(read);
  const page = await open(addressOf(session));
  await card(page, "Outputs and limits")
    .getByText(/heat <= 5: a margin of.*No reading has broken it/)
    .waitFor();
  await page.getByRole("link", { name: "Why this setting" }).click();
  const map = chart(page, "The expected reading, by");
  expect(await kindsAt(map, [4.3, 98])).toEqual(expect.arrayContaining(["guess", "unsafe"]));
  const atStart = await kindsAt(map, [6.5, 75]);
  expect(atStart.filter((kind) => ["guess", "unsafe"].includes(kind))).toEqual([]);
});

test("a click on the front shows that setting, and the weights move the estimate", async () => {
  const session = await server.create({
    parameters: [{ name: "time", min: 0, max: 1, start: 0.1 }],
    objectives: [
      { name: "yield", goal: "maximize", unit: "%" },
      { name: "cost", goal: "minimize" },
    ],
  });
  const truth = (time) => ({ yield: 100 * time * (2 - time), cost: 10 * time });
  const measurements = range(11).map((i) => ({ vector: [i / 10], outputs: truth(i / 10) }));
  await session.do("measurements", { measurements });
  const page = await open(`${addressOf(session)}?tab=front`);
  const { x, y } = await pixelOf(chart(page, "The trade-off"), Object.values(truth(0.7)));
  await page.mouse.click(x, y);
  const chosen = card(page, "A setting on the front");
  const time = Number(await chosen.locator(".setting strong").textContent());
  expect(Math.abs(time - 0.7)).toBeLessThan(0.06);
  const [gained, spent] = await figures(chosen);
  expect(
    Math.abs(gained - truth(time).yield) + 10 * Math.abs(spent - truth(time).cost),
  ).toBeLessThan(2);

  const timeToUse = async () =>
    Number(await card(page, "Setting to use now").locator("strong").textContent());
  const before = await timeToUse();
  await field(card(page, "Weights"), "yield").fill("8");
  await button(page, "Apply weights").click();
  await eventually(timeToUse).toBeGreaterThan(before + 0.1);

  // The log holds a higher yield, so the page must not call this one the best.
  expect(await page.locator(".best summary").textContent()).toMatch(/^Best compromise measured/);
  await page.getByRole("link", { name: "Why this setting" }).click();
  await page.getByText(/show yield alone.*also weigh cost/).waitFor();
});
