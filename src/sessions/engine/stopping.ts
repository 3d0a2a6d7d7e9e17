import type { Report, SoftFinding } from "../../methods/method.js";
import type { Problem } from "../../methods/problem.js";
import { brief } from "../../words.js";
import { expectedValue, lossOf } from "../objective.js";

/** Why `stopWhen` ends the session now; undefined if it does not. */
export function reasonToStop(
  problem: Problem,
  report: Report,
  readings: number,
): string | undefined {
  const { value, settled } = problem.stopWhen ?? {};
  if (readings === 0 || !keepsLimits(problem, report)) return undefined;
  if (value !== undefined && isShownAsGoodAs(value, problem, report, readings)) {
    const claim = problem.space.axes.some(({ isContext }) => isContext)
      ? "In the context of the last readings, the estimate was"
      : "The estimate is";
    return `${claim} shown to be at least as good as ${brief(value, 10)}, as stopWhen asks.`;
  }
  if (settled && report.findings?.moreReadingsPay === false) {
    return "More readings are unlikely to pay, so the session has settled, as stopWhen asks.";
  }
  return undefined;
}

function keepsLimits({ soft, safe }: Problem, { findings }: Report): boolean {
  const isKept = (finding?: SoftFinding): boolean =>
    (finding?.gap ?? Infinity) + (finding?.stderr ?? 0) <= 0;
  return (
    soft.every((_, i) => isKept(findings?.soft?.[i])) &&
    safe.every((_, i) => isKept(findings?.safe?.[i]))
  );
}

function isShownAsGoodAs(
  wanted: number,
  { objectives: [objective] }: Problem,
  report: Report,
  readings: number,
): boolean {
  const value = expectedValue(objective, report);
  if (value === undefined || report.stderr === undefined) return false;
  // The question is put after every round, so the bar rises as the law of the iterated logarithm does.
  const errors = Math.sqrt(4 + 2 * Math.log(1 + Math.log(1 + readings)));
  const ends = [value - errors * report.stderr, value + errors * report.stderr];
  return ends.every((end) => lossOf(objective, end) <= lossOf(objective, wanted));
}
