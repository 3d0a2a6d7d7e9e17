// Runs every method on random sets with hostile readings, until a million points have been through
// the independent checker. Exits with 1 if any breaks a rule.
// Usage: feasibility.ts [points] [method...]. Named methods get the share that they would have had.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Random } from "../src/maths/random.js";
import { sum } from "../src/maths/vector.js";
import { METHODS } from "../src/methods/table.js";
import { Sessions } from "../src/sessions/sessions.js";
import { DEMANDS, drawOrdeal, runInMemory, runInSession, Tally } from "../test/support/ordeal.js";

const WORKER = new URL("../dist/sessions/engine/worker.js", import.meta.url);
/** One run in so many has workers and a database. It shares no factor with the number of kinds. */
const SESSION_EVERY = 11;
/** Of all the points. Sweeps are what `auto` uses with many knobs, and here it is made to use them with few. */
const SHARES: Record<string, number> = { auto: 0.04, sweeps: 0.07 };
const SWEEPING = { name: "auto", settings: { alwaysModelled: 0, mostModelled: 0 } };

const all = [...Object.keys(METHODS), "sweeps"];
const [wanted = 1e6, ...named] = process.argv.slice(2);
const unknown = named.find((name) => !all.includes(name));
if (unknown || !(Number(wanted) > 0))
  throw new Error(`Give a count, then any of ${all.join(", ")}.`);
const folder = mkdtempSync(join(tmpdir(), "tuneloop-bench-"));
const sessions = new Sessions(join(folder, "bench.db"), { script: WORKER });

/** `auto` fits a model for each round, so its runs have fewer rounds. */
function planOf(name: string, seed: number): Parameters<typeof drawOrdeal>[2] {
  const random = new Random(seed, 2);
  const maxMove = random.uniform() < 0.3;
  if (name !== "auto")
    return { budget: 200, maxMove, batch: random.pick([undefined, undefined, 8]) };
  const batch = random.pick([undefined, undefined, 1, 3, 8, 24, 96]);
  const demand = random.pick(["none", "none", ...Object.keys(DEMANDS)]);
  return { budget: Math.min(192, 12 * (batch ?? 3)), maxMove, batch, demand };
}

async function tryMethod(name: string): Promise<Tally> {
  const shares = Object.values(SHARES);
  const points =
    Number(wanted) * (SHARES[name] ?? (1 - sum(shares)) / (all.length - shares.length));
  const isSweeping = name === "sweeps";
  const tally = new Tally();
  for (let seed = 1e6 * (all.indexOf(name) + 1); tally.points < points; seed++) {
    const plan = { ...planOf(name, seed), ...(isSweeping && { options: SWEEPING }) };
    const ordeal = drawOrdeal(isSweeping ? "auto" : name, seed, plan);
    if (!ordeal) continue;
    const known = tally.faults.length;
    // The API takes no settings, so sweeps cannot be asked for through it.
    if (seed % SESSION_EVERY === 0 && !isSweeping) await runInSession(sessions, ordeal, tally);
    else runInMemory(ordeal, tally);
    if (tally.faults.length > known) console.error(tally.faults[known]);
    if (tally.runs % 100 === 0) console.error(`${name}: ${tally.points} points so far`);
  }
  return tally;
}

function print(label: string, ...cells: (string | number)[]): void {
  console.log(label.padEnd(14) + cells.map((cell) => `${cell}`.padStart(11)).join(""));
}

function printTotal(label: string, tallies: readonly Tally[], since?: NodeJS.CpuUsage): void {
  const total = (count: (tally: Tally) => number): number => sum(tallies.map(count));
  const { user, system } = process.cpuUsage(since);
  print(
    label,
    total(({ runs }) => runs),
    total(({ points }) => points),
    total(({ estimates }) => estimates),
    total(({ faults }) => faults.length),
    Math.round((user + system) / 1e6),
  );
}

try {
  print("method", "sets", "points", "estimates", "faults", "CPU s");
  const tallies: Tally[] = [];
  for (const name of named.length > 0 ? named : all) {
    const since = process.cpuUsage();
    tallies.push(await tryMethod(name));
    printTotal(name, tallies.slice(-1), since);
  }
  printTotal("all", tallies);
  process.exitCode = tallies.some(({ faults }) => faults.length > 0) ? 1 : 0;
} finally {
  await sessions.close();
  rmSync(folder, { recursive: true, force: true });
}
