import { setTimeout as sleep } from "node:timers/promises";
import { LIMITS } from "../../src/limits.js";
import { Random } from "../../src/maths/random.js";
import { largest, mean, range, sum } from "../../src/maths/vector.js";
import type { Imported } from "../../src/schemas/replies.js";
import { serve } from "../../test/support/process.js";
import { byTurns, repeated, type Bench, type Finding } from "./bench.js";
import { post, Rig } from "./rig.js";

function csvOf(rows: number, knobs: number): string {
  const random = new Random(rows);
  const lines = range(rows).map(() => {
    const x = range(knobs).map(() => Math.round(1e4 * random.uniform()) / 1000);
    return [...x, sum(x.map((value) => (value - 6) ** 2)) + random.normal() / 10].join();
  });
  return [[...range(knobs).map((i) => `x${i}`), "value"].join(), ...lines].join("\n");
}

async function importInto({ url }: Rig, csv: string): Promise<Imported> {
  return (await post<Imported>(`${url}/measurements`, csv)).body;
}

/** Samples for as long as some work lasts. */
async function during(
  work: Promise<unknown>,
  sample: () => Promise<number | number[]>,
): Promise<number[]> {
  let isOver = false;
  const sampling = async (): Promise<number[]> => {
    const samples = [];
    while (!isOver) samples.push(await sample());
    return samples.flat();
  };
  return (await Promise.all([sampling(), work.finally(() => (isOver = true))]))[0];
}

export async function besideImports(bench: Bench): Promise<Finding[]> {
  const { url } = await bench.keep(serve(bench.file("imports.db")));
  const smallRun = async () => repeated(15, (await Rig.create(url, "auto", 3)).tellPair);
  await smallRun();
  const csv = csvOf(2000, 40);
  const large = await Promise.all(range(3).map(() => Rig.create(url, "auto", 40)));
  const began = performance.now();
  const imports = Promise.all(large.map((rig) => importInto(rig, csv)));
  const seconds = imports.then(() => (performance.now() - began) / 1000);
  const beside = await during(seconds, smallRun);
  const unlearnt = (await imports).find(({ learnt }) => !learnt);
  if (unlearnt) throw new Error(unlearnt.message);
  // As many tells, since the slowest of more is slower.
  const alone = [];
  while (alone.length < beside.length) alone.push(...(await smallRun()));
  const what = "A small `auto` session's slowest tell beside three large imports, against alone";
  return [
    { what, unit: "ms", measured: largest(beside), against: largest(alone) },
    { what: "Until those imports are learnt", unit: "s", measured: await seconds },
  ];
}

export async function duringLargestImport(bench: Bench): Promise<Finding[]> {
  const { url } = await bench.keep(serve(bench.file("largest.db")));
  const [rig, csv] = [await Rig.create(url, "auto"), csvOf(LIMITS.importRows, 8)];
  const wait = async (): Promise<number> => {
    await sleep(5);
    const began = performance.now();
    await (await fetch(`${url}/healthz`)).text();
    return performance.now() - began;
  };
  await wait();
  const measured = largest(await during(importInto(rig, csv), wait));
  return [{ what: "The slowest `/healthz` during an import of 50,000 rows", unit: "ms", measured }];
}

export async function corrections(bench: Bench): Promise<Finding[]> {
  const url = await bench.warmServer("corrections.db");
  const findings = [];
  for (const method of ["spsa", "auto"]) {
    const rigs = [];
    for (const readings of [5000, 500]) {
      const rig = await Rig.create(url, method, 3);
      // `auto` would take minutes to propose them all.
      if (method === "auto") await importInto(rig, csvOf(readings - 20, 3));
      await repeated(method === "auto" ? 10 : readings / 2, rig.tellPair);
      rigs.push(rig);
    }
    for (const how of ["amend", "retract"] as const) {
      const sides = rigs.map((rig) => async () => {
        await repeated(2, rig.tellPair);
        return rig.correct(how, 3);
      });
      // The mean, as the cost rises and falls with the distance from a checkpoint.
      const [measured, against] = (await byTurns(method === "auto" ? 8 : 40, sides)).map(mean);
      const what = `\`${method}\`: to ${how} a recent reading at reading 5,000, against at 500`;
      findings.push({ what, unit: "ms", measured, against });
    }
  }
  return findings;
}
