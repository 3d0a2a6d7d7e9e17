import type { Measurement, Session } from "../../schemas/replies.js";
import { readingText } from "../format.js";

/** What became of a reading. One that is "set aside" was told, but the method takes it for a glitch. */
export type Outcome = "used" | "imported" | "set aside" | "retracted" | "failed";

export function outcomeOf({ state, point }: Measurement, { diagnostics }: Session): Outcome {
  if (state === "failed" || state === "retracted") return state;
  if (diagnostics.glitches?.includes(point)) return "set aside";
  return state === "ok" ? "used" : state;
}

/** The values that set a plot's scale. A bogus one is pinned to the edge, not left to flatten the rest. */
export function countedValues(rows: readonly Measurement[], session: Session): number[] {
  const counted = rows.filter((row) => ["used", "imported"].includes(outcomeOf(row, session)));
  return counted.flatMap(({ value }) => value ?? []);
}

/** With its error bar, if it came with one. */
export function measuredText(row: Measurement, { diagnostics }: Session): string | undefined {
  if (row.value === null) return undefined;
  const bar = row.stderr === undefined ? "" : ` ± ${readingText(row.stderr)}`;
  return readingText(row.value, diagnostics.noise) + bar;
}
