import { expect, test } from "vitest";
import { range } from "../../src/maths/vector.js";
import { useServer } from "../support/server.js";
import { drag, kindsAt, pixelAt, ticksOf } from "./charts.js";
import { addressOf, bowl, button, card, eventually, field, KNOBS, useTabs } from "./tabs.js";

const server = useServer();
const open = useTabs(server);

const PHONE = { viewport: { width: 360, height: 700 } };
const overflow = (page) => page.evaluate("document.documentElement.scrollWidth - innerWidth");

test("it shows the setting with its units, the gain, and the forbidden region", async () => {
  const constraints = ["temperature + 10*feed <= 150"];
  const session = await server.create({ parameters: KNOBS, constraints, budget: 60 });
  const { estimate, verdict } = await session.run(bowl);
  expect(verdict.code).toBe("better");
  const page = await open(addressOf(session));
  const setting = card(page, "Setting to use now");
  await setting.getByText(`${estimate.x.temperature} °C`).waitFor();
  const feed = await setting.locator("strong").first().textContent();
  expect(Number(feed)).toBeCloseTo(estimate.x.feed, 2);
  await card(page, "Did it work?").getByText(verdict.message).waitFor();
  await page.getByText("Best reading measured").waitFor();

  const map = card(page, "Where it has looked").getByRole("img").first();
  expect(await kindsAt(map, [6, 91])).toContain("forbidden");
  expect(await kindsAt(map, [6, 89])).not.toContain("forbidden");
  await field(page, "Up").selectOption({ label: "feed" });
  expect(await map.getAttribute("aria-label")).toContain("by temperature and feed");

  const progress = card(page, "Progress").getByRole("img").first();
  const labels = async () => (await ticksOf(progress))[0].map(({ text }) => Number(text));
  const whole = await labels();
  await drag(progress, [19.5, 1], [30.5, 1]);
  await eventually(labels).toEqual([20, 22, 24, 26, 28, 30]);
  expect(await page.getByRole("dialog").count()).toBe(0);
  await button(page, "Show all").click();
  await eventually(labels).toEqual(whole);

  await page.getByRole("link", { name: "Sessions" }).click();
  await page.getByRole("listitem").getByText("Better than the start").waitFor();
});

test("users' text stays text, and the longest of it fits a phone", async () => {
  const html = `<img src=x onerror="window.hacked=1"><b>${"W".repeat(100)}</b>`;
  const session = await server.create({
    name: html,
    parameters: [{ name: html, min: 1e-4, max: 0.1, scale: "log", unit: html }, { name: "free" }],
    outputs: [`${html}2`],
    softConstraints: [`\`${html}2\` <= 1`],
    method: { name: "penalty" },
  });
  const reading = ([x, free]) => ({
    value: x + free ** 2,
    outputs: { [`${html}2`]: x },
    note: html,
  });
  await session.run(reading, { rounds: 4, rig: html });

  const page = await open("", PHONE);
  const inspect = async (landmark) => {
    await landmark.waitFor();
    expect(await page.locator("main img, main b").count()).toBe(0);
    expect(await page.evaluate("window.hacked")).toBeUndefined();
    expect(await overflow(page)).toBe(0);
  };
  await inspect(page.getByRole("link", { name: html }));
  await page.getByRole("link", { name: html }).click();
  await inspect(card(page, "Progress"));
  expect(await page.getByRole("heading", { level: 1 }).textContent()).toBe(html);
  await page.getByRole("link", { name: "What if" }).click();
  await inspect(card(page, "Move the knobs"));
  await page.getByRole("link", { name: "Enter readings" }).click();
  await inspect(field(page, "Reading"));
  await page.getByRole("link", { name: "As a sheet" }).click();
  await inspect(card(page, "Bench sheet"));
  await page.goto(`${server.url}/#/new`);
  await inspect(button(page, "Add a knob"));
});

