import { compileRules, type Description, type Rule } from "../space/rules.js";
import { Space } from "../space/space.js";

/** What a method is told of a session's spec. */
export interface Task<Options = unknown> extends Description {
  outputs?: readonly string[];
  softConstraints?: readonly string[];
  budget?: number | null;
  track?: boolean;
  seed: number;
  method: Options;
}

export interface Problem<Options = unknown> {
  readonly space: Space;
  readonly outputs: readonly string[];
  /** Their variables are the parameters, as the rig sees them, and then the outputs. */
  readonly soft: readonly Rule[];
  /** Infinity if there is none. */
  readonly budget: number;
  readonly track: boolean;
  readonly seed: number;
  readonly options: Options;
}

export function problemOf<Options>(task: Task<Options>): Problem<Options> {
  const { outputs = [], softConstraints = [], track = false, seed } = task;
  const space = new Space(task);
  const soft = compileRules(softConstraints, [...space.names, ...outputs], "softConstraints");
  const budget = task.budget ?? Infinity;
  return { space, outputs, soft, budget, track, seed, options: task.method };
}
