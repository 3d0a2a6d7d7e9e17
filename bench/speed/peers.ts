import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pythonWith } from "../../scripts/python.mjs";
import { mean, median } from "../../src/maths/vector.js";
import { launch } from "../../test/support/process.js";
import { byTurns, repeated, WARM_UP, type Bench, type Finding } from "./bench.js";
import { post, Rig } from "./rig.js";

/** Every other reading ends a pair and costs more, so a median of single tells could hide those. */
const twoAtATime = (tell: () => Promise<number>) => async () => mean(await repeated(2, tell));

export async function againstBare(bench: Bench): Promise<Finding[]> {
  const script = join(import.meta.dirname, "bare.mjs");
  const { url } = await bench.keep(launch([process.execPath, script, bench.file("bare.db")]));
  const insert = async () => (await post(`${url}/tell`, { point: 1234, value: Math.PI })).ms;
  await repeated(WARM_UP, insert);
  const server = await bench.warmServer("tells.db");
  const [singly, inPairs] = [await Rig.create(server), await Rig.create(server)];
  const sides = [insert, singly.tellOne, inPairs.tellPair].map(
    (tell) => () => repeated(25, twoAtATime(tell)),
  );
  const [bare, one, pair] = (await byTurns(60, sides)).map(median);
  const common = { unit: "ms", against: bare };
  return [
    { what: "A tell of one reading, against a bare insert", measured: one, ...common },
    { what: "A tell of a whole pair, against a bare insert", measured: pair, ...common },
  ];
}

export async function againstOptuna(bench: Bench): Promise<Finding[]> {
  const python = pythonWith("optuna", ["optuna==5.0.0"]);
  const rig = await Rig.create(await bench.warmServer("tells.db"));
  const words = [join(import.meta.dirname, "optuna_trials.py"), bench.file("optuna.db")];
  const optuna = spawn(python, words, { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(optuna.stdout)[Symbol.asyncIterator]();
  const trials = async (): Promise<number[]> => {
    optuna.stdin.write("10\n");
    return JSON.parse((await lines.next()).value);
  };
  await trials();
  const tells = () => repeated(50, twoAtATime(rig.tellOne));
  const [measured, against] = (await byTurns(20, [trials, tells])).map(median);
  optuna.stdin.end();
  const what = "Optuna's ask and tell, against a tell of one reading";
  return [{ what, unit: "ms", measured, against }];
}
