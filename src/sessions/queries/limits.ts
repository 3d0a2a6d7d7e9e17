import type { SafeStatus } from "../../schemas/replies.js";
import type { SessionRecord } from "../../store/records.js";
import { problemFor } from "../engine/engine.js";
import { finite } from "./numbers.js";

/** How the estimate and the readings stand to each safe constraint; undefined if there is none. */
export function safeStatus({ spec, progress }: SessionRecord): SafeStatus[] | undefined {
  if (!spec.safeConstraints?.length) return undefined;
  return problemFor(spec).safe.map(({ text }, i) => {
    const finding = progress.report.findings?.safe?.[i];
    const gap = finite(finding?.gap);
    return {
      constraint: text,
      margin: gap === undefined ? null : 0 - gap,
      stderr: finite(finding?.stderr),
      kept: gap === undefined ? null : gap <= 0,
      breaches: progress.breaches?.[i] ?? 0,
    };
  });
}
