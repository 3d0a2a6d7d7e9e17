// `auto` beside other optimizers on the numeric plants: npm run bench:peers [-- --help]
import { writeFileSync } from "node:fs";
import { mean, range } from "../../src/maths/vector.js";
import { NUMERIC_PLANTS } from "../../src/plants/catalogue.js";
import { regret, type Plant } from "../../src/plants/plant.js";
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { meanScores, printDuels, printStandings, type Standing } from "../harness/standings.js";
import { answerOf, trialOf, type Run } from "../harness/trial.js";
import { plot, type Panel } from "../papers/plot.js";

/** Smooth, with few knobs and short budgets: where Ax and Xopt are at their best, and affordable. */
const SMALL_PLANTS = ["batch", "pid", "fermenter", "gate", "coupling"];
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

function curveOf(plant: Plant, runs: readonly Run[]): [number, number][] {
  if (runs.length === 0) return [];
  return range(MARKS + 1).map((k) => {
    const at = (k * plant.spec.budget) / MARKS;
    const settings = runs.map(({ estimates }) => estimates.findLast(({ used }) => used <= at)!);
    return [at, mean(settings.map(({ vector }) => regret(plant, vector)))];
  });
}

await benchmark({ names: Object.keys(NUMERIC_PLANTS), seeds: 3 }, async (bench) => {
  const standings: Standing[] = [];
  const panels: Panel[] = [];
  for (const name of bench.names) {
    const plant = NUMERIC_PLANTS[name];
    const trials = bench.seeds.map((seed) => trialOf(name, plant, seed));
    const runs = await bench.compare(trials, entrantsFor(name));
    const label = [`\`${name}\``, plant.spec.parameters.length, plant.spec.budget];
    standings.push({
      label,
      runs,
      scores: meanScores(runs, (run) => regret(plant, answerOf(run))),
    });
    const lines = Object.fromEntries(PLOTTED.map((each) => [each, curveOf(plant, runs[each])]));
    panels.push({ title: name, x: "readings", y: "mean regret", isLog: true, lines });
  }
  printStandings(["Plant", "Knobs", "Readings"], standings);
  printDuels(standings);
  if (bench.isWhole)
    writeFileSync(new URL("../../docs/img/peers.svg", import.meta.url), plot(panels, 3));
});
