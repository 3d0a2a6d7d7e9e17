import { isOverload } from "../../number.js";
import type { Measurement } from "../../schemas/replies.js";
import type { Amendment } from "../../schemas/requests.js";
import { isRounded } from "./edits.js";
import type { Outcome } from "./sheet.js";

type Version = Pick<Measurement, "value" | "outputs" | "stderr" | "note">;

/**
 * What a row adds to the reading that its point already has, which may be nothing. Undefined if the
 * row contradicts that reading, both as it stands and as it was before each amendment.
 */
export function additionsTo(
  stored: Measurement,
  outcome: Outcome,
  objectives: readonly string[],
): Amendment | undefined {
  const versions: Version[] = [stored, ...(stored.amendments ?? [])];
  const hasFailed = ({ value, outputs = {} }: Partial<Version>): boolean =>
    [value, ...objectives.map((name) => outputs[name])].every((cell) => !isNumber(cell));
  if (!versions.some((version) => hasFailed(version) === hasFailed(outcome))) return undefined;

  const standing = (cell: unknown, of: (version: Version) => unknown): Standing => {
    if (typeof cell !== "number") return "known";
    const told = versions.map(of).filter(isNumber);
    if (told.length === 0) return "new";
    return told.some((number) => isRounded(cell, number)) ? "known" : "other";
  };
  const value = standing(outcome.value, (version) => version.value);
  const stderr = standing(outcome.stderr, (version) => version.stderr);
  const outputs = Object.entries(outcome.outputs ?? {}).map(([name, cell]) => ({
    field: [name, cell] as const,
    is: standing(cell, (version) => version.outputs[name]),
  }));
  if ([value, stderr, ...outputs.map(({ is }) => is)].includes("other")) return undefined;
  if (stored.state === "retracted") return {};

  const late = outputs.filter(({ is }) => is === "new").map(({ field }) => field);
  const { note } = outcome;
  return {
    ...(late.length > 0 && { outputs: Object.fromEntries(late) }),
    ...(stderr === "new" && { stderr: outcome.stderr }),
    ...(note && versions.every((version) => version.note !== note) && { note }),
  };
}

type Standing = "known" | "new" | "other";

function isNumber(cell: unknown): cell is number {
  return typeof cell === "number" && !isOverload(cell);
}
