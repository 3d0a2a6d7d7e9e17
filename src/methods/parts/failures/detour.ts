import {
  between,
  distance,
  dot,
  minBy,
  plus,
  scaled,
  sum,
  times,
  type Vector,
} from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import type { Situation } from "../../method.js";
import type { LaidOut } from "../layout.js";
import { projectStep } from "../step.js";
import { fencesOf, type Fence } from "./fence.js";

interface Wanted {
  readonly theta: Vector;
  readonly c: Vector;
  /** The outermost points lie at reach·c. */
  readonly reach: number;
}

export interface Detour extends LaidOut {
  /** Where the iterate is to stand. */
  readonly origin: Vector;
  readonly fences: readonly Fence[];
}

const PASSES = 4;
const RETREATS = 4;
const HIGH_RISK = 0.75;
/** Fewer failures at the start than this are taken for a rig that is not yet ready. */
const LOST_AFTER = 4;

/** A round about θ, or as near to it as keeps out of where readings fail. */
export function detour(
  space: Space,
  { theta, c, reach }: Wanted,
  { hazards, random }: Situation,
  layOutAt: (theta: Vector, c: Vector) => LaidOut | undefined,
): Detour | undefined {
  const { failures, successes } = hazards;
  if (!hazards.exist || successes.length === 0) {
    // With no safe place known, ever wider pairs look for one.
    const widening = failures.length < LOST_AFTER ? 1 : Math.min(failures.length / 2, 5);
    const found = layOutAt(theta, scaled(c, widening));
    return found && { origin: theta, fences: [], ...found };
  }

  const fences = fencesOf(hazards, c);
  // An outage can raise a fence where there is no danger, so each is put to the test now and then.
  const heeded = fences.filter(
    (fence) => random.uniform() > Math.min(0.2, 2 / fence.failures ** 2),
  );
  let origin = behind(space, fences, theta, c);
  let widths = c;
  let found: LaidOut | undefined;
  for (let retreat = 0; retreat <= RETREATS; retreat++) {
    if (retreat > 0) {
      const haven = minBy(successes, (success) => distance(success, theta, c));
      origin = projectStep(space, theta, between(origin, haven), times(c, c));
      widths = scaled(widths, 0.7);
    }
    const outer = scaled(widths, reach);
    const pulledIn = heeded.map((fence) => ({
      ...fence,
      level: fence.level - swingAt(fence, outer),
    }));
    found = layOutAt(behind(space, pulledIn, origin, c), widths);
    const isSafe = found?.probes.every(({ x }) => hazards.riskAt(space.toTheta(x)) < HIGH_RISK);
    if (isSafe || heeded.length < fences.length) break;
  }
  return found && { ...found, origin, fences };
}

const swingAt = ({ normal }: Fence, c: Vector): number => sum(times(normal, c).map(Math.abs));

/** A feasible θ on the safe side of the fences, or as near to it as a few passes get. */
export function behind(space: Space, fences: readonly Fence[], theta: Vector, c: Vector): Vector {
  const overshoot = (point: Vector, { normal, level }: Fence): number => dot(normal, point) - level;
  let point = theta;
  for (let pass = 0; pass < PASSES && fences.some((f) => overshoot(point, f) > 1e-9); pass++) {
    const metric = times(c, c);
    const target = fences.reduce((here, fence) => {
      const back = times(metric, fence.normal);
      return plus(here, back, -Math.max(0, overshoot(here, fence)) / dot(back, fence.normal));
    }, point);
    point = projectStep(space, point, target, metric);
  }
  return point;
}
