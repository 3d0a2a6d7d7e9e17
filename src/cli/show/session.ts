import { brief, count } from "../../words.js";
import { expectedValue, print, printJson, table, usage } from "../print.js";
import type { AnyState } from "../source.js";

type Knob = AnyState["parameters"][number];

export function printSession(session: AnyState, { json }: { json?: boolean }): void {
  if (json) return printJson(session);
  print(...table(factsOf(session)), "", ...table(settingsOf(session)));
}

function factsOf(session: AnyState): string[][] {
  const { id, name, status, reason, method, estimate, verdict, best, diagnostics } = session;
  const each = (title: string, texts: readonly string[] = []): string[][] =>
    texts.map((text) => [title, text]);
  const outputs = Object.entries(estimate.outputs ?? {});
  return [
    ["Session", `${id} ${name}`],
    ["Status", reason ? `${status}. ${reason}` : status],
    ["Verdict", `${verdict.code}. ${verdict.message}`],
    ["Goal", `${goalOf(session)}, with ${method.name}`],
    ["Readings", usage(session)],
    ["Expected", expectedValue(estimate)],
    ...each(
      "",
      outputs.map(([output, expected]) => `${output} ${expectedValue(expected)}`),
    ),
    ...each(
      "Best measured",
      best && [`${expectedValue(best)}, from ${count(best.readings, "reading")}`],
    ),
    ...each("Hard rule", session.constraints),
    ...each("Soft limit", session.softConstraints),
    ...each(
      "Safe limit",
      diagnostics.safeConstraints?.map(describeMargin) ?? session.safeConstraints,
    ),
    ...each("Pause unless", session.pauseUnless),
    ...each(
      "Warning",
      session.warnings.map(({ message }) => message),
    ),
  ];
}

function goalOf({ goal, objectives }: AnyState): string {
  const aims = objectives?.map(({ name, goal, target }) =>
    target === undefined ? `${goal} ${name}` : `bring ${name} to ${target}`,
  );
  return aims?.join(", ") ?? goal;
}

type SafeStatus = NonNullable<AnyState["diagnostics"]["safeConstraints"]>[number];

function describeMargin({ constraint, margin, breaches }: SafeStatus): string {
  const room = margin === null ? "margin not known" : `margin ${brief(margin)}`;
  return `${constraint}: ${room}, broken by ${count(breaches, "reading")}`;
}

/** In full, because a rounded setting may break a hard rule. */
function settingsOf({ parameters, estimate, best }: AnyState): string[][] {
  const rowOf = ({ name, unit, min, max, context }: Knob): string[] =>
    [context ? `${name} (context)` : name, estimate.x[name], unit, min, max, best?.x[name]].map(
      (cell) => String(cell ?? ""),
    );
  const titles = ["KNOB", "ESTIMATE", "UNIT", "MIN", "MAX", best ? "BEST MEASURED" : ""];
  return [titles, ...parameters.map(rowOf)];
}
