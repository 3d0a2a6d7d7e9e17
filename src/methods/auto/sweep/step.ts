import { dot, minus, norm, plus, times, type Vector } from "../../../maths/vector.js";
import { project } from "../../../space/project.js";
import type { Problem } from "../../problem.js";
import { MARGIN } from "../limits.js";
import { Bowl } from "./bowl.js";
import { carried, limitsAt } from "./planes.js";
import type { SweepState } from "./state.js";

const DUAL_STEPS = 8;

/** Moves θ to the bowl's lowest feasible point. What slope is left there is remembered, and so is no surprise. */
export function descended(problem: Problem, state: SweepState): SweepState {
  const { space } = problem;
  const bowl = new Bowl(space, state);
  const unit = bowl.unit.map((length, i) => length || space.sizes[i]);
  const feasible = (target: Vector): Vector =>
    project(space, target, { unit, anchor: space.shape.core }) ?? state.theta;
  const bottom = bowl.bottom(state.gradient);
  const { theta, multipliers } = withinLimits(problem, state, bowl, bottom, feasible);
  const rise = bowl.riseTo(theta);
  return {
    ...state,
    theta,
    multipliers,
    gradient: bowl.gradientAt(theta),
    levels: state.levels.map((level) => level + rise),
    planes: carried(state.planes, minus(theta, state.theta)),
  };
}

/** The feasible point nearest the bottom that keeps the soft constraints as linearised, by dual ascent. */
function withinLimits(
  problem: Problem,
  state: SweepState,
  bowl: Bowl,
  bottom: Vector,
  feasible: (target: Vector) => Vector,
): { theta: Vector; multipliers: Vector } {
  const limits = problem.soft.length > 0 ? limitsAt(problem, state, state.theta) : [];
  const pushes = limits.map(() => 0);
  let target = bottom;
  let theta = feasible(target);
  for (let step = 0; step < DUAL_STEPS; step++) {
    limits.forEach(({ gap, gradient, stderr }, j) => {
      const inUnits = times(gradient, bowl.unit);
      const steepness = norm(inUnits);
      if (!(steepness > 0) || !Number.isFinite(gap + steepness)) return;
      // A slope that is barely known yet could call for any distance, so one round asks for no more than a pair's.
      const wanted = Math.min(
        gap + MARGIN * stderr + 1e-5 * steepness,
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
