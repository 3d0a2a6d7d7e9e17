import type { Simulation } from "../../src/plants/plant.js";
import { couplingYield, ligands } from "../../src/plants/screens.js";
import type { Turn } from "../../src/schemas/replies.js";
import { Space } from "../../src/space/space.js";
import type { Server } from "../harness/server.js";
import { printTable, rounded } from "../harness/table.js";
import { noiseFor, trialOf, type Trial } from "../harness/trial.js";
import { translate } from "../peers/job.js";
import { Peers } from "../peers/peers.js";
import { post } from "../speed/rig.js";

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

const TASKS = [
  { plant: yieldAndCost, batch: 5, told: 25 },
  { plant: ligands, batch: 96, told: 96 },
  { plant: ligands, batch: 96, told: 9 * 96 },
];

/** BayBE chooses one point after another, and a whole plate takes it too long to wait for. */
const LARGEST_FOR_BAYBE = 8;

/** The processor time that `auto` and BayBE take to learn the same readings and choose one batch. */
export async function byBatches([server]: readonly Server[]): Promise<void> {
  const peers = new Peers();
  const rows = [];
  try {
    // Neither side is charged for loading and compiling its code.
    const warmUp = trialFor({ plant: ligands, batch: 2, told: 25 });
    await secondsToChoose(server, warmUp);
    await peers.run("BayBE", warmUp);
    for (const task of TASKS) {
      const trial = trialFor(task);
      const own = await secondsToChoose(server, trial);
      const batch = Math.min(task.batch, LARGEST_FOR_BAYBE);
      const { seconds } = await peers.run("BayBE", trialFor({ ...task, batch }));
      const objectives = trial.spec.objectives?.length ?? 1;
      const times = [own, seconds, own / seconds].map(rounded);
      rows.push([objectives, task.told, task.batch, batch, ...times]);
    }
  } finally {
    peers.close();
  }
  printTable([
    ["Objectives", "Readings told", "auto's batch", "BayBE's", "auto, s", "BayBE, s", "Ratio"],
    ...rows,
  ]);
}

function trialFor({ plant, batch, told }: (typeof TASKS)[number]): Trial {
  const spec = { ...plant.spec, batch, budget: told + batch };
  return { ...trialOf(`batch-of-${batch}`, { ...plant, spec }, 1000), opening: told };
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
