// How far the verdicts and error bars of the gradient methods can be believed.
import { parseArgs } from "node:util";
import { range } from "../../src/maths/vector.js";
import { FAMILIES, HELD_OUT } from "./rigs.js";
import { meansOf, printRow, score } from "./trial.js";

const { values } = parseArgs({
  options: {
    method: { type: "string", default: '{"name":"spsa"}' },
    seeds: { type: "string", default: "100" },
    "first-seed": { type: "string", default: "0" },
    "held-out": { type: "boolean", default: false },
  },
});

const method = JSON.parse(values.method) as { name: string };
const size = { knobs: [1, 16], readingsPerKnob: [6, 60] } as const;
const seeds = range(Number(values.seeds)).map((i) => Number(values["first-seed"]) + i);
const all = Object.entries(values["held-out"] ? HELD_OUT : FAMILIES).flatMap(
  ([name, family], i) => {
    const runs = seeds.map((seed) => score({ family, method, ...size }, seed));
    printRow(name, meansOf(runs), i === 0);
    return runs;
  },
);
printRow("all", meansOf(all), false);
