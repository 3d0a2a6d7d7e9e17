import { InvalidArgumentError, Option } from "commander";

/** Adds a `name=value`. The value stays text: only the session can tell a choice from a number. */
export function parseSetting(
  text: string,
  earlier: Record<string, string> = {},
): Record<string, string> {
  const [, name, value] = /^([^=]+)=(.+)$/.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Give a name and a value, as in feed=5.");
  return { ...earlier, [name]: value };
}

export function parseWhole(text: string): number {
  if (/^\d{1,15}$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

export const decimalOption = (): Option =>
  new Option("--decimal <mark>", "the spreadsheet's decimal mark").choices(["point", "comma"]);
