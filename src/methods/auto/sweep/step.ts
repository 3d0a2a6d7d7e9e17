import {
  dot,
  minus,
  norm,
  plus,
  scaled,
  times,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import { project } from "../../../space/project.js";
import { keysOf, linearisedAt } from "../../limits/constraint-model.js";
import { behind, type HalfSpace } from "../../parts/detour.js";
import type { Problem } from "../../problem.js";
import { Bowl } from "./bowl.js";
import { settingsOf } from "./settings.js";
import type { SweepState } from "./state.js";

const DUAL_STEPS = 8;

/** Moves θ to the bowl's lowest feasible point. What slope is left there is remembered, and so is no surprise. */
export function descended(
  problem: Problem,
  state: SweepState,
  edges: readonly HalfSpace[],
): SweepState {
  const { space } = problem;
  const bowl = new Bowl(problem, state);
  const unit = bowl.unit.map((length, i) => length || space.sizes[i]);
  const feasible = (target: Vector): Vector => {
    const inside = project(space, target, { unit, anchor: space.shape.core }) ?? state.theta;
    return behind(space, edges, inside, scaled(bowl.unit, state.width));
  };
  const { theta, multipliers } = withinLimits(problem, state, bowl, feasible);
  const rise = bowl.riseTo(theta);
  const limits = keysOf(problem.soft).map(
    (key, j) => [key, { ...state.limits[key], multiplier: multipliers[j] }] as const,
  );
  return {
    ...state,
    theta,
    gradient: settingsOf(problem).remembersWalls ? bowl.gradientAt(theta) : zeros(theta.length),
    levels: state.levels.map((level) => level + rise),
    limits: Object.fromEntries(limits),
  };
}

/** The feasible point nearest the bottom that keeps the soft limits as linearised, by dual ascent. */
function withinLimits(
  problem: Problem,
  state: SweepState,
  bowl: Bowl,
  feasible: (target: Vector) => Vector,
): { theta: Vector; multipliers: Vector } {
  const { space, soft } = problem;
  const { limitScore } = settingsOf(problem);
  const limits = keysOf(soft).map((key, j) =>
    linearisedAt(space, soft[j], state.theta, state.limits[key]?.model),
  );
  const pushes = limits.map(() => 0);
  let target = bowl.bottom;
  let theta = feasible(target);
  for (let step = 0; step < DUAL_STEPS; step++) {
    limits.forEach((limit, j) => {
      if (!limit) return;
      const { gap, gradient, stderr } = limit;
      const inUnits = times(gradient, bowl.unit);
      const steepness = norm(inUnits);
      if (!(steepness > 0) || !Number.isFinite(gap + steepness)) return;
      // A gradient that is barely known yet could call for any distance, so a round asks for no more than a pair's.
      const wanted = Math.min(
        gap + limitScore * stderr + 1e-5 * steepness,
        steepness * state.width * Math.sqrt(bowl.free),
      );
      const change = Math.max(
        -pushes[j],
        (wanted + dot(gradient, minus(theta, state.theta))) / steepness ** 2,
      );
      if (change === 0) return;
      pushes[j] += change;
      target = plus(target, times(inUnits, bowl.unit), -change);
      theta = feasible(target);
    });
  }
  return { theta, multipliers: pushes.map((push) => (push * bowl.curvature) / bowl.free) };
}

/** The search, begun again at another setting. */
export function movedTo({ space }: Problem, state: SweepState, x: Vector): SweepState {
  const theta = space.toTheta(x);
  const sweep = { from: theta, at: state.pairs };
  return { ...state, theta, gradient: zeros(theta.length), levels: [], sweep };
}
