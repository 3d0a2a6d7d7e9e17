// How often each warning is false, and how often it comes when it should: npm run bench:warnings
import { parseArgs } from "node:util";
import { mean, range } from "../../src/maths/vector.js";
import { Refusal } from "../../src/refusal.js";
import { Campaign } from "../../test/support/campaign.js";
import { endsWith, falseAlarms, FAULTS, SOUND, SOUND_WITH_LIMITS } from "./alarms.js";
import { draw, meansOf, printRow, type Trial } from "./trial.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    method: { type: "string", default: "spsa" },
    "many-knobs": { type: "boolean", default: false },
    seeds: { type: "string", default: "20" },
    "first-seed": { type: "string", default: "0" },
  },
});

type Size = Pick<Trial, "knobs" | "readingsPerKnob">;

/** For sound rigs, and for faulty ones. `auto` is run on the shorter budgets that it is used with. */
const SIZES = {
  gradient: [
    { knobs: [2, 6], readingsPerKnob: [12, 48] },
    { knobs: [3, 4], readingsPerKnob: [39, 48] },
  ],
  model: [
    { knobs: [2, 6], readingsPerKnob: [4, 16] },
    { knobs: [3, 4], readingsPerKnob: [13, 16] },
  ],
  many: [
    { knobs: [49, 64], readingsPerKnob: [3, 12] },
    { knobs: [49, 64], readingsPerKnob: [8, 12] },
  ],
} satisfies Record<string, [Size, Size]>;

const method = { name: values.method };
const [soundSize, faultySize] =
  SIZES[values["many-knobs"] ? "many" : method.name === "auto" ? "model" : "gradient"];
const seeds = range(Number(values.seeds)).map((i) => Number(values["first-seed"]) + i);

function isWanted(name: string, trial: Trial): boolean {
  if (positionals.length > 0 && !positionals.includes(name)) return false;
  try {
    const { spec, read } = draw(trial, 0);
    return Boolean(new Campaign(spec, read));
  } catch (error) {
    if (error instanceof Refusal) return false;
    throw error;
  }
}

console.log("Share of runs on sound rigs in which a warning was ever false");
const all = Object.entries({ ...SOUND, ...SOUND_WITH_LIMITS })
  .map(([name, family], i) => ({ name, trial: { family, method, ...soundSize }, from: 1000 * i }))
  .filter(({ name, trial }) => isWanted(name, trial))
  .flatMap(({ name, trial, from }, i) => {
    const runs = seeds.map((seed) => falseAlarms(trial, from + seed));
    printRow(name, meansOf(runs), i === 0);
    return runs;
  });
if (all.length > 0) printRow(`all ${all.length} runs`, meansOf(all), false);

console.log("Share of runs on faulty rigs that end with the right warning");
for (const [name, [code, family]] of Object.entries(FAULTS)) {
  const trial = { family, method, ...faultySize };
  if (!isWanted(name, trial)) continue;
  const warned = mean(seeds.map((seed) => Number(endsWith(code, trial, seed))));
  printRow(name, { warned }, false);
}
