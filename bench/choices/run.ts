// `auto` beside BayBE and Optuna on choices and batches: npm run bench:choices [-- --help]
import { mean } from "../../src/maths/vector.js";
import { MIXED_PLANTS } from "../../src/plants/catalogue.js";
import { regret } from "../../src/plants/plant.js";
import { printBatchTimes } from "../harness/batch-time.js";
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { meanScores, printStandings, type Standing } from "../harness/standings.js";
import { answerOf, trialOf, type Run } from "../harness/trial.js";

const ENTRANTS: Entrants = { BayBE: 5, "Optuna GP": 5, "Optuna TPE": Infinity };

await benchmark({ names: [...Object.keys(MIXED_PLANTS), "plate"], seeds: 10 }, async (bench) => {
  const standings: Standing[] = [];
  for (const name of bench.names.filter((each) => each in MIXED_PLANTS)) {
    const plant = MIXED_PLANTS[name];
    const trials = bench.seeds.map((seed) => trialOf(name, plant, seed));
    const runs = await bench.compare(trials, ENTRANTS);
    const atEnd = (run: Run): number => regret(plant, answerOf(run));
    const alongTheWay = ({ estimates }: Run): number => {
      const later = estimates.filter(({ used }) => used > plant.spec.batch!);
      return mean(later.map(({ vector }) => regret(plant, vector)));
    };
    standings.push(
      { label: [`\`${name}\``, "at the end"], runs, scores: meanScores(runs, atEnd) },
      { label: [`\`${name}\``, "along the way"], runs, scores: meanScores(runs, alongTheWay) },
    );
  }
  if (standings.length > 0) printStandings(["Plant", "Regret"], standings);
  if (bench.names.includes("plate")) {
    await printBatchTimes(bench, MIXED_PLANTS.ligands, [{ batch: 96, told: 9 * 96 }]);
  }
});
