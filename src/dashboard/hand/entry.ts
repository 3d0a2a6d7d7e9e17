import type { Measurement, Session } from "../../schemas/replies.js";
import { withUnit } from "../format.js";
import { quantitiesOf } from "../session/quantities.js";

/** One thing that a person types for a point. */
export interface Box {
  /** Its path in a tell. */
  readonly name: string;
  readonly label: string;
  /** What the log holds for it. */
  stored(row: Measurement): string;
}

/** What has been typed for one point, by the boxes' names. The server reads the numbers. */
export type Entry = ReadonlyMap<string, string>;

/** Typed in place of a reading that gave no number. */
export const FAILED = "failed";

export const ERROR_BAR: Box = {
  name: "stderr",
  label: "Error bar",
  stored: ({ stderr }) => String(stderr ?? ""),
};

export const NOTE: Box = { name: "note", label: "Note", stored: ({ note }) => note ?? "" };

/** The reading, and then the other objectives and the outputs. */
export function boxesOf(session: Session): Box[] {
  return quantitiesOf(session).map((quantity, i) => ({
    name: i === 0 ? "value" : `outputs.${quantity.key}`,
    label: withUnit(quantity),
    stored: (row) =>
      String(quantity.measured(row) ?? (i === 0 && row.state === "failed" ? FAILED : "")),
  }));
}

const isFailure = (text?: string | null): boolean => text?.toLowerCase() === FAILED;

const outputKeys = (session: Session): string[] =>
  quantitiesOf(session)
    .slice(1)
    .map(({ name }) => name);

/** The fields of a tell. An output left blank is told as not read, and can be filled in later. */
export function tellOf(session: Session, entry: Entry): object {
  const text = (name: string): string | undefined => entry.get(name)?.trim() || undefined;
  const [value, note] = [text("value"), text("note")];
  if (isFailure(value)) return { failed: true, note };
  const outputs = outputKeys(session).map((key) => [key, text(`outputs.${key}`) ?? null]);
  return {
    value: value ?? null,
    outputs: Object.fromEntries(outputs),
    stderr: text("stderr"),
    note,
  };
}

/** Whether there is enough to tell. Of several objectives, any one will do. */
export function isTellable(session: Session, entry: Entry): boolean {
  const objectives = boxesOf(session).slice(0, session.objectives?.length ?? 1);
  return objectives.some(({ name }) => entry.get(name)?.trim());
}

/** The fields of an amendment: only what differs from the log. Undefined if nothing does. */
export function amendmentOf(session: Session, entry: Entry, row: Measurement): object | undefined {
  const changes = new Map(
    [...boxesOf(session), ERROR_BAR, NOTE].flatMap(({ name, stored }) => {
      const text = entry.get(name)?.trim();
      return text === undefined || text === stored(row) ? [] : [[name, text || null] as const];
    }),
  );
  if (changes.size === 0) return undefined;
  const outputs = outputKeys(session)
    .filter((key) => changes.has(`outputs.${key}`))
    .map((key) => [key, changes.get(`outputs.${key}`)]);
  return {
    value: isFailure(changes.get("value")) ? null : changes.get("value"),
    outputs: outputs.length > 0 ? Object.fromEntries(outputs) : undefined,
    stderr: changes.get("stderr"),
    note: changes.has("note") ? (changes.get("note") ?? "") : undefined,
  };
}
