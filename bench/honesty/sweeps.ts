// How far sweeps can be believed, and what each of their rules is worth: npm run bench:sweeps [-- --ablate]
import { parseArgs } from "node:util";
import { mean, range } from "../../src/maths/vector.js";
import type { Settings } from "../../src/methods/auto/sweep/settings.js";
import { MANY_KNOBS, MANY_KNOBS_HELD_OUT } from "./many-knobs.js";
import type { Family } from "./rigs.js";
import { meansOf, printRow, score, type Scores } from "./trial.js";

const WITHOUT: Record<string, Partial<Settings>> = {
  "narrowing opening": { mostRungs: 3, saturatedBelow: -100 },
  "adaptive width": { widthRate: 0 },
  "step cap": { longestStep: 100 },
  "glitch rejection": { glitchScore: 1e9 },
  "noise shrinkage": { leastTrust: 1 },
  "stiffness scaling": { scalesByStiffness: false },
  damping: { dampingRate: 0 },
  stretch: { stretchRate: 0 },
  "wall memory": { remembersWalls: false },
  retreat: { retreats: false },
  "larger checks": { checkShare: 0 },
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seeds: { type: "string", default: "10" },
    "first-seed": { type: "string", default: "0" },
    "held-out": { type: "boolean", default: false },
    families: { type: "string", default: "" },
    ablate: { type: "boolean", default: false },
  },
});
const seeds = range(Number(values.seeds)).map((i) => Number(values["first-seed"]) + i);
const families = Object.entries(values["held-out"] ? MANY_KNOBS_HELD_OUT : MANY_KNOBS).filter(
  ([name]) => new RegExp(values.families).test(name),
);

function runsOf(name: string, family: Family, sweep?: Partial<Settings>): Scores[] {
  const method = { name: "auto", settings: { sweep } };
  const length = name === "long" ? 5 : 1;
  const trial = {
    family,
    method,
    knobs: [49, 64],
    readingsPerKnob: [6 * length, 20 * length],
  } as const;
  return seeds.map((seed) => score(trial, seed));
}

const whole = families.map(([name, family], i) => {
  const runs = runsOf(name, family);
  printRow(name, meansOf(runs), i === 0);
  return runs;
});
printRow("all", meansOf(whole.flat()), false);

/** By family, the geometric mean of the regret without a rule over the regret with it. */
function ratiosWithout(sweep: Partial<Settings>): [string, number][] {
  const logOf = ({ regret = 0 }: Scores): number => Math.log(Math.max(1e-3, Number(regret)));
  return families.flatMap(([name, family], i): [string, number][] => {
    if (whole[i].every(({ regret }) => regret === undefined)) return [];
    const logs = runsOf(name, family, sweep).map((run, seed) => logOf(run) - logOf(whole[i][seed]));
    return [[name, Math.exp(mean(logs))]];
  });
}

for (const [rule, sweep] of values.ablate ? Object.entries(WITHOUT) : []) {
  if (positionals.length > 0 && !positionals.includes(rule)) continue;
  const ratios = ratiosWithout(sweep);
  const overall = Math.exp(mean(ratios.map(([, ratio]) => Math.log(ratio))));
  const each = ratios.map(([name, ratio]) => `${name} ${ratio.toFixed(2)}`).join(", ");
  console.log(`Without ${rule}: regret × ${overall.toFixed(2)} (${each})`);
}
