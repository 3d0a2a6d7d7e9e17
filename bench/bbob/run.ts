// `auto` beside other optimizers on COCO's bbob functions: npm run bench:bbob [-- --help]
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { printDuels, printStandings, type Scores, type Standing } from "../harness/standings.js";
import { geometricMean } from "../harness/table.js";
import { answerOf } from "../harness/trial.js";
import { Bbob, TITLES } from "./functions.js";

/** COCO's own final target: a smaller error counts as solved. */
const LEAST_ERROR = 1e-8;
const ENTRANTS: Entrants = {
  "Optuna GP": 2,
  "Optuna TPE": Infinity,
  pycma: Infinity,
  "Py-BOBYQA": Infinity,
};

const suite = { names: TITLES.map((_, i) => `f${i + 1}`), seeds: 2, firstSeed: 11 };

await benchmark(suite, async ({ names, seeds: instances, compare }) => {
  const bbob = new Bbob();
  const standings: Standing[] = [];
  try {
    for (const name of names) {
      const f = Number(name.slice(1));
      const runs = await compare(
        instances.map((instance) => bbob.trial(f, instance)),
        ENTRANTS,
      );
      const scores: Scores = {};
      for (const [optimizer, own] of Object.entries(runs)) {
        const errors = [];
        for (const [i, run] of own.entries())
          errors.push(await bbob.error(f, instances[i], answerOf(run)));
        scores[optimizer] = geometricMean(errors.map((error) => Math.max(error, LEAST_ERROR)));
      }
      standings.push({ label: [`${name} ${TITLES[f - 1]}`], runs, scores });
    }
  } finally {
    bbob.close();
  }
  printStandings(["Function"], standings);
  printDuels(standings);
});
