// How long a session's page takes to open at 100,000 readings, against 10,000.
// Run: npm run build && npx tsx bench/dashboard.ts
import { mkdtempSync, rmSync } from "node:fs";
import { cpus, loadavg, tmpdir } from "node:os";
import { join } from "node:path";
import type { Browser } from "playwright-core";
import { median, range, sum } from "../src/maths/vector.js";
import type { Overview, Session, Turn } from "../src/schemas/replies.js";
import { launchChromium } from "../test/dashboard/browser.js";
import { serve } from "../test/support/process.js";

const SIZES = [10_000, 100_000];
const OPENINGS = 9;
const KNOBS = 8;
const SPIKES = 10;
const SPIKE_HEIGHT = 50;

async function post<Reply>(url: string, body: object = {}): Promise<Reply> {
  const reply = await fetch(url, { method: "POST", body: JSON.stringify(body) });
  if (!reply.ok) throw new Error(await reply.text());
  return (await reply.json()) as Reply;
}

/** Real tells, so that the estimate has a path too. fdsa takes the most readings in each. */
async function filledSession(url: string, budget: number): Promise<string> {
  const parameters = range(KNOBS).map((i) => ({ name: `x${i}`, min: -1, max: 1, start: 0.7 }));
  const spec = { parameters, budget, seed: 1, method: { name: "fdsa" } };
  const { id } = await post<Session>(`${url}/v1/sessions`, spec);
  const isSpike = (point: number): boolean => point % (budget / SPIKES) === 777;
  let turn = await post<Turn>(`${url}/v1/sessions/${id}/ask`);
  while (turn.status === "running") {
    const measurements = turn.points.map(({ id: point, vector }) => {
      const value = sum(vector.map((x) => x * x)) + 0.05 * Math.sin(point ** 2);
      return { point, value: isSpike(point) ? SPIKE_HEIGHT : value };
    });
    turn = await post<Turn>(`${url}/v1/sessions/${id}/tell`, { measurements });
  }
  if (turn.used < 0.99 * budget) throw new Error(`Stopped at ${turn.used}: ${turn.reason}`);
  return id;
}

/** From navigation, in a fresh profile, to the frame after the plots are drawn. */
async function open(browser: Browser, address: string): Promise<{ ms: number; drawn: Overview }> {
  const page = await browser.newPage();
  const loading = page.waitForResponse(/overview$/);
  await page.goto(address, { waitUntil: "commit" });
  const ms = await page.evaluate<number>(`new Promise(function look(done) {
    const isDrawn = document.querySelector(".chart");
    requestAnimationFrame(() => (isDrawn ? done(performance.now()) : look(done)));
  })`);
  const result = { ms, drawn: await (await loading).json() };
  await page.close();
  return result;
}

const folder = mkdtempSync(join(tmpdir(), "tuneloop-bench-"));
const server = await serve(join(folder, "bench.db"));
try {
  const ids: string[] = [];
  for (const size of SIZES) ids.push(await filledSession(server.url, size));
  const browser = await launchChromium();
  const openings = SIZES.map((): Awaited<ReturnType<typeof open>>[] => []);
  // In turns, so that whatever else the machine is doing weighs on both alike.
  for (const i of range(OPENINGS * SIZES.length).map((n) => n % SIZES.length)) {
    openings[i].push(await open(browser, `${server.url}/#/sessions/${ids[i]}`));
  }
  await browser.close();

  const rows = openings.map((runs, i) => {
    const { measurements } = runs[0].drawn;
    return {
      readings: SIZES[i],
      "median ms": Math.round(median(runs.map(({ ms }) => ms))),
      "readings drawn": measurements.length,
      [`spikes drawn, of ${SPIKES}`]: measurements.filter((m) => m.value === SPIKE_HEIGHT).length,
    };
  });
  console.table(rows);
  console.log(`Ratio: ${(rows[1]["median ms"] / rows[0]["median ms"]).toFixed(2)}`);
  console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
} finally {
  await server.end();
  rmSync(folder, { recursive: true, force: true });
}
