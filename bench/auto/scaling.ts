import { Random } from "../../src/maths/random.js";
import { dot, mean, minus, range, times } from "../../src/maths/vector.js";
import { gaussianNoise, numbered, regret, type Plant } from "../../src/plants/plant.js";
import { Database } from "../../src/store/driver.js";
import type { Server } from "../harness/server.js";
import { printTable, rounded } from "../harness/table.js";
import { answerOf, msPerPoint, trialOf, type Run } from "../harness/trial.js";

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

/** The servers take turns, so that they meet the same load. */
export async function byKnobs(servers: readonly Server[]): Promise<void> {
  // A server's first session also pays for compiling its code.
  for (const server of servers) await server.run(trialOf("bowl", bowl(4, 40, 0.05), 0));
  const rows = [];
  for (const knobs of [1, 4, 12, 20, 30, 100, 1000]) {
    // A pair moves a bowl of many knobs less, so the noise shrinks with it.
    const plant = bowl(knobs, 12 * knobs + 12, 0.05 / Math.sqrt(knobs));
    const runs = servers.map((): Run[] => []);
    for (const seed of range(knobs > 12 ? 1 : 3)) {
      for (const [k, server] of servers.entries())
        runs[k].push(await server.run(trialOf("bowl", plant, seed)));
    }
    const regrets = runs.map((own) => mean(own.map((run) => regret(plant, answerOf(run)))));
    const [ms, otherMs] = runs.map((own) => mean(own.map(msPerPoint)));
    const beside = servers.length > 1 ? [regrets[1], otherMs, ms / otherMs] : [];
    rows.push([knobs, plant.spec.budget, ...[regrets[0], ms, ...beside].map(rounded)]);
  }
  const beside = servers.length > 1 ? ["The other's regret", "Its ms", "Ratio of times"] : [];
  printTable([["Knobs", "Readings", "Regret", "ms per point", ...beside], ...rows]);
}

export async function byReadings([server]: readonly Server[]): Promise<void> {
  const database = new Database(server.db, { readonly: true });
  const size = database.prepare("SELECT length(state) AS bytes FROM states ORDER BY session DESC");
  const rows = [];
  for (const knobs of [4, 50]) {
    const due = [400, 600, 4900, 5100];
    const marks: { used: number; seconds: number; bytes: number }[] = [];
    await server.run(trialOf("bowl", bowl(knobs, 5100, 0.05), 0), async (used) => {
      if (used < due[marks.length]) return;
      marks.push({ used, seconds: await server.seconds(), ...(size.get() as { bytes: number }) });
    });
    const pace = (k: number): number =>
      (marks[k + 1].seconds - marks[k].seconds) / (marks[k + 1].used - marks[k].used);
    rows.push([knobs, rounded(pace(2) / pace(0)), rounded(marks[3].bytes / marks[1].bytes)]);
  }
  database.close();
  printTable([
    ["Knobs", "Time per point, reading 5,000 against 500", "Size of state, likewise"],
    ...rows,
  ]);
}
