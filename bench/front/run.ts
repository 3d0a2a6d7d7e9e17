// `auto` beside Ax and Optuna with several objectives: npm run bench:front [-- --help]
import type { Simulation } from "../../src/plants/plant.js";
import { couplingYield, ligands } from "../../src/plants/screens.js";
import { frontRegret, TRADE_OFFS } from "../../src/plants/trade-offs.js";
import { printBatchTimes } from "../harness/batch-time.js";
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { meanScores, printDuels, printStandings, type Standing } from "../harness/standings.js";
import { trialOf } from "../harness/trial.js";

const ENTRANTS: Entrants = { Ax: 1, "Optuna GP": 3, "Optuna TPE": Infinity };
const LIGAND_PRICES = [1, 4, 9, 3, 12, 6];

const yieldAndCost: Simulation = {
  ...ligands,
  spec: {
    ...ligands.spec,
    goal: undefined,
    objectives: [
      { name: "yield", goal: "maximize", worst: 10 },
      { name: "cost", goal: "minimize", worst: 40 },
    ],
  },
  truth: (x) => ({
    value: couplingYield(x),
    outputs: { cost: LIGAND_PRICES[x[0]] * x[4] + x[3] / 30 },
  }),
};

await benchmark({ names: [...Object.keys(TRADE_OFFS), "batch"], seeds: 3 }, async (bench) => {
  const recommended: Standing[] = [];
  const measured: Standing[] = [];
  for (const name of bench.names.filter((each) => each in TRADE_OFFS)) {
    const plant = TRADE_OFFS[name];
    const trials = bench.seeds.map((seed) => trialOf(name, plant, seed));
    const runs = await bench.compare(trials, ENTRANTS);
    const label = [`\`${name}\``];
    recommended.push({
      label,
      runs,
      scores: meanScores(runs, (run) => frontRegret(plant, run.front!)),
    });
    measured.push({
      label,
      runs,
      scores: meanScores(runs, (run) => frontRegret(plant, run.points)),
    });
  }
  if (recommended.length > 0) {
    printStandings(["Front recommended"], recommended);
    printStandings(["Points measured"], measured);
    printDuels(recommended);
  }
  if (bench.names.includes("batch")) {
    await printBatchTimes(bench, yieldAndCost, [{ batch: 5, told: 25 }]);
  }
});
