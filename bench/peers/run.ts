// Runs `auto` beside Optuna and pycma: npm run bench:peers [-- --seeds 5 PLANT…]
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { mean, median, range, smallest } from "../../src/maths/vector.js";
import { PLANTS } from "../../src/plants/catalogue.js";
import { brief } from "../../src/words.js";
import { autoTrial, printTable, withServer, type Trial } from "../auto/trial.js";
import { plot, type Panel } from "../papers/plot.js";
import { PeerProcess, PEERS } from "./peer.js";

type Results = Record<string, Trial[]>;

/** Seeds that took no part in the design of `auto`. */
const FIRST_SEED = 1000;
const LANES = 2;

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seeds: { type: "string", default: "5" } },
});
const names = positionals.length > 0 ? positionals : Object.keys(PLANTS);
const unknown = names.find((name) => !Object.hasOwn(PLANTS, name));
if (unknown) throw new Error(`No plant ${unknown}. Choose from ${Object.keys(PLANTS).join(", ")}.`);
const seeds = range(Number(values.seeds)).map((i) => FIRST_SEED + i);

const results = new Map<string, Results>();
const queue = [...names];

/** Takes plants from the queue until it is empty. The optimizers take turns, so they meet the same load. */
async function lane(server: string): Promise<void> {
  const peers = new PeerProcess();
  for (let name; (name = queue.shift());) {
    const plant = PLANTS[name];
    const trials: Results = { auto: [] };
    for (const seed of seeds) {
      trials.auto.push(await autoTrial(server, plant, seed));
      for (const [peer, runsOn] of Object.entries(PEERS)) {
        if (runsOn(plant)) (trials[peer] ??= []).push(await peers.trial(peer, plant, seed));
      }
    }
    results.set(name, trials);
    console.error(`${results.size} of ${names.length}: ${name}`);
  }
  peers.close();
}

await Promise.all(range(LANES).map(() => withServer(lane)));

const regretOf = (trials: Trial[], reading = -1): number =>
  median(trials.map(({ regrets }) => regrets.at(reading)!));
const timeOf = (trials: Trial[]): number => median(trials.map(({ msPerPoint }) => msPerPoint));
const ratioOf = ({ auto, ...peers }: Results): number =>
  regretOf(auto) / smallest(Object.values(peers).map((t) => regretOf(t)));

const all = names.map((name) => results.get(name)!);
const optimizers = ["auto", ...Object.keys(PEERS)];
printTable([
  ["Plant", "Knobs", "Readings", ...optimizers, "Ratio"],
  ...all.map((trials, i) => [
    `\`${names[i]}\``,
    PLANTS[names[i]].spec.parameters.length,
    PLANTS[names[i]].spec.budget,
    ...optimizers.map((name) => (trials[name] ? regretOf(trials[name]).toFixed(4) : "not run")),
    brief(ratioOf(trials), 2),
  ]),
]);
const timed = all.filter((trials) => trials["Optuna GP"]);
const [own, peer] = ["auto", "Optuna GP"].map((name) =>
  median(timed.map((trials) => timeOf(trials[name]))),
);
const covered = all.flatMap(({ auto }) => auto.map(({ isCovered }) => Number(isCovered)));
printTable([
  ["Over the plants", ""],
  [
    "Geometric mean of the ratios",
    brief(Math.exp(mean(all.map((trials) => Math.log(ratioOf(trials))))), 2),
  ],
  [
    "Runs whose true value lay within two standard errors",
    `${Math.round(100 * mean(covered))}% of ${covered.length}`,
  ],
  [
    "Time per point against Optuna GP's, median over its plants",
    `${brief(own / peer, 2)} (${brief(own, 2)} ms against ${brief(peer, 2)} ms)`,
  ],
]);

if (positionals.length === 0) {
  const panels = all.map((trials, i): Panel => {
    const lines = optimizers.map((name) => [
      name,
      trials[name]?.[0].regrets.map((_, k) => [k + 1, regretOf(trials[name], k)]) ?? [],
    ]);
    return {
      title: names[i],
      x: "readings",
      y: "median regret",
      isLog: true,
      lines: Object.fromEntries(lines),
    };
  });
  writeFileSync(new URL("../../docs/img/peers.svg", import.meta.url), plot(panels, 3));
}
