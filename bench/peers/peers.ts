import type { Vector } from "../../src/maths/vector.js";
import { startOf } from "../../src/plants/plant.js";
import { PythonProcess } from "../harness/python.js";
import { noiseFor, type Recommendation, type Run, type Trial } from "../harness/trial.js";
import { fileFor, keep, recall } from "./cache.js";
import { readingFor, translate } from "./job.js";
import { PEERS, pythonFor, type Peer } from "./catalogue.js";

/** Points to measure, or at the end the time taken. */
interface Message {
  points?: Vector[];
  answer?: Vector[];
  seconds: number;
}

/** Other optimizers, each in a Python process that starts when a run is not in the cache. */
export class Peers {
  private readonly processes = new Map<Peer, PythonProcess>();

  /** How many runs were left out for not being in the cache. */
  missing = 0;

  /** `cachedOnly` leaves out the runs that would have to be made. */
  constructor(private readonly cachedOnly = false) {}

  /** Always made anew, as a comparison of times needs. */
  run(peer: Peer, trial: Trial): Promise<Run> {
    return drive(this.processOf(peer), trial);
  }

  async runs(peer: Peer, trials: readonly Trial[]): Promise<Run[]> {
    const runs: Run[] = [];
    for (const trial of trials) {
      const file = await fileFor(peer, trial);
      let run = recall(file);
      if (!run && this.cachedOnly) break;
      if (!run) {
        keep(file, (run = await this.run(peer, trial)));
        console.error(`${peer} on ${trial.name}, seed ${trial.seed}: ${run.seconds.toFixed(1)} s`);
      }
      runs.push(run);
    }
    this.missing += trials.length - runs.length;
    return runs;
  }

  close(): void {
    for (const python of this.processes.values()) python.close();
  }

  private processOf(peer: Peer): PythonProcess {
    const script = new URL("python/main.py", import.meta.url);
    const python =
      this.processes.get(peer) ?? new PythonProcess(pythonFor(peer), script, PEERS[peer].entry);
    this.processes.set(peer, python);
    return python;
  }
}

async function drive(python: PythonProcess, trial: Trial): Promise<Run> {
  const { job, settingAt } = translate(trial);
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
