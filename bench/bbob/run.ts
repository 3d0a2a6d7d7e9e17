// `auto` beside other optimizers on COCO's bbob functions: npm run bench:bbob [-- --help]
import { benchmark, type Entrants } from "../harness/benchmark.js";
import { printDuels, printStandings, standingOf, type Standing } from "../harness/standings.js";
import { geometricMean } from "../harness/table.js";
import { answerOf } from "../harness/trial.js";
import { Bbob, TITLES } from "./functions.js";

/** COCO's own final target: a smaller error counts as solved. */
const LEAST_ERROR = 1e-8;
const ENTRANTS: Entrants = {
  "Optuna GP": Infinity,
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
      const trials = instances.map((instance) => bbob.trial(f, instance));
      const results = await compare(trials, ENTRANTS, async (run, i) => ({
        error: Math.max(LEAST_ERROR, await bbob.error(f, instances[i], answerOf(run))),
      }));
      // Errors differ widely between instances, so a peer that lacks one cannot be compared.
      for (const runs of Object.values(results)) if (runs.length < trials.length) runs.length = 0;
      standings.push(standingOf([`${name} ${TITLES[f - 1]}`], results, "error", geometricMean));
    }
  } finally {
    bbob.close();
  }
  printStandings(["Function"], standings);
  printDuels(standings);
});
