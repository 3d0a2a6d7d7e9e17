import type { Estimate, Session } from "../../schemas/replies.js";
import { readingText, toResolution } from "../format.js";

export interface Verdict {
  readonly tone: "good" | "plain" | "warning";
  readonly words: string;
}

type Evidence = Pick<Session, "goal" | "status" | "parameters" | "estimate" | "warnings"> & {
  diagnostics: Pick<Session["diagnostics"], "startValue" | "noise" | "softConstraints">;
};

/** A difference counts once it is this many standard errors; the plot's band is as wide. */
export const SURE_ERRORS = 2;

/** Whether the estimate beats the start, claiming no more than the noise allows. */
export function verdictOf(evidence: Evidence): Verdict {
  const { goal, status, parameters, estimate, warnings, diagnostics } = evidence;
  const { value, stderr } = estimate;
  const { startValue, noise, softConstraints } = diagnostics;
  const isDone = status === "done";
  if (warnings.some(({ code }) => code === "constant")) {
    return { tone: "warning", words: "The readings are not changing" };
  }
  if (value === undefined || startValue === undefined || (stderr ?? noise) === undefined) {
    return { tone: "plain", words: isDone ? "Too few readings to say" : "Too early to say" };
  }
  // The two values can differ at one setting, through drift or narrower trials. That is no gain.
  if (parameters.every(({ start }, i) => start === estimate.vector[i])) {
    return { tone: "plain", words: "The setting has not moved from the start" };
  }
  const gain = (goal === "maximize" ? 1 : -1) * (value - startValue);
  // The start's value may rest on one pair of readings, so it has an error of its own.
  const doubt =
    SURE_ERRORS * Math.hypot(stderr ?? noise!, noise ? noise / Math.SQRT2 : (stderr ?? 0));
  if (gain < -doubt) return { tone: "warning", words: "The reading is worse than at the start" };
  if (gain <= doubt) return { tone: "plain", words: `No clear gain${isDone ? "" : " yet"}` };
  return softConstraints.some(({ kept }) => kept === false)
    ? { tone: "warning", words: "Better than the start, but over a limit" }
    : { tone: "good", words: "Yes, clearly better than the start" };
}

/** A value to the precision that the estimate's error warrants: ± 0.4, but ± 0.14. */
export function valueText(value: number, { stderr }: Pick<Estimate, "stderr">): string {
  // An error this small is the rounding of a fit to noiseless readings.
  const isExact = !stderr || stderr < 1e-12 * Math.abs(value);
  return isExact ? readingText(value) : toResolution(value, stderr / 3);
}

export function expectedText(estimate: Estimate): { value: string; error?: string } | undefined {
  const { value, stderr } = estimate;
  if (value === undefined) return undefined;
  return {
    value: valueText(value, estimate),
    error: stderr ? toResolution(stderr, stderr / 3) : undefined,
  };
}
