import { LIMITS } from "../limits.js";
import { badField } from "../refusal.js";
import { quote } from "../words.js";
import { Axis, type Parameter } from "./axis.js";

/** Below this share of a value, doubles are too coarse to search with. */
const FINEST = 1e-12;

/** Refuses parameters that make no sense taken one at a time. */
export function validateParameters(parameters: readonly Parameter[]): void {
  const seen = new Set<string>();
  parameters.forEach((parameter, i) => {
    const fault = seen.has(parameter.name)
      ? ["name", "another parameter has this name. Give each its own."]
      : faultOf(parameter);
    if (fault)
      throw badField(`parameters[${i}].${fault[0]}`, `for ${quote(parameter.name)}, ${fault[1]}`);
    seen.add(parameter.name);
  });
}

function faultOf(parameter: Parameter): [field: string, message: string] | undefined {
  const { min = -Infinity, max = Infinity, step, maxMove = Infinity, scale } = parameter;
  if (min > max) return ["min", `min (${min}) is above max (${max}). Lower min, or raise max.`];
  if (scale === "log") {
    const field = (["min", "max", "start"] as const).find(
      (key) => Number(parameter[key] ?? 1) <= 0,
    );
    if (field)
      return [field, `a log scale needs ${field} above 0. Raise it, or use a linear scale.`];
  }
  const given = [min, max, Number(parameter.start ?? 0)].filter(Number.isFinite).map(Math.abs);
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
