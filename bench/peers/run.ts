// `auto` beside other optimizers on the numeric plants: npm run bench:peers [-- --help]
import { writeFileSync } from "node:fs";
import { mean, range, type Vector } from "../../src/maths/vector.js";
import { NUMERIC_PLANTS } from "../../src/plants/catalogue.js";
import { regret, type Plant } from "../../src/plants/plant.js";
import { benchmark, type Entrants, type Results } from "../harness/benchmark.js";
import { rewriteBlock } from "../harness/blocks.js";
import { printDuels, printStandings, ratioOf, standingOf } from "../harness/standings.js";
import type { Standing } from "../harness/standings.js";
import { geometricMean, rounded } from "../harness/table.js";
import { answerOf, trialOf, type Run } from "../harness/trial.js";
import { plot, type Panel } from "../papers/plot.js";

/** Smooth, with few knobs and short budgets: where Ax and Xopt are at their best, and affordable. */
const SMALL_PLANTS = ["batch", "pid", "fermenter"];
/** The others recommend a setting only at the end. */
const PLOTTED = ["auto", "Optuna GP", "Optuna TPE", "pycma"];
const MARKS = 50;

function entrantsFor(name: string): Entrants {
  const { budget, parameters } = NUMERIC_PLANTS[name].spec;
  const slow = SMALL_PLANTS.includes(name) ? 1 : 0;
  return {
    "Optuna GP": budget <= 150 ? 3 : 0,
    "Optuna TPE": budget * parameters.length <= 7000 ? 3 : 0,
    pycma: Infinity,
    "Py-BOBYQA": parameters.length <= 16 ? 3 : 0,
    Ax: slow,
    Xopt: slow,
  };
}

/** The regret of what was recommended at evenly spaced marks, the last of which is the end. */
function regretsOf(plant: Plant, { estimates }: Run): Vector {
  return range(MARKS + 1).map((k) => {
    const { vector } = estimates.findLast(({ used }) => used <= (k * plant.spec.budget) / MARKS)!;
    return regret(plant, vector);
  });
}

function panelOf(name: string, results: Results<{ curve: Vector }>): Panel {
  const gap = NUMERIC_PLANTS[name].spec.budget / MARKS;
  const lineOf = (runs: readonly { curve: Vector }[]) =>
    (runs[0]?.curve ?? []).map(
      (_, k) => [k * gap, mean(runs.map(({ curve }) => curve[k]))] as const,
    );
  const lines = Object.fromEntries(PLOTTED.map((each) => [each, lineOf(results[each])]));
  return { title: name, x: "readings", y: "mean regret", isLog: true, lines };
}

function headlineOf(standings: readonly Standing[]): string {
  const ratios = standings.map(({ scores }) => ratioOf(scores));
  return [
    `On ${ratios.length} simulated rigs, given as many readings, the default method's answer fell short of the true`,
    `optimum by **${rounded(geometricMean(ratios))}** times as much as the best answer of Optuna, pycma, Py-BOBYQA and, on a few`,
    `rigs, Ax and Xopt (geometric mean; it lost on ${ratios.filter((ratio) => ratio > 1).length}).`,
  ].join("\n");
}

const suite = {
  names: Object.keys(NUMERIC_PLANTS),
  seeds: 3,
  illustrations: "docs/img/peers.svg and the README's headline",
};

await benchmark(suite, async (bench) => {
  const standings: Standing[] = [];
  const panels: Panel[] = [];
  for (const name of bench.names) {
    const plant = NUMERIC_PLANTS[name];
    const trials = bench.seeds.map((seed) => trialOf(name, plant, seed));
    const results = await bench.compare(trials, entrantsFor(name), (run) => ({
      regret: regret(plant, answerOf(run)),
      curve: regretsOf(plant, run),
    }));
    const label = [`\`${name}\``, plant.spec.parameters.length, plant.spec.budget];
    standings.push(standingOf(label, results, "regret"));
    panels.push(panelOf(name, results));
  }
  printStandings(["Plant", "Knobs", "Readings"], standings);
  printDuels(standings);
  if (!bench.illustrate) return;
  writeFileSync(new URL("../../docs/img/peers.svg", import.meta.url), plot(panels, 3));
  rewriteBlock(new URL("../../README.md", import.meta.url), "headline", headlineOf(standings));
});
