import type { Reading, Report } from "../method.js";
import type { Problem } from "../problem.js";

/**
 * The objective on a scale that can be averaged: the loss, or with a target, the reading less the
 * target. The mean of squared distances would take noise for a miss.
 */
export function deviationIn({ objectives: [{ target }] }: Problem, reading: Reading): number {
  return target === undefined ? reading.loss : reading.value! - target;
}

/** How bad a mean of deviations is, in the reading's units. */
export function shortfallOf({ objectives: [{ target }] }: Problem, deviation: number): number {
  return target === undefined ? deviation : Math.abs(deviation);
}

export function reportedAs(
  { objectives: [{ target }] }: Problem,
  deviation: number,
): Pick<Report, "loss" | "value"> {
  return target === undefined
    ? { loss: deviation }
    : { loss: deviation ** 2, value: deviation + target };
}
