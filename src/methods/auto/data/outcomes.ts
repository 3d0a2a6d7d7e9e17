import type { Vector } from "../../../maths/vector.js";
import type { Rule } from "../../../space/rules.js";
import type { Reading } from "../../method.js";
import type { ObjectiveSpec, Problem } from "../../problem.js";

/** Something that each reading gives a number for. The objectives come first, and then the other outputs. */
export interface Outcome {
  /** −1 for an objective that is to be raised: its model is of the value turned round. */
  readonly sign: number;
  readonly objective?: ObjectiveSpec;
  readonly isLimited: boolean;
  /** A safe constraint or `pauseUnless` uses it, so no reading of it may be set aside. */
  readonly isGuarded: boolean;
}

/** Where the outputs begin among the outcomes: a reading with no name of its own stands before them. */
export const firstOutput = ({ namesObjectives }: Problem): number => (namesObjectives ? 0 : 1);

export function outcomesOf(problem: Problem): Outcome[] {
  const { objectives, outputs, soft, safe, pauseUnless } = problem;
  const usedBy = (rules: readonly Rule[]): Set<number> =>
    new Set(rules.flatMap((rule) => outcomesIn(problem, rule)));
  const [limited, guarded] = [usedBy(soft), usedBy([...safe, ...pauseUnless])];
  return Array.from({ length: firstOutput(problem) + outputs.length }, (_, o) => ({
    sign: objectives[o]?.goal === "maximize" ? -1 : 1,
    objective: objectives[o],
    isLimited: limited.has(o) || guarded.has(o),
    isGuarded: guarded.has(o),
  }));
}

export const valuesOf = (problem: Problem, { value, outputs }: Reading): (number | null)[] =>
  problem.namesObjectives ? [...outputs] : [value, ...outputs];

/** A limit's variables are the parameters, then the outputs, then the reading's value. */
export function variablesAt(problem: Problem, x: Vector, values: Vector): number[] {
  return [...x, ...values.slice(firstOutput(problem)), values[0]];
}

/** The outcome that a limit's variable stands for; below 0 for a parameter. */
export function outcomeOf(problem: Problem, variable: number): number {
  const output = variable - problem.space.axes.length;
  if (output < 0) return -1;
  return output === problem.outputs.length ? 0 : firstOutput(problem) + output;
}

export function outcomesIn(problem: Problem, { variables }: Rule): number[] {
  return [...new Set(variables.map((v) => outcomeOf(problem, v)))].filter((o) => o >= 0);
}
