import type { Findings, Reading, Report } from "../../../methods/method.js";
import type { Problem } from "../../../methods/problem.js";
import type { Diagnostics } from "../../../schemas/replies.js";

/** All that a warning may rest on. */
export interface Evidence {
  readonly problem: Problem;
  readonly report: Report;
  /** Readings from the two ends of the log, without glitches. */
  readonly sample: readonly Reading[];
  /** Those of them that were not imported. */
  readonly readings: readonly Reading[];
  readonly used: number;
  readonly findings: Findings;
  readonly diagnostics: Diagnostics;
}
