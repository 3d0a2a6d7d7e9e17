import type { JSX } from "preact";
import { minBy, sum } from "../../maths/vector.js";
import type { SafeStatus, SoftStatus } from "../../schemas/replies.js";
import { brief, count } from "../format.js";
import { Notice } from "../parts/notice.js";
import { useView } from "../session/context.js";
import { expectedLine } from "../session/expected.js";

/** One line for each formula. A chain has several comparisons, and is as well kept as the worst. */
export function LimitStatuses(): JSX.Element {
  const { softConstraints: soft, safeConstraints: safe = [] } = useView().session.diagnostics;
  return (
    <>
      {byFormula(safe).map((comparisons) => (
        <SafeLimit comparisons={comparisons} />
      ))}
      {byFormula(soft).map((comparisons) => (
        <SoftLimit comparisons={comparisons} />
      ))}
    </>
  );
}

function byFormula<Status extends { constraint: string }>(all: readonly Status[]): Status[][] {
  const formulas = [...new Set(all.map(({ constraint }) => constraint))];
  return formulas.map((formula) => all.filter(({ constraint }) => constraint === formula));
}

function SoftLimit({ comparisons }: { comparisons: SoftStatus[] }): JSX.Element {
  const broken = comparisons.find(({ kept }) => kept === false);
  const [tone, words] = broken
    ? ([
        "warning",
        `is broken${broken.value ? ` by about ${brief(broken.value, 2)}` : ""}`,
      ] as const)
    : comparisons.every(({ kept }) => kept)
      ? (["good", "holds"] as const)
      : (["plain", "is not yet known to hold"] as const);
  return (
    <Notice tone={tone}>
      <code>{comparisons[0].constraint}</code> {words} at the setting to use.
    </Notice>
  );
}

function SafeLimit({ comparisons }: { comparisons: SafeStatus[] }): JSX.Element {
  const { constraint, margin, stderr } = minBy(comparisons, (one) => one.margin ?? -Infinity);
  const breaches = sum(comparisons.map((one) => one.breaches));
  const isDoubtful = breaches > 0 || comparisons.some(({ kept }) => kept === false);
  const isKept = comparisons.every(({ kept }) => kept);
  return (
    <Notice tone={isDoubtful ? "warning" : isKept ? "good" : "plain"}>
      Safe limit <code>{constraint}</code>:{" "}
      {margin === null
        ? "the margin is not known yet."
        : `a margin of ${expectedLine({ value: margin, stderr })} at the setting to use.`}{" "}
      {breaches > 0 ? `Broken by ${count(breaches, "reading")}.` : "No reading has broken it."}
    </Notice>
  );
}
