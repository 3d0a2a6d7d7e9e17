import { distance, dot, plus, times, type Vector } from "../../maths/vector.js";
import { linearisedAt } from "../limits/constraint-model.js";
import { projectStep } from "../parts/step.js";
import type { Problem } from "../problem.js";
import type { Entry } from "./multipliers.js";

const PASSES = 20;
/** Both in units of c. */
const CLEARANCE = 1e-3;
const FURTHEST = 2;

/** The iterates straddle an active limit. The answer moves to its safe side, if that is near. */
export function keepingLimits(
  { space, soft }: Problem,
  entries: readonly Entry[],
  answer: Vector,
  c: Vector,
): Vector {
  const metric = times(c, c);
  const kept = (theta: Vector, { model }: Entry, j: number): Vector => {
    const rule = linearisedAt(space, soft[j], theta, model);
    if (!rule || rule.gap + rule.stderr <= 0) return theta;
    const lever = times(metric, rule.gradient);
    const steepness = Math.sqrt(dot(lever, rule.gradient));
    const length = (rule.gap + rule.stderr) / steepness + CLEARANCE;
    if (!Number.isFinite(length)) return theta;
    return projectStep(space, theta, plus(theta, lever, -length / steepness), metric);
  };
  let theta = answer;
  for (let pass = 0; pass < PASSES; pass++) {
    const next = entries.reduce(kept, theta);
    if (next === theta) break;
    if (!(distance(next, answer, c) <= FURTHEST * Math.sqrt(c.length))) return answer;
    theta = next;
  }
  return theta;
}
