import { median, range } from "../../src/maths/vector.js";
import { byTurns, repeated, type Bench, type Finding } from "./bench.js";
import { Rig } from "./rig.js";

const TELLS_A_TURN = 640;

export async function manyClients(bench: Bench): Promise<Finding[]> {
  const server = await bench.warmServer("crowd.db");
  const rigs = await Promise.all(range(32).map(() => Rig.create(server)));
  const throughput = (crowd: Rig[]) => async () => {
    const began = performance.now();
    await Promise.all(crowd.map((rig) => repeated(TELLS_A_TURN / crowd.length, rig.tellOne)));
    return (1000 * TELLS_A_TURN) / (performance.now() - began);
  };
  const sides = [rigs, rigs.slice(0, 1)].map(throughput);
  const [measured, against] = (await byTurns(11, sides)).map(median);
  const what = "32 clients, against one";
  return [{ what, unit: "tells/s", measured, against }];
}

const percentile99 = (samples: number[]): number =>
  samples.toSorted((a, b) => a - b)[Math.floor(0.99 * samples.length)];

export async function besideAuto(bench: Bench): Promise<Finding[]> {
  const server = await bench.warmServer("mixed.db");
  const [rig, ...autos] = await Promise.all(
    ["spsa", "auto", "auto"].map((m) => Rig.create(server, m)),
  );
  // Far enough for their models to be of a size that takes work.
  await Promise.all(autos.map((auto) => repeated(50, auto.tellPair)));
  const idle = () => repeated(300, rig.tellOne);
  const busy = async () => {
    let isOver = false;
    const fitting = autos.map(async (auto) => {
      while (!isOver) await auto.tellPair();
    });
    const samples = await idle().finally(() => (isOver = true));
    await Promise.all(fitting);
    return samples;
  };
  const [measured, against] = (await byTurns(15, [busy, idle])).map(percentile99);
  const what = "A tell's 99th percentile beside two `auto` sessions, against idle";
  return [{ what, unit: "ms", measured, against }];
}
