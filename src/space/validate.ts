import { LIMITS } from "../limits.js";
import { badField } from "../refusal.js";
import { listOf, quote, suggestChoice } from "../words.js";
import { Axis, type Parameter } from "./axis.js";

/** Below this share of a value, doubles are too coarse to search with. */
const FINEST = 1e-12;

type Fault = [field: string, message: string] | undefined;
type Field = keyof Parameter;

const CLASHES: readonly [kind: Field, reason: string, fields: readonly Field[]][] = [
  [
    "choices",
    "choices have no order or size",
    ["values", "min", "max", "step", "scale", "maxMove", "periodic"],
  ],
  ["values", "the list says all that it may be", ["min", "max", "step", "periodic"]],
  ["context", "a context is observed, not set", ["step", "maxMove", "perBatch"]],
  ["periodic", "a turn has no log scale", ["scale"]],
];

/** Refuses parameters that make no sense taken one at a time. */
export function validateParameters(parameters: readonly Parameter[]): void {
  const seen = new Set<string>();
  parameters.forEach((parameter, i) => {
    const fault = seen.has(parameter.name)
      ? ["name", "another parameter has this name. Give each its own."]
      : (clashIn(parameter) ??
        faultOfChoices(parameter) ??
        faultOfValues(parameter) ??
        faultOfRange(parameter));
    if (fault)
      throw badField(`parameters[${i}].${fault[0]}`, `for ${quote(parameter.name)}, ${fault[1]}`);
    seen.add(parameter.name);
  });
}

function clashIn(parameter: Parameter): Fault {
  const has = (field: keyof Parameter): boolean =>
    field === "scale" ? parameter.scale === "log" : (parameter[field] ?? false) !== false;
  for (const [kind, reason, fields] of CLASHES) {
    const field = has(kind) && fields.find(has);
    if (field) return [field, `${field} does not go with ${kind}: ${reason}. Leave one out.`];
  }
  if (has("descriptors") && !has("choices")) {
    return ["descriptors", "descriptors describe choices. Give choices, or leave them out."];
  }
  const { periodic, min = NaN, max = NaN } = parameter;
  if (periodic && !(min < max)) {
    return ["periodic", "a periodic knob needs a min, and a max one full turn above it."];
  }
  return undefined;
}

function faultOfChoices({ name, choices, descriptors, start }: Parameter): Fault {
  if (!choices) return undefined;
  if (choices.length === 0) return ["choices", "the list is empty. Give at least one choice."];
  if (choices.some((choice) => choice.trim() === "")) {
    return ["choices", 'a choice is blank. Name it, as in "none".'];
  }
  // A spreadsheet cell would not tell apart two names that differ only in the spaces round them.
  const twice = repeatIn(choices.map((choice) => choice.trim()));
  if (twice !== undefined) return ["choices", `${quote(twice)} is listed twice. List it once.`];
  if (start !== undefined && !choices.includes(String(start))) {
    return ["start", suggestChoice(name, String(start), choices)];
  }
  if (!descriptors) return undefined;
  const stray = Object.keys(descriptors).find((key) => !choices.includes(key));
  if (stray !== undefined) return ["descriptors", suggestChoice(name, stray, choices)];
  const missing = choices.filter((choice) => !Object.hasOwn(descriptors, choice)).map(quote);
  if (missing.length > 0) {
    return ["descriptors", `there are none for ${listOf(missing)}. Describe every choice.`];
  }
  const lengths = choices.map((choice) => descriptors[choice].length);
  const odd = lengths.findIndex((length) => length === 0 || length !== lengths[0]);
  if (odd < 0) return undefined;
  const cure = "Give every choice equally many numbers, at least one.";
  return ["descriptors", `${quote(choices[odd])} has ${lengths[odd]}. ${cure}`];
}

function faultOfValues({ values, scale, maxMove = Infinity }: Parameter): Fault {
  if (!values) return undefined;
  if (values.length === 0) return ["values", "the list is empty. Give at least one value."];
  const twice = repeatIn(values);
  if (twice !== undefined) return ["values", `${twice} is listed twice. List it once.`];
  const levels = values.toSorted((a, b) => a - b);
  if (scale === "log" && levels[0] <= 0) {
    return [
      "values",
      `a log scale needs values above 0. Drop ${levels[0]}, or use a linear scale.`,
    ];
  }
  const k = levels.findIndex((level, j) => level - levels[j - 1] > maxMove);
  if (k < 0) return undefined;
  const gap = `the ${levels[k] - levels[k - 1]} from ${levels[k - 1]} to ${levels[k]}`;
  return ["maxMove", `maxMove (${maxMove}) is less than ${gap}. Raise it.`];
}

function repeatIn<T>(items: readonly T[]): T | undefined {
  const seen = new Set<T>();
  return items.find((item) => seen.size === seen.add(item).size);
}

function faultOfRange(parameter: Parameter): Fault {
  if (parameter.choices) return undefined;
  const { min = -Infinity, max = Infinity, start, step, maxMove = Infinity, scale } = parameter;
  if (typeof start === "string") {
    return ["start", `start must be a number, not ${quote(start)}. Only choices have names.`];
  }
  if (min > max) return ["min", `min (${min}) is above max (${max}). Lower min, or raise max.`];
  if (scale === "log") {
    const field = (["min", "max", "start"] as const).find(
      (key) => Number(parameter[key] ?? 1) <= 0,
    );
    if (field)
      return [field, `a log scale needs ${field} above 0. Raise it, or use a linear scale.`];
  }
  const given = [min, max, start ?? 0].filter(Number.isFinite).map(Math.abs);
  const finest = Math.max(FINEST * Math.max(...given), 1 / LIMITS.magnitude);
  if (min < max && max - min < finest) {
    return [
      "max",
      "the range is too narrow to search. Give it as an offset, or set min equal to max.",
    ];
  }
  if (step !== undefined && step < finest) return ["step", "the step is too fine. Leave it out."];
  if (maxMove < finest) return ["maxMove", "maxMove is too small to move by. Raise it."];
  const { grid, low, high } = new Axis(parameter);
  if (low > high) return ["max", "no value is left between the bounds. Raise max."];
  if (grid?.stepsIn(maxMove) === 0) {
    return ["maxMove", `maxMove (${maxMove}) is less than one step (${step}). Raise it.`];
  }
  return undefined;
}
