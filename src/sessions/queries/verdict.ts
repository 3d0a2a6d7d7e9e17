import type { Comparison } from "../../methods/method.js";
import type { Verdict } from "../../schemas/replies.js";
import type { Spec } from "../../schemas/spec.js";
import type { SessionRecord } from "../../store/records.js";
import { withError } from "../../words.js";
import { finite } from "./numbers.js";

/** The method's comparison of the estimate with the start, in words. */
export function verdictOf({ spec, progress }: SessionRecord): Verdict {
  const { code, ...figures }: Comparison = progress.report.comparison ?? { code: "unknown" };
  const gain = finite(figures.gain);
  const stderr = gain === undefined ? undefined : finite(figures.stderr);
  const comparison = { code, gain, stderr };
  const message = progress.stored === 0 ? "There are no readings yet." : worded(spec, comparison);
  return { code, message, gain, stderr };
}

function worded({ objectives = [] }: Spec, comparison: Comparison): string {
  const subject = objectives.length > 1 ? "compromise" : "estimate";
  const hasTarget = objectives.length === 1 && objectives[0].target !== undefined;
  const by = margin(comparison, objectives[0]?.unit);
  switch (comparison.code) {
    case "unknown":
      return `The readings so far do not show how the ${subject} compares with the start.`;
    case "no-gain":
      return "No setting has been shown to be better than the start.";
    case "better":
      return `The ${subject} is ${hasTarget ? "nearer the target" : "better"} than the start${by}.`;
    case "worse":
      return `The ${subject} is ${hasTarget ? "further from the target" : "worse"} than the start${by}.`;
  }
}

function margin({ gain, stderr }: Comparison, unit?: string): string {
  return gain ? `, by ${withError(Math.abs(gain), stderr)}${unit ? ` ${unit}` : ""}` : "";
}
