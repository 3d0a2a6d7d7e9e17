// Prints the table of docs/speed.md, or the rows named: npm run bench:speed [-- bare optuna …]
import { availableParallelism, cpus, loadavg } from "node:os";
import { Bench, rowOf } from "./bench.js";
import { besideAuto, manyClients } from "./crowds.js";
import { longSession, manySessions } from "./growth.js";
import { besideImports, corrections, duringLargestImport } from "./long-work.js";
import { againstBare, againstOptuna } from "./peers.js";
import { slowestRefusal } from "./refusals.js";

const COMPARISONS = {
  bare: againstBare,
  optuna: againstOptuna,
  long: longSession,
  clients: manyClients,
  auto: besideAuto,
  imports: besideImports,
  largest: duringLargestImport,
  corrections,
  stored: manySessions,
  limits: slowestRefusal,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(COMPARISONS);
if (!names.every((name) => name in COMPARISONS)) {
  console.error(`Choose among: ${Object.keys(COMPARISONS).join(", ")}.`);
  process.exit(2);
}

const machine = `${availableParallelism()} cores of ${cpus()[0].model}, load ${loadavg()[0]}`;
console.log(`${machine}, Node ${process.version}\n`);
console.log("| What | Measured | Ratio |\n|---|---|---|");
for (const name of names) {
  const bench = new Bench();
  try {
    const findings = await COMPARISONS[name as keyof typeof COMPARISONS](bench);
    for (const finding of findings) console.log(rowOf(finding));
  } finally {
    await bench.close();
  }
}
