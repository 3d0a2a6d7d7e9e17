// `auto` beside BayBE and Optuna on choices and batches: npm run bench:choices [-- --help]
import { mean } from "../../src/maths/vector.js";
import { MIXED_PLANTS } from "../../src/plants/catalogue.js";
import { regret } from "../../src/plants/plant.js";
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { printStandings, standingOf, type Standing } from "../harness/standings.js";
import { trialOf } from "../harness/trial.js";

const ENTRANTS: Entrants = { BayBE: 5, "Optuna GP": 5, "Optuna TPE": Infinity };

await benchmark({ names: Object.keys(MIXED_PLANTS), seeds: 5 }, async (bench) => {
  const standings: Standing[] = [];
  for (const name of bench.names) {
    const plant = MIXED_PLANTS[name];
    const trials = bench.seeds.map((seed) => trialOf(name, plant, seed));
    const results = await bench.compare(trials, ENTRANTS, ({ estimates }) => {
      const later = estimates.filter(({ used }) => used > plant.spec.batch!);
      const regrets = later.map(({ vector }) => regret(plant, vector));
      return { final: regrets.at(-1)!, throughout: mean(regrets) };
    });
    standings.push(
      standingOf([`\`${name}\``, "at the end"], results, "final"),
      standingOf([`\`${name}\``, "along the way"], results, "throughout"),
    );
  }
  printStandings(["Plant", "Regret"], standings);
});
