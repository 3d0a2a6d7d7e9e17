import { clamp, distance, type Vector } from "../../maths/vector.js";
import type { Axis } from "../../space/axis.js";
import type { Rules } from "../../space/rules.js";
import { brief, count, digitsFor } from "../format.js";

const NO_BREAK_SPACE = "\u00a0";
const ALL_DIGITS = 17;
/** A step below this share of the ranges needs further digits, up to so many. */
const FINE = 0.02;
const MOST_EXTRA_DIGITS = 6;

/** A knob's value to about a thousandth of its range; on a grid, or held still, exactly. */
export function knobText(axis: Axis, value: number, extraDigits = 0): string {
  const { choices, values } = axis.parameter;
  if (choices) return choices[value];
  const isListed = values?.includes(value) || axis.grid?.nearest(value) === value;
  if (axis.isHeld || isListed) return exactText(value);
  const resolution = (axis.size * Math.abs(axis.stretch(value))) / 1000;
  return brief(value, Math.min(ALL_DIGITS, digitsFor(value, resolution) + extraDigits));
}

export const exactText = (value: number): string => String(value).replace("e+", "e");

/**
 * People set what they read, so a setting is shown with enough digits to keep every hard rule, and
 * to stand well apart from the estimate however fine the search has become.
 */
export function settingTexts(rules: Rules, x: Vector, estimate: Vector): string[] {
  const sizes = rules.axes.map(({ size }) => size);
  const apart = distance(rules.toTheta(x), rules.toTheta(estimate), sizes);
  const fewest = apart > 0 ? clamp(Math.ceil(Math.log10(FINE / apart)), 0, MOST_EXTRA_DIGITS) : 0;
  for (let extra = fewest; extra < ALL_DIGITS; extra++) {
    const texts = rules.axes.map((axis, i) => knobText(axis, x[i], extra));
    const read = texts.map((text, i) => (rules.axes[i].parameter.choices ? x[i] : Number(text)));
    if (rules.allows(read)) return texts;
  }
  return x.map((value, i) => String(rules.axes[i].show(value)));
}

export function knobLine(axis: Axis, value: number): string {
  const { name, unit } = axis.parameter;
  return [name, "=", knobText(axis, value), unit].filter(Boolean).join(NO_BREAK_SPACE);
}

/** A setting in one line, for where it is only mentioned. */
export function settingLine({ axes }: Pick<Rules, "axes">, x: Vector, most = 4): string {
  const shown = axes.slice(0, most).map((axis, i) => knobLine(axis, x[i]));
  return shown.join(", ") + (axes.length > most ? ", …" : "");
}

export function boundsText({ parameter: { min, max, choices, values } }: Axis): string {
  const listed = choices ?? values;
  if (listed) return `one of ${count(listed.length, choices ? "choice" : "value")}`;
  if (min === undefined) return max === undefined ? "no bounds" : `at most ${exactText(max)}`;
  if (max === undefined) return `at least ${exactText(min)}`;
  return min === max ? "held still" : `${exactText(min)} to ${exactText(max)}`;
}
