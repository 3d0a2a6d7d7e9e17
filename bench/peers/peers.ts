import { pythonWith } from "../../scripts/python.mjs";
import type { Vector } from "../../src/maths/vector.js";
import { startOf } from "../../src/plants/plant.js";
import { PythonProcess } from "../harness/python.js";
import { noiseFor, type Recommendation, type Run, type Trial } from "../harness/trial.js";
import { fileFor, keep, recall } from "./cache.js";
import { readingFor, translate, type Translation } from "./job.js";
import { PEERS, REQUIREMENTS, type Peer } from "./catalogue.js";

/** Points to measure, or at the end the time taken. */
interface Message {
  points?: Vector[];
  answer?: Vector[];
  seconds: number;
}

/** Other optimizers, each in a Python process that starts when a run is not in the cache. */
export class Peers {
  private readonly processes = new Map<Peer, PythonProcess>();

  /** `cachedOnly` leaves out the runs that would have to be made. */
  constructor(private readonly cachedOnly = false) {}

  async runs(peer: Peer, trials: readonly Trial[]): Promise<Run[]> {
    const runs: Run[] = [];
    for (const trial of trials) {
      const translation = translate(trial);
      const file = await fileFor(peer, trial, translation);
      let run = recall(file);
      if (!run && this.cachedOnly) break;
      if (!run) {
        keep(file, (run = await drive(this.processOf(peer), trial, translation)));
        console.error(`${peer} on ${trial.name}, seed ${trial.seed}: ${run.seconds.toFixed(1)} s`);
      }
      runs.push(run);
    }
    return runs;
  }

  close(): void {
    for (const python of this.processes.values()) python.close();
  }

  private processOf(peer: Peer): PythonProcess {
    const script = new URL("python/main.py", import.meta.url);
    const python =
      this.processes.get(peer) ??
      new PythonProcess(pythonWith("peers", REQUIREMENTS), script, PEERS[peer].entry);
    this.processes.set(peer, python);
    return python;
  }
}

async function drive(python: PythonProcess, trial: Trial, translation: Translation): Promise<Run> {
  const { job, settingAt } = translation;
  const noise = noiseFor(trial.seed);
  const points: Vector[] = [];
  const estimates: Recommendation[] = [{ used: 0, vector: startOf(trial.spec) }];
  for (let message: unknown = job; ;) {
    const reply = await python.exchange<Message>(message);
    const answer = reply.answer?.map(settingAt) ?? [];
    if (answer.length > 0) estimates.push({ used: points.length, vector: answer[0] });
    if (!reply.points) return { points, estimates, front: answer, seconds: reply.seconds };
    const readings = [];
    for (const x of reply.points.map(settingAt)) {
      const seen = await trial.measure(x, points.push(x) / job.budget, noise);
      readings.push(readingFor(trial, x, seen));
    }
    message = readings;
  }
}