test("sixteen long names are all readable, on a wide screen and on a phone", async () => {
  const names = range(16).map((i) => `QUAD:LI21:${301 + 10 * i}:BCTRL`);
  const parameters = names.map((name) => ({ name, min: -12, max: 12, start: -3.217, unit: "kG" }));
  const session = await server.create({ parameters, method: { name: "spsa" } });
  await session.run((x) => x[0] ** 2 + x[1], { rounds: 8 });
  const page = await open(addressOf(session), { viewport: { width: 1600, height: 900 } });
  const terms = card(page, "Setting to use now").getByRole("term");
  await eventually(() => terms.allTextContents()).toEqual(names);
  const heights = await terms.evaluateAll((all) => all.map((term) => term.offsetHeight));
  expect(Math.max(...heights)).toBeLessThan(25);

  const knobCells = (title) =>
    card(page, title).locator("tbody tr").first().locator("[data-name^=QUAD]");
  for (const title of ["Waiting to be measured", "Readings"]) {
    await eventually(() => knobCells(title).count()).toBe(16);
    const isClipped = (all) => all.some((one) => one.scrollWidth > one.clientWidth);
    expect(await card(page, title).locator("td, th").evaluateAll(isClipped)).toBe(false);
  }

  await page.setViewportSize(PHONE.viewport);
  const verdict = await card(page, "Is it working?").getByRole("status").boundingBox();
  expect(verdict.y + verdict.height).toBeLessThan(PHONE.viewport.height);
  const last = await knobCells("Readings").last().boundingBox();
  expect(last.x + last.width).toBeLessThan(PHONE.viewport.width);
  expect(await overflow(page)).toBe(0);
});

test("the page runs under a policy that allows nothing inline or foreign", async () => {
  const policy = (await server.http.get("/")).headers["content-security-policy"];
  expect(policy).toContain("default-src 'none'");
  expect(policy).not.toMatch(/unsafe|\*|https?:|data:/);
});

test("2,000 knobs are shown a page at a time, and any can be found", async () => {
  const parameters = range(2000).map((i) => ({ name: `v${i}`, min: -1, max: 1 }));
  const session = await server.create({ parameters, method: { name: "spsa" } });
  await session.run((x) => x[0], { rounds: 2 });
  const page = await open(addressOf(session));
  await card(page, "Each knob's path").getByText("of 2,000").waitFor();
  expect(await page.locator(".chart").count()).toBeLessThan(20);
  const setting = card(page, "Setting to use now");
  await setting.getByRole("searchbox").fill("v1999");
  expect(await setting.getByRole("term").allTextContents()).toEqual(["v1999"]);
});

test("one spike among 20,000 readings is drawn, and is retracted from the plot", async () => {
  const session = await server.create({ parameters: [KNOBS[0]], method: { name: "spsa" } });
  const rows = range(20_000).map((i) => `${4 + (i % 30) / 10},${i === 9999 ? 500 : i % 7}`);
  await session.do("measurements", ["feed,value", ...rows].join("\n"));
  const page = await open(addressOf(session));
  const plot = card(page, "Progress").getByRole("img").first();
  const { x, y } = await pixelAt(plot, [0.5, 0.95]);
  await page.mouse.move(x, y);
  expect(await page.getByRole("tooltip").textContent()).toMatch(/^ ?500 .*Point 10000/);
  await page.mouse.click(x, y);
  await button(page, "Retract reading").click();
  await card(page, "Progress").getByText("Retracted").waitFor();
});

test("readings that fall by decades go on a log scale, which can be switched off", async () => {
  const session = await server.create({ parameters: [KNOBS[0]], method: { name: "spsa" } });
  await session.do("measurements", "feed,value\n4,1e4\n4,1e3\n5,100\n5,10\n6,1\n6,1");
  const page = await open(addressOf(session));
  const plot = card(page, "Progress").getByRole("img").first();
  const tooltipsAt = async (place) => {
    const { x, y } = await pixelAt(plot, place);
    await page.mouse.move(x, y);
    return page.getByRole("tooltip").locator("strong").allTextContents();
  };
  expect(await tooltipsAt([0.4, 0.5])).toEqual(["100"]);
  await button(page, "Log scale").click();
  expect(await tooltipsAt([0.4, 0.06])).toEqual(["100"]);
});

test("it follows the system's theme until told otherwise", async () => {
  const page = await open("", { colorScheme: "dark" });
  const brightness = async () =>
    Number(/\d+/.exec(await page.evaluate("getComputedStyle(document.body).backgroundColor"))[0]);
  expect(await brightness()).toBeLessThan(50);
  await button(page, "Light").click();
  await page.reload();
  expect(await brightness()).toBeGreaterThan(200);
});

test("Swagger UI renders from this server alone", async () => {
  const page = await open("");
  await page.getByRole("link", { name: "API", exact: true }).click();
  await page.getByText("Record readings, and get the next points").waitFor();
});
