// How `auto` scales with knobs and with readings: npm run bench:auto [-- knobs | readings]
import { Random } from "../../src/maths/random.js";
import { dot, mean, median, minus, range, times } from "../../src/maths/vector.js";
import { gaussianNoise, numbered, type Plant } from "../../src/plants/plant.js";
import { Database } from "../../src/store/driver.js";
import { brief } from "../../src/words.js";
import { autoTrial, printTable, withServer, type Trial } from "./trial.js";

/** A bowl that is 1 at the start and 0 at its best, ten times as steep in some knobs as in others. */
function bowl(knobs: number, budget: number, noise: number): Plant {
  const random = new Random(knobs);
  const optimum = range(knobs).map(() => 0.5 + 0.4 * random.uniform());
  const steepness = range(knobs).map(() => random.logUniform(1, 10));
  const height = (x: readonly number[]): number =>
    dot(steepness, times(minus(x, optimum), minus(x, optimum)));
  const parameters = numbered("x", knobs, () => ({ min: 0, max: 1, start: 0.3 }));
  const first = height(parameters.map(({ start }) => start));
  return {
    about: "A bowl",
    spec: { goal: "minimize", budget, parameters },
    optimum,
    truth: (x) => ({ value: height(x) / first }),
    noise: gaussianNoise(noise),
  };
}

async function byKnobs(server: string): Promise<void> {
  const rows = [];
  for (const knobs of [1, 4, 12, 16, 20, 21, 30, 100, 1000]) {
    // A pair moves a bowl of many knobs less, so the noise shrinks with it.
    const plant = bowl(knobs, 12 * knobs + 12, 0.05 / Math.sqrt(knobs));
    const trials: Trial[] = [];
    for (const seed of range(knobs > 100 ? 1 : 3))
      trials.push(await autoTrial(server, plant, seed));
    const middle = (of: (trial: Trial) => number): string => brief(median(trials.map(of)), 2);
    rows.push([
      knobs,
      plant.spec.budget,
      middle((t) => t.regrets.at(-1)!),
      middle((t) => t.msPerPoint),
    ]);
  }
  printTable([["Knobs", "Readings", "Regret", "ms per point"], ...rows]);
}

async function byReadings(server: string, db: string): Promise<void> {
  const rows = [];
  for (const knobs of [4, 50]) {
    const marks = [500, 5000].map((at) => ({ at, times: [] as number[], bytes: 0 }));
    const database = new Database(db, { readonly: true });
    const size = database.prepare(
      "SELECT length(state) AS bytes FROM states ORDER BY session DESC",
    );
    await autoTrial(server, bowl(knobs, 5100, 0.05), 0, (used, ms) => {
      for (const mark of marks.filter(({ at }) => Math.abs(used - at) <= 100)) {
        mark.times.push(ms);
        if (used <= mark.at) mark.bytes = (size.get() as { bytes: number }).bytes;
      }
    });
    database.close();
    const [early, late] = marks;
    rows.push([
      knobs,
      brief(mean(late.times) / mean(early.times), 2),
      brief(late.bytes / early.bytes, 2),
    ]);
  }
  printTable([
    ["Knobs", "Time per point, reading 5,000 against 500", "Size of state, likewise"],
    ...rows,
  ]);
}

const wanted = process.argv.slice(2);
await withServer(async (server, db) => {
  for (const [name, run] of Object.entries({ knobs: byKnobs, readings: byReadings })) {
    if (wanted.length === 0 || wanted.includes(name)) await run(server, db);
  }
});
