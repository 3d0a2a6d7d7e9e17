import type { Spec } from "../../schemas/spec.js";
import type { JobInput, JobName, JobResult } from "./jobs.js";

/** Who is waiting for a job: a rig for its next points, long work, or someone with a question. */
export type Lane = "rig" | "bulk" | "question";

export interface Job {
  readonly spec: Spec;
  readonly name: JobName;
  readonly input: unknown;
  readonly lane: Lane;
}

/**
 * A command's steps. It yields each job that it needs done, or nothing to let other requests in.
 * So the same commands run on the server's threads, and straight through in a benchmark.
 */
export type Work<Result = void> = Generator<Job | undefined, Result, unknown>;

export function* compute<Name extends JobName>(
  spec: Spec,
  name: Name,
  input?: JobInput<Name>,
  lane: Lane = "rig",
): Work<JobResult<Name>> {
  return (yield { spec, name, input, lane }) as JobResult<Name>;
}

const ITEMS_AT_A_TIME = 100;

/** Visits each item of a list that may be long, letting other requests in between. */
export function* visit<Item>(
  items: readonly Item[],
  action: (item: Item, index: number) => void,
): Work {
  for (const [i, item] of items.entries()) {
    if (i > 0 && i % ITEMS_AT_A_TIME === 0) yield;
    action(item, i);
  }
}
