// What a measuring program is given, and how its answer is read.
import type { MixedSettings, Stop } from "../../client/index.js";
import { withoutUnit } from "../../http/files/units.js";
import { readJson } from "../../http/reading/json.js";
import { NotANumber, readNumber } from "../../number.js";
import { decode } from "../../http/reading/text.js";
import { quote } from "../../words.js";
import type { AnyReading } from "../source.js";
import type { Ending } from "./program.js";

/** The prefix keeps a knob named PATH or LD_PRELOAD from being taken for the real thing. */
const variableFor = (name: string): string => `TUNELOOP_X_${name.replaceAll(/\W/gu, "_")}`;

export function variablesFor(
  session: string,
  at?: Stop<MixedSettings> & { id?: number },
): Record<string, string> {
  if (!at) return { TUNELOOP_SESSION: session };
  const { id, x, vector } = at;
  const shared = new Set(namesWithoutVariable(Object.keys(x)));
  const own = Object.keys(x).filter((name) => !shared.has(name));
  return {
    ...Object.fromEntries(own.map((name) => [variableFor(name), String(x[name])])),
    TUNELOOP_VECTOR: vector.join(" "),
    ...(id !== undefined && { TUNELOOP_POINT: String(id) }),
    TUNELOOP_SESSION: session,
  };
}

/** Names that would share a variable. They get none, or a knob could be given another's value. */
export function namesWithoutVariable(names: readonly string[]): string[] {
  const keyOf = (name: string): string =>
    process.platform === "win32" ? variableFor(name).toUpperCase() : variableFor(name);
  const counts = new Map<string, number>();
  for (const key of names.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return names.filter((name) => counts.get(keyOf(name))! > 1);
}

export function readingOf({ output, failure }: Ending, unit?: string): AnyReading {
  if (failure) return failed(failure);
  const line = lastLineOf(output);
  if (line === "") return failed("The program printed nothing.");
  if (line.startsWith("{")) return fromJson(line);
  const value = readNumber(withoutUnit(line, unit));
  if (value instanceof NotANumber) return failed(`The last line, ${quote(line)}, ${value.why}`);
  return Number.isNaN(value) ? failed(`The program printed ${quote(line)}.`) : { value };
}

/** The server judges the fields. */
function fromJson(line: string): AnyReading {
  try {
    return readJson(line) as AnyReading;
  } catch {
    return failed(`The last line, ${quote(line)}, is not valid JSON.`);
  }
}

const failed = (note: string): AnyReading => ({ failed: true, note });

export function contextOf({ output }: Ending): MixedSettings {
  const line = lastLineOf(output);
  try {
    if (line.startsWith("{")) return readJson(line) as MixedSettings;
  } catch {
    // Refused below, like any other text.
  }
  throw new Error(`--context: the last line, ${quote(line)}, is not JSON such as {"room": 21.5}.`);
}

function lastLineOf(output: Buffer): string {
  return decode(output)
    .trim()
    .split(/[\r\n]/)
    .at(-1)!
    .trim();
}
