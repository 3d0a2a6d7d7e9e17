// `auto` beside Ax and Optuna with several objectives: npm run bench:front [-- --help]
import { frontRegret, TRADE_OFFS } from "../../src/plants/trade-offs.js";
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { printStandings, standingOf, type Standing } from "../harness/standings.js";
import { trialOf } from "../harness/trial.js";

/** A run of Ax takes minutes. */
const WITH_AX = ["lathe", "concave"];

const entrantsFor = (name: string): Entrants => ({
  Ax: WITH_AX.includes(name) ? 1 : 0,
  "Optuna GP": 3,
  "Optuna TPE": Infinity,
});

await benchmark({ names: Object.keys(TRADE_OFFS), seeds: 3 }, async (bench) => {
  const [recommended, measured]: Standing[][] = [[], []];
  for (const name of bench.names) {
    const plant = TRADE_OFFS[name];
    const trials = bench.seeds.map((seed) => trialOf(name, plant, seed));
    const results = await bench.compare(trials, entrantsFor(name), (run) => ({
      recommended: frontRegret(plant, run.front!),
      measured: frontRegret(plant, run.points),
    }));
    recommended.push(standingOf([`\`${name}\``], results, "recommended"));
    measured.push(standingOf([`\`${name}\``], results, "measured"));
  }
  printStandings(["Front recommended"], recommended);
  printStandings(["Points measured"], measured);
});
