import type { Vector } from "../../maths/vector.js";
import { NotANumber, readNumber } from "../../number.js";
import { LIMITS } from "../../limits.js";
import { badField } from "../../refusal.js";
import type { Level, Settings } from "../../schemas/basics.js";
import type { Rules } from "../../space/rules.js";
import { count, quote, suggest } from "../../words.js";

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

/** What was sent for a parameter, as a session shows it: a choice's name as text, and else a number. */
export function levelOf(given: Level, isChoice: boolean, field: string): Level {
  if (isChoice) return String(given);
  const number = typeof given === "string" ? readNumber(given) : given;
  if (number instanceof NotANumber) throw badField(field, `${quote(String(given))} ${number.why}`);
  if (Math.abs(number) <= LIMITS.magnitude) return number + 0;
  throw badField(field, `must be a finite number, at most ${LIMITS.magnitude} in size.`);
}

/** Named values in the parameters' order, with choices as their indices. */
export function valuesIn(rules: Rules, given: Settings, field: string): (number | undefined)[] {
  return inOrder(given, rules.names, field).map((value, i) => {
    if (value === undefined) return undefined;
    const axis = rules.axes[i];
    const place = `${field}.${axis.name}`;
    return axis.read(levelOf(value, axis.choices !== undefined, place), place);
  });
}

/** x, with the named values put in. */
export function overlaid(
  rules: Rules,
  x: Vector,
  given: Settings | undefined,
  field: string,
): Vector {
  return given ? valuesIn(rules, given, field).map((value, i) => value ?? x[i]) : x;
}

/** x, with a request's `context` put in. */
export function inContext(
  rules: Rules,
  x: Vector,
  given: Settings | undefined,
  field: string,
): Vector {
  const placed = overlaid(rules, x, given, field);
  const knob =
    given && rules.axes.find((axis) => !axis.isContext && Object.hasOwn(given, axis.name));
  if (!knob) return placed;
  const cure = 'If the rig set it otherwise, tell that in "applied".';
  throw badField(field, `${quote(knob.name)} is set, not observed. ${cure}`);
}

/** A setting that was sent as a `vector`. */
export function vectorIn({ axes }: Rules, vector: Vector, field: string): Vector {
  if (vector.length !== axes.length) {
    throw badField(field, `must hold ${count(axes.length, "value")}, not ${vector.length}.`);
  }
  const i = axes.findIndex((axis, k) => axis.choices && !axis.allows(vector[k]));
  if (i < 0) return vector;
  const indices = `a whole number from 0 to ${axes[i].high}`;
  throw badField(`${field}[${i}]`, `${quote(axes[i].name)} goes by its index: ${indices}.`);
}
