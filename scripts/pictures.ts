// Takes the manual's pictures of the dashboard, from seeded runs on simulated rigs.
// Run: npm run pictures
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Locator, Page } from "playwright-core";
import { Random } from "../src/maths/random.js";
import { gaussianNoise, measure, type Simulation } from "../src/plants/plant.js";
import { ligands } from "../src/plants/screens.js";
import { TRADE_OFFS } from "../src/plants/trade-offs.js";
import type { Session, Turn } from "../src/schemas/replies.js";
import { launchChromium } from "../test/dashboard/browser.js";
import { serve } from "../test/support/process.js";

const FOLDER = fileURLToPath(new URL("../docs/img/", import.meta.url));
const WIDTH = 1100;
const MARGIN = 12;

/** The tutorial's rig. */
const flowReactor: Simulation = {
  about: "flow reactor",
  spec: {
    goal: "maximize",
    budget: 40,
    parameters: [
      { name: "feed", min: 4, max: 7, start: 6.5, unit: "kg/s" },
      { name: "temperature", min: 70, max: 100, start: 76, step: 0.1, unit: "°C" },
    ],
    constraints: ["temperature + 5*feed <= 125"],
  },
  truth: ([feed, celsius]) => ({ value: 80 - 4 * (feed - 5.2) ** 2 - (celsius - 88) ** 2 / 20 }),
  noise: gaussianNoise(0.5),
};

async function post<Reply>(path: string, body: object = {}): Promise<Reply> {
  const init = { method: "POST", body: JSON.stringify(body) };
  const reply = await fetch(`${server.url}/v1/sessions${path}`, init);
  if (!reply.ok) throw new Error(await reply.text());
  return (await reply.json()) as Reply;
}

async function create(name: string, spec: object): Promise<string> {
  return (await post<Session>("", { ...spec, name, seed: 1 })).id;
}

/** Measures until the session has so many readings, or is done. */
async function run(id: string, rig: Simulation, readings = Infinity): Promise<void> {
  let turn = await post<Turn>(`/${id}/ask`);
  while (turn.status === "running" && turn.used < readings) {
    const [{ id: point, vector }] = turn.points;
    const { value, outputs } = measure(rig, vector, 0, new Random(point));
    turn = await post<Turn>(`/${id}/tell`, { point, value: Number(value.toFixed(1)), outputs });
  }
}

const card = (page: Page, name: string): Locator => page.getByRole("region", { name, exact: true });

/** Saves the part of the page from the top of one element to the bottom of another. */
async function save(name: string, first: Locator, last = first): Promise<void> {
  await last.waitFor();
  const page = first.page();
  await page.evaluate("document.activeElement.blur(), scrollTo(0, 0)");
  await page.mouse.move(0, 0);
  const [top, bottom] = [(await first.boundingBox())!, (await last.boundingBox())!];
  const y = Math.max(0, top.y - MARGIN);
  const clip = { x: 0, y, width: WIDTH, height: bottom.y + bottom.height + MARGIN - y };
  await page.screenshot({ path: join(FOLDER, `${name}.png`), fullPage: true, clip });
  console.log(`Wrote docs/img/${name}.png`);
}

async function form(page: Page): Promise<void> {
  const { about, spec } = flowReactor;
  await page.goto(`${server.url}/#/new`);
  await page.locator('[name="goal"]').selectOption(spec.goal!);
  const knobs = spec.parameters.flatMap((knob, i) =>
    Object.entries(knob).map(([key, text]) => [`parameters[${i}].${key}`, text]),
  );
  const plain = { name: about, budget: spec.budget, constraints: spec.constraints };
  for (const [name, text] of [...Object.entries(plain), ...knobs]) {
    await page.locator(`[name="${name}"]`).fill(String(text));
  }
  await save("create", page.locator(".create"));
}

async function tutorial(page: Page): Promise<void> {
  const id = await create(flowReactor.about, flowReactor.spec);
  await run(id, flowReactor, 26);
  await page.goto(`${server.url}/#/sessions/${id}`);
  await save("dashboard", page.locator(".top-bar"), card(page, "Progress"));

  await run(id, flowReactor);
  await card(page, "Did it work?").waitFor();
  await save("answer", page.locator(".page-head"), page.locator(".summary"));
  await page.getByRole("link", { name: "Why this setting" }).click();
  await save("analysis", page.locator(".tabs"), card(page, "Two knobs together"));
}

async function benchSheet(page: Page): Promise<void> {
  const objectives = [{ name: "yield", goal: "maximize", unit: "%" }];
  const id = await create("coupling", { ...ligands.spec, goal: undefined, objectives });
  await run(id, ligands, 21);
  await page.goto(`${server.url}/#/sessions/${id}?rig=default`);
  await page.getByText("3 of 6 recorded").waitFor();
  await page.getByLabel("yield (%) of point 23").fill("71.5");
  await save("bench-sheet", card(page, "Bench sheet"));
}

async function front(page: Page): Promise<void> {
  const id = await create("lathe", TRADE_OFFS.lathe.spec);
  await run(id, TRADE_OFFS.lathe);
  await page.goto(`${server.url}/#/sessions/${id}?tab=front`);
  const next = card(page, "A setting on the front").getByRole("button", { name: "Next" });
  await next.click({ clickCount: 8 });
  await save("front", page.locator(".tabs"), page.locator(".tab"));
}

const scratch = mkdtempSync(join(tmpdir(), "tuneloop-pictures-"));
const server = await serve(join(scratch, "pictures.db"));
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: WIDTH, height: 900 }, locale: "en-GB" });
  page.setDefaultTimeout(120_000);
  for (const take of [form, tutorial, benchSheet, front]) await take(page);
} finally {
  await browser.close();
  await server.end();
  rmSync(scratch, { recursive: true, force: true });
}
