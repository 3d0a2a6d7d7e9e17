import { spawn } from "node:child_process";
import { createInterface } from "node:readline";
import { fileURLToPath } from "node:url";
import { pythonWith } from "../../scripts/python.mjs";
import { minus, over, plus, times, type Vector } from "../../src/maths/vector.js";
import { measure, pricedLoss, regret, type Plant } from "../../src/plants/plant.js";
import { settle } from "../../src/space/settle.js";
import { Space } from "../../src/space/space.js";
import { noiseFor, type Trial } from "../auto/trial.js";

const REQUIREMENTS = ["optuna==5.1.0", "cma==4.6.0", "scipy", "torch"];

/** Each peer, and the plants that it is quick enough to run on. */
export const PEERS: Record<string, (plant: Plant) => boolean> = {
  "Optuna GP": ({ spec }) => spec.budget <= 200,
  "Optuna TPE": ({ spec }) => spec.budget * spec.parameters.length <= 15_000,
  pycma: () => true,
};

/** A Python process that runs the peers, one trial at a time. */
export class PeerProcess {
  private readonly child = spawn(
    pythonWith("peers", REQUIREMENTS),
    [fileURLToPath(new URL("peer.py", import.meta.url))],
    {
      stdio: ["pipe", "pipe", "inherit"],
      env: { ...process.env, OMP_NUM_THREADS: "1", PYTHONWARNINGS: "ignore" },
    },
  );
  private readonly lines = createInterface(this.child.stdout)[Symbol.asyncIterator]();

  /** A peer knows no rules, so its points are made feasible for it, and soft constraints priced in. */
  async trial(name: string, plant: Plant, seed: number): Promise<Trial> {
    const { budget } = plant.spec;
    const space = new Space(plant.spec);
    const { low } = space.box;
    const feasible = (u: Vector): Vector =>
      settle(space, plus(low, times(u, space.sizes))) ?? space.start;
    const start = over(minus(space.toTheta(space.start), low), space.sizes);
    const random = noiseFor(seed);
    const regrets: number[] = [];
    // The first reply is left out of the time, since it may wait for Python to start.
    let reply = await this.exchange({ name, seed, start, budget });
    let waited = 0;
    while (reply.point) {
      const x = feasible(reply.point);
      const loss = pricedLoss(plant, x, measure(plant, x, (regrets.length + 1) / budget, random));
      const sent = performance.now();
      reply = await this.exchange(loss);
      waited += performance.now() - sent;
      regrets.push(regret(plant, feasible(reply.answer)));
    }
    return { regrets, msPerPoint: waited / regrets.length };
  }

  close(): void {
    this.child.stdin.end();
  }

  private async exchange(message: unknown): Promise<{ point?: Vector; answer: Vector }> {
    this.child.stdin.write(`${JSON.stringify(message)}\n`);
    const { value, done } = await this.lines.next();
    if (done) throw new Error("The peers' process ended early.");
    return JSON.parse(value);
  }
}
