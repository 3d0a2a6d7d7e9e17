import { readlinkSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import { basename } from "node:path";
import { parentPort, workerData } from "node:worker_threads";
import { problemOf } from "../../methods/problem.js";
import { Refusal } from "../../refusal.js";
import { Recent } from "../recent.js";
import { runJob, type SessionProblem } from "./jobs.js";
import type { Order, Outcome, WorkerSetup } from "./pool.js";

// On Linux this lowers one thread, so that requests come before fits. Elsewhere it would lower them all.
if (process.platform === "linux") {
  const { niceness, thread } = workerData as WorkerSetup;
  try {
    Atomics.store(thread, 0, Number(basename(readlinkSync("/proc/thread-self"))));
    if (niceness > 0) setPriority(Math.max(niceness, getPriority()));
  } catch {
    // There is no /proc, or the process may not change its priority.
  }
}

/** Kept because surveying a feasible set costs more than most jobs. */
const problems = new Recent<SessionProblem>(32);

function outcomeOf({ spec, name, input }: Order): Outcome {
  try {
    const problem = problems.get(spec) ?? problems.set(spec, problemOf(JSON.parse(spec)));
    return { result: runJob(problem, name, input) };
  } catch (error) {
    if (!(error instanceof Refusal)) return { error: error as Error };
    return { refusal: [error.status, error.message, error.extra] };
  }
}

parentPort!.on("message", (order: Order) => parentPort!.postMessage(outcomeOf(order)));
