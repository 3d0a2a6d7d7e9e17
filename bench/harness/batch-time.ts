import type { Turn } from "../../src/schemas/replies.js";
import type { Simulation } from "../../src/plants/plant.js";
import { Space } from "../../src/space/space.js";
import { translate } from "../peers/job.js";
import { post } from "../speed/rig.js";
import type { Benchmark } from "./benchmark.js";
import type { Server } from "./server.js";
import { printTable, rounded } from "./table.js";
import { noiseFor, trialOf, type Trial } from "./trial.js";

/** The processor time that `auto` and BayBE take to learn the same readings and choose one batch. */
export async function printBatchTimes(
  { server, peers, seeds }: Benchmark,
  plant: Simulation,
  sizes: readonly { batch: number; told: number }[],
): Promise<void> {
  const rows = [];
  for (const { batch, told } of sizes) {
    const spec = { ...plant.spec, batch, budget: told + batch };
    const trial = { ...trialOf(`batch-of-${batch}`, { ...plant, spec }, seeds[0]), opening: told };
    const own = server ? await secondsToChoose(server, trial) : NaN;
    const [{ seconds } = { seconds: NaN }] = await peers.runs("BayBE", [trial]);
    rows.push([batch, told, ...[own, seconds, own / seconds].map(rounded)]);
  }
  printTable([["Batch", "Readings told", "auto, s", "BayBE, s", "Ratio"], ...rows]);
}

async function secondsToChoose(server: Server, trial: Trial): Promise<number> {
  const { job, settingAt } = translate(trial);
  const [space, noise] = [new Space(trial.spec), noiseFor(trial.seed)];
  const measurements = [];
  for (const x of job.opening.map(settingAt)) {
    measurements.push({ x: space.named(x), ...(await trial.measure(x, 1, noise)) });
  }
  const session = await server.create(trial);
  const began = await server.seconds();
  await post(`${session}/measurements`, { measurements });
  const { points } = (await post<Turn>(`${session}/ask`, {})).body;
  if (points.length !== job.batch) throw new Error(`A batch of ${job.batch} had ${points.length}.`);
  return (await server.seconds()) - began;
}
