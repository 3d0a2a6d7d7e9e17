import { availableParallelism } from "node:os";
import { setImmediate as otherRequests } from "node:timers/promises";
import { clamp } from "../../maths/vector.js";
import { problemOf } from "../../methods/problem.js";
import { methodNamed } from "../../methods/table.js";
import { Refusal } from "../../refusal.js";
import type { Spec } from "../../schemas/spec.js";
import { runJob, type JobName, type SessionProblem } from "./jobs.js";
import { Pool, type PoolOptions } from "./pool.js";
import type { Job, Lane, Work } from "./work.js";

export interface EngineOptions extends Partial<Omit<PoolOptions, "niceness">> {
  /** False keeps the workers at the process's own priority, for a machine that is always busy. */
  readonly givesWay?: boolean;
}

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
export function* orRefuse<Result>(work: Work<Result>, status = 422): Work<Result> {
  try {
    return yield* work;
  } catch (error) {
    if (error instanceof Refusal) throw error;
    const cure = "Simplify the rules, or choose another method.";
    throw new Refusal(status, `method: it failed on this problem: ${causeOf(error)}. ${cure}`);
  }
}

/** Jobs that take as long as the method's own arithmetic does. */
const FITS: ReadonlySet<JobName> = new Set(["advance", "teach", "enter"]);

/** Runs each job where it holds up no other session: cheap ones here, the rest on worker threads. */
export class Engine {
  /** Each has its own threads, so a rig's job never queues behind long work or a projection behind a fit. */
  private readonly pools: Record<Lane | "geometry", Pool>;

  constructor({
    size = clamp(availableParallelism() - 1, 2, 8),
    script = new URL("./worker.js", import.meta.url),
    deadlineSeconds = 25,
    givesWay = true,
  }: EngineOptions = {}) {
    const common = { script, deadlineSeconds, niceness: givesWay ? 10 : 0 };
    const long = { script, deadlineSeconds: 4 * deadlineSeconds, niceness: givesWay ? 17 : 0 };
    this.pools = {
      rig: new Pool({ ...common, size }),
      geometry: new Pool({ ...common, size: 2 }),
      bulk: new Pool({ ...long, size: Math.max(2, Math.floor(size / 2)) }),
      question: new Pool({ ...long, size: size > 2 ? 2 : 1 }),
    };
  }

  async perform<Result>(work: Work<Result>): Promise<Result> {
    let step = work.next();
    while (!step.done) {
      let resume: () => typeof step;
      try {
        const result = await (step.value ? this.run(step.value) : otherRequests());
        resume = () => work.next(result);
      } catch (error) {
        resume = () => work.throw(error);
      }
      step = resume();
    }
    return step.value;
  }

  async close(): Promise<void> {
    await Promise.all(Object.values(this.pools).map((pool) => pool.close()));
  }

  private run({ spec, name, input, lane }: Job): unknown {
    const problem = problemFor(spec);
    const pool = this.poolFor(problem, name, lane);
    if (!pool) return runJob(problem, name, input);
    return pool.run({ spec: JSON.stringify(spec), name, input });
  }

  private poolFor(problem: SessionProblem, name: JobName, lane: Lane): Pool | undefined {
    if (lane === "question") return this.pools.question;
    const isFit = FITS.has(name) && methodNamed(problem.options.name).isCostly(problem);
    if (!isFit && isSimple(problem)) return undefined;
    return this.pools[isFit || lane === "bulk" ? lane : "geometry"];
  }
}

/** A box, or a few flat walls with no grid: projecting onto it takes microseconds. */
function isSimple({ space }: SessionProblem): boolean {
  const { walls, axes, isCurved, constraints, conditional } = space;
  if (constraints.length === 0) return true;
  if (isCurved || conditional.length > 0) return false;
  return walls.length * axes.length <= 200 && !axes.some((axis) => axis.isDiscrete);
}
