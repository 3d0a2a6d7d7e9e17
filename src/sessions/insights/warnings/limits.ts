import type { SoftFinding } from "../../../methods/method.js";
import type { Warning } from "../../../schemas/replies.js";
import { brief, listOf, quote } from "../../../words.js";
import { limitedOutputs } from "../statistics.js";
import type { Evidence } from "./evidence.js";

/** Standard errors by which a limit must be broken. */
const BREACH_SCORE = 2.5;
/** Before so many readings a gap with no error bar may be noise, and an output may merely be late. */
const FEWEST_READINGS = 6;

export function broken({ problem, findings, sample }: Evidence): Warning[] {
  const breachIn = (finding?: SoftFinding): number | undefined => {
    const { gap, stderr = sample.length < FEWEST_READINGS ? Infinity : 0 } = finding ?? {};
    return gap && gap > BREACH_SCORE * stderr && gap < Infinity ? gap : undefined;
  };
  return (["soft", "safe"] as const).flatMap((kind) =>
    problem[kind].flatMap(({ text }, i): Warning[] => {
      const gap = breachIn(findings[kind]?.[i]);
      if (gap === undefined) return [];
      const cure =
        kind === "soft" ? "Take more readings, or loosen it." : "Do not use this setting.";
      const message =
        `The estimate cannot keep the ${kind} limit ${quote(text)} so far: it is broken ` +
        `by about ${brief(gap, 2)}. ${cure}`;
      return [{ code: `${kind}-constraint`, message }];
    }),
  );
}

export function unmeasured({ problem, sample, used }: Evidence): Warning[] {
  const { space, soft, safe, pauseUnless, budget } = problem;
  if (sample.length === 0 || used < Math.min(FEWEST_READINGS, budget)) return [];
  const timesRead = (o: number): number =>
    sample.filter(({ outputs }) => (outputs[o] ?? null) !== null).length;
  // A model needs three values, but those may simply be late.
  const needed = sample.length >= 3 * FEWEST_READINGS ? 3 : 1;
  return limitedOutputs(problem)
    .filter((o) => timesRead(o) < needed)
    .map((o) => {
      const limits = [...soft, ...safe, ...pauseUnless]
        .filter(({ variables }) => variables.includes(space.axes.length + o))
        .map(({ text }) => quote(text));
      const result =
        limits.length > 0
          ? `nothing shows whether ${listOf([...new Set(limits)])} is kept`
          : "that objective plays no part";
      const how = ["never measured", "measured only once", "measured only twice"][timesRead(o)];
      const message =
        `The output ${quote(problem.outputs[o])} was ${how}, so ${result}. ` +
        "Tell it with the readings, or amend them when it comes.";
      return { code: "unmeasured", message };
    });
}

export function unreachable({ problem, findings }: Evidence): Warning[] {
  return (findings.unreachable ?? []).map(({ objective, nearest }) => {
    const { name, target } = problem.objectives[objective];
    const message =
      `The target of ${target} for ${quote(name)} seems out of reach: the nearest that any setting ` +
      `comes is about ${brief(nearest, 3)}. If it is safe, wider ranges may get there.`;
    return { code: "unreachable", message };
  });
}
