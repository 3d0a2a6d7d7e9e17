import { compileRules, type Description, type Rule } from "../space/rules.js";
import { Space } from "../space/space.js";

/** What a method is told of a session's spec. */
export interface Task<Options = unknown> extends Description {
  goal?: "minimize" | "maximize";
  objectives?: readonly ObjectiveSpec[];
  outputs?: readonly string[];
  softConstraints?: readonly string[];
  safeConstraints?: readonly string[];
  pauseUnless?: readonly string[];
  noise?: number;
  batch?: number;
  stopWhen?: { value?: number; settled?: boolean };
  budget?: number | null;
  track?: boolean;
  seed: number;
  method: Options;
}

/** It has a `goal` or a `target`. */
export interface ObjectiveSpec {
  readonly name: string;
  readonly goal?: "minimize" | "maximize";
  readonly target?: number;
  /** The level beyond which a setting is of no interest. */
  readonly worst?: number;
  readonly weight?: number;
}

export interface Problem<Options = unknown> {
  readonly space: Space;
  /** At least one. A reading's `value` is the first; objective k of a named list is output k too. */
  readonly objectives: readonly ObjectiveSpec[];
  readonly namesObjectives: boolean;
  /** The named objectives, and then the other outputs. */
  readonly outputs: readonly string[];
  /** Their variables are the parameters, as the rig sees them, and then the outputs. */
  readonly soft: readonly Rule[];
  /** The variables of these two are the same, and then the reading's value. */
  readonly safe: readonly Rule[];
  readonly pauseUnless: readonly Rule[];
  /** The standard deviation of one reading, if the user knows it. */
  readonly noise?: number;
  readonly batch?: number;
  readonly stopWhen?: Task["stopWhen"];
  /** Infinity if there is none. */
  readonly budget: number;
  readonly track: boolean;
  readonly seed: number;
  readonly options: Options;
}

export function problemOf<Options>(task: Task<Options>): Problem<Options> {
  const { objectives = [], goal = "minimize", track = false, seed, noise, batch, stopWhen } = task;
  const space = new Space(task);
  const outputs = [...new Set([...objectives.map(({ name }) => name), ...(task.outputs ?? [])])];
  const names = [...space.axes, ...outputs];
  const withValue = [...space.names, ...outputs].includes("value") ? names : [...names, "value"];
  return {
    space,
    objectives: objectives.length > 0 ? objectives : [{ name: "value", goal }],
    namesObjectives: objectives.length > 0,
    outputs,
    soft: compileRules(task.softConstraints ?? [], names, "softConstraints"),
    safe: compileRules(task.safeConstraints ?? [], withValue, "safeConstraints"),
    pauseUnless: compileRules(task.pauseUnless ?? [], withValue, "pauseUnless"),
    budget: task.budget ?? Infinity,
    ...{ noise, batch, stopWhen, track, seed },
    options: task.method,
  };
}
