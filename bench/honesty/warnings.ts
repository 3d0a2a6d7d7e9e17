// How often each warning is false, and how often it comes when it should: npm run bench:warnings
import { parseArgs } from "node:util";
import { mean, range } from "../../src/maths/vector.js";
import { endsWith, falseAlarms, FAULTS, SOUND } from "./alarms.js";
import { meansOf, printRow } from "./trial.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    method: { type: "string", default: '{"name":"spsa"}' },
    seeds: { type: "string", default: "40" },
    "first-seed": { type: "string", default: "0" },
  },
});

const method = JSON.parse(values.method) as { name: string };
const seeds = range(Number(values.seeds)).map((i) => Number(values["first-seed"]) + i);
const chosen = <T>(table: Record<string, T>): [string, T][] =>
  Object.entries(table).filter(([name]) => positionals.length === 0 || positionals.includes(name));
/** `auto` is run on the shorter budgets that it is used with. */
const scale = method.name === "auto" ? 1 : 3;

console.log("Share of runs on sound rigs in which a warning was ever false");
const all = chosen(SOUND).flatMap(([name, family], i) => {
  const trial = {
    family,
    method,
    knobs: [2, 6],
    readingsPerKnob: [4 * scale, 16 * scale],
  } as const;
  const runs = seeds.map((seed) => falseAlarms(trial, 1000 * i + seed));
  printRow(name, meansOf(runs), i === 0);
  return runs;
});
if (all.length > 0) printRow(`all ${all.length} runs`, meansOf(all), false);

console.log("Share of runs on faulty rigs that end with the right warning");
chosen(FAULTS).forEach(([name, [code, family]], i) => {
  const trial = {
    family,
    method,
    knobs: [3, 4],
    readingsPerKnob: [13 * scale, 16 * scale],
  } as const;
  printRow(
    name,
    { warned: mean(seeds.map((seed) => Number(endsWith(code, trial, seed)))) },
    i === 0,
  );
});
