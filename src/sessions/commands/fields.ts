import type { Vector } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import type { Settings } from "../../schemas/basics.js";
import type { Told } from "../../schemas/requests.js";
import { quote, suggest } from "../../words.js";

/** SCPI instruments report an overload or a missing number as 9.9e37 or more. */
const OVERLOAD = 9.9e37;

const numberOrNull = (value: number | null | undefined): number | null =>
  typeof value === "number" && Math.abs(value) < OVERLOAD ? value + 0 : null;

/** Values by name as a list in the order of `names`; an unknown name is refused. */
export function inOrder<Value>(
  given: Readonly<Record<string, Value>>,
  names: readonly string[],
  field: string,
): (Value | undefined)[] {
  const values = names.map((name) => (Object.hasOwn(given, name) ? given[name] : undefined));
  const keys = Object.keys(given);
  if (values.filter((value) => value !== undefined).length < keys.length) {
    const known = new Set(names);
    const unknown = keys.find((key) => !known.has(key));
    if (unknown !== undefined) {
      throw badField(field, `the session has no ${quote(unknown)}. ${suggest(unknown, names)}`);
    }
  }
  return values;
}

/** x, with the named values put in. */
export function overlaid(
  x: Vector,
  given: Settings | undefined,
  names: readonly string[],
  field: string,
): Vector {
  return given ? inOrder(given, names, field).map((value, i) => Number(value ?? x[i]) + 0) : x;
}

/** A reading's value, which is null if it failed. `prefix` leads the names of its fields. */
export function valueOf({ value, failed }: Omit<Told, "point">, prefix: string): number | null {
  if (failed) return null;
  if (value === undefined) {
    throw badField(
      `${prefix}value`,
      'is missing. Send the reading as a number, or "failed": true.',
    );
  }
  return numberOrNull(value);
}

export function outputsOf(
  { outputs = {} }: Omit<Told, "point">,
  names: readonly string[],
  prefix: string,
  areRequired: boolean,
): (number | null)[] {
  const values = inOrder(outputs, names, `${prefix}outputs`);
  const missing = names[values.indexOf(undefined)];
  if (areRequired && missing !== undefined) {
    const cure = "Send every output with each reading; null if one could not be read.";
    throw badField(`${prefix}outputs`, `${quote(missing)} is missing. ${cure}`);
  }
  return values.map(numberOrNull);
}
