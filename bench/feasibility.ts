// Runs every method on random sets with hostile readings, until a million points (or the number
// given) have been through the independent checker. Exits with 1 if any breaks a rule.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sum } from "../src/maths/vector.js";
import { METHODS } from "../src/methods/table.js";
import { Sessions } from "../src/sessions/sessions.js";
import { drawOrdeal, runInMemory, runInSession, Tally } from "../test/support/ordeal.js";

const WORKER = new URL("../dist/sessions/engine/worker.js", import.meta.url);
const BUDGET = 200;
/** `auto` fits a model for each round, so it gets few and short runs. */
const AUTO = { weight: 0.01, budget: 40 };
/** Runs with maxMove go through real sessions, which are slower. 11 shares no factor with the kinds. */
const SESSION_EVERY = 11;

const wanted = Number(process.argv[2] ?? 1e6);
const names = Object.keys(METHODS);
const weights = names.map((name) => (name === "auto" ? AUTO.weight : 1));
const folder = mkdtempSync(join(tmpdir(), "tuneloop-bench-"));
const sessions = new Sessions(join(folder, "bench.db"), { script: WORKER });

async function tryMethod(name: string, firstSeed: number, points: number): Promise<Tally> {
  const tally = new Tally();
  for (let seed = firstSeed; tally.points < points; seed++) {
    const maxMove = seed % SESSION_EVERY === 0;
    const budget = name === "auto" ? AUTO.budget : BUDGET;
    const ordeal = drawOrdeal(name, seed, { budget, maxMove });
    if (!ordeal) continue;
    if (maxMove) await runInSession(sessions, ordeal, tally);
    else runInMemory(ordeal, tally);
  }
  return tally;
}

function print(label: string, ...cells: (string | number)[]): void {
  console.log(label.padEnd(14) + cells.map((cell) => `${cell}`.padStart(11)).join(""));
}

function printTotal(label: string, tallies: readonly Tally[], since: number): void {
  const total = (count: (tally: Tally) => number): number => sum(tallies.map(count));
  print(
    label,
    total(({ runs }) => runs),
    total(({ points }) => points),
    total(({ estimates }) => estimates),
    total(({ faults }) => faults.length),
    Math.round((performance.now() - since) / 1000),
  );
}

try {
  print("method", "sets", "points", "estimates", "faults", "seconds");
  const began = performance.now();
  const tallies: Tally[] = [];
  for (const [k, name] of names.entries()) {
    const since = performance.now();
    tallies.push(await tryMethod(name, 1e6 * (k + 1), (wanted * weights[k]) / sum(weights)));
    printTotal(name, tallies.slice(-1), since);
  }
  printTotal("all", tallies, began);
  const faults = tallies.flatMap((tally) => tally.faults);
  for (const fault of faults.slice(0, 20)) console.error(fault);
  process.exitCode = faults.length > 0 ? 1 : 0;
} finally {
  await sessions.close();
  rmSync(folder, { recursive: true, force: true });
}
