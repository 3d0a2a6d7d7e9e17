import { availableParallelism } from "node:os";
import { clamp } from "../../maths/vector.js";
import { problemOf } from "../../methods/problem.js";
import { methodNamed } from "../../methods/table.js";
import { Refusal } from "../../refusal.js";
import type { Spec } from "../../schemas/spec.js";
import {
  runJob,
  type JobInput,
  type JobName,
  type JobResult,
  type SessionProblem,
} from "./jobs.js";
import { Pool, type PoolOptions } from "./pool.js";

export type EngineOptions = Partial<PoolOptions>;

const problems = new WeakMap<Spec, SessionProblem>();

export function problemFor(spec: Spec): SessionProblem {
  let problem = problems.get(spec);
  if (!problem) problems.set(spec, (problem = problemOf(spec)));
  return problem;
}

export function causeOf(error: unknown): string {
  return (error instanceof Error ? error.message : String(error)).replace(/\.$/, "");
}

/** For work that no reading depends on: should it fail, the request is refused. */
export async function orRefuse<Result>(work: Promise<Result>): Promise<Result> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const cure = "Simplify the rules, or choose another method.";
    throw new Refusal(422, `method: it failed on this problem: ${causeOf(error)}. ${cure}`);
  }
}

/** Runs each job where it holds up no other session: cheap ones here, the rest on worker threads. */
export class Engine {
  private readonly fits: Pool;
  /** A pool apart, so that a quick projection never queues behind model fits. */
  private readonly geometry: Pool;

  constructor({
    size = clamp(availableParallelism() - 1, 2, 8),
    script = new URL("./worker.js", import.meta.url),
    deadlineSeconds = 25,
  }: EngineOptions = {}) {
    this.fits = new Pool({ size, script, deadlineSeconds });
    this.geometry = new Pool({ size: 2, script, deadlineSeconds });
  }

  async run<Name extends JobName>(
    spec: Spec,
    name: Name,
    input?: JobInput<Name>,
  ): Promise<JobResult<Name>> {
    const problem = problemFor(spec);
    const pool = this.poolFor(problem, name);
    const result = pool?.run({ spec: JSON.stringify(spec), name, input });
    return (result ?? runJob(problem, name, input)) as JobResult<Name>;
  }

  async close(): Promise<void> {
    await Promise.all([this.fits.close(), this.geometry.close()]);
  }

  private poolFor(problem: SessionProblem, name: JobName): Pool | undefined {
    const isFit = name === "advance" || name === "teach";
    if (isFit && methodNamed(problem.options.name).isCostly(problem)) return this.fits;
    return isSimple(problem) ? undefined : this.geometry;
  }
}

/** A box, or a few flat walls with no grid: projecting onto it takes microseconds. */
function isSimple({ space }: SessionProblem): boolean {
  const { walls, axes, isCurved } = space;
  if (walls.length === 0) return true;
  return !isCurved && walls.length * axes.length <= 200 && !axes.some((axis) => axis.grid);
}
