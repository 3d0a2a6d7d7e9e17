import type { Spec } from "../../schemas/spec.js";

export const LEADING_COLUMNS = ["point", "iteration", "role", "rig", "state", "at"] as const;

const RESERVED = new Set<string>([...LEADING_COLUMNS, "value", "note", "failed"]);

/** A column for something that is measured. */
export interface Quantity {
  readonly title: string;
  /** Its name in `outputs`. The reading of a session without objectives has none. */
  readonly output?: string;
  readonly unit?: string;
}

/** The titles of a session's columns. */
export interface Columns {
  readonly parameters: readonly string[];
  /** The objectives, or else the one `value`. */
  readonly readings: readonly Quantity[];
  readonly outputs: readonly Quantity[];
  readonly stderr: string;
  readonly amended: string;
  readonly session: string;
}

/** Where a user's name is also that of a fixed column, one of the two gets a prefix. */
export function columnsOf({ parameters, objectives = [], outputs }: Spec): Columns {
  const taken = new Set([...[...parameters, ...objectives].map(({ name }) => name), ...outputs]);
  const free = (title: string, prefix: string): string =>
    taken.has(title) ? free(prefix + title, prefix) : title;
  const titleOf = (name: string, prefix: string): string =>
    RESERVED.has(name) ? free(name, prefix) : name;
  const named = objectives.map(({ name, unit }, k) => {
    const title = k === 0 && name === "value" ? name : titleOf(name, "outputs.");
    return { title, output: name, unit };
  });
  return {
    parameters: parameters.map(({ name }) => titleOf(name, "x.")),
    readings: named.length > 0 ? named : [{ title: "value" }],
    outputs: outputs.map((name) => ({ title: titleOf(name, "outputs."), output: name })),
    stderr: free("stderr", "reading."),
    amended: free("amended", "reading."),
    session: free("session", "sheet."),
  };
}

/** An id alone may look like a number, which a spreadsheet would round. */
export const sessionMark = (id: string): string => `id-${id}`;
export const isSessionMark = (cell: string): boolean => cell.startsWith("id-");

const LIKE_A_FORMULA = /^[\s]*[=+\-@＝＋－＠]|^['\t\r\n]/;

/** A spreadsheet runs a cell that begins like a formula, unless an apostrophe marks it as text. */
export function asText(text: string): string {
  return LIKE_A_FORMULA.test(text) ? `'${text}` : text;
}

export function fromText(cell: string): string {
  return cell.startsWith("'") && LIKE_A_FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
