import type { Spec } from "../../schemas/spec.js";

export const LEADING_COLUMNS = ["point", "iteration", "role", "rig", "state", "at"] as const;

const RESERVED = new Set<string>([...LEADING_COLUMNS, "value", "note", "failed"]);

/** The CSV column of each parameter and output: its name, with a prefix if that is a fixed column's. */
export function columnsOf({ parameters, outputs }: Spec): {
  parameters: string[];
  outputs: string[];
} {
  const names = [...parameters.map(({ name }) => name), ...outputs];
  const taken = new Set(names);
  const columns = names.map((name, i) => {
    if (!RESERVED.has(name)) return name;
    const prefix = i < parameters.length ? "x." : "outputs.";
    let column = prefix + name;
    while (taken.has(column)) column = prefix + column;
    return column;
  });
  return {
    parameters: columns.slice(0, parameters.length),
    outputs: columns.slice(parameters.length),
  };
}

const LIKE_A_FORMULA = /^[\s]*[=+\-@＝＋－＠]|^['\t\r\n]/;

/** A spreadsheet runs a cell that begins like a formula, unless an apostrophe marks it as text. */
export function asText(text: string): string {
  return LIKE_A_FORMULA.test(text) ? `'${text}` : text;
}

export function fromText(cell: string): string {
  return cell.startsWith("'") && LIKE_A_FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
