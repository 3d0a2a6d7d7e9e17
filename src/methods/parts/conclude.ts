import { same, type Vector } from "../../maths/vector.js";
import { project } from "../../space/project.js";
import { settle } from "../../space/settle.js";
import type { Space } from "../../space/space.js";
import type { Report } from "../method.js";
import type { Problem } from "../problem.js";
import { Gains } from "./gains.js";
import { settingsOf, type DescentOptions } from "./options.js";
import { appraise } from "./progress/appraisal.js";
import { uprooted } from "./progress/progress.js";
import type { Recipe, State } from "./recipe.js";

export function conclude(
  recipe: Recipe,
  problem: Problem<DescentOptions>,
  before: State,
): { state: State; report: Report } {
  const state = withinRules(problem.space, before);
  const { halt, best, answer } = state;
  const settings = settingsOf(recipe, problem);
  const gains = new Gains(problem, state.tuning, settings);
  const polished = (settings.steady && recipe.polish?.(problem, state, gains)) || answer;
  const x = feasibleAt(problem.space, halt && best ? best.theta : polished, state.reported);
  const extras = recipe.report?.(problem, state, { x, gains });
  const { a, c, A } = gains;
  const options = Object.assign(a ? { a, c, A } : { c, A }, settings, extras?.options);
  const outcome: Partial<Report> = halt
    ? { halt }
    : appraise(problem, state, problem.space.toTheta(x), c);
  const findings = { ...outcome.findings, ...extras?.findings };
  return { state: { ...state, reported: x }, report: { x, ...outcome, options, findings } };
}

/** Brings the iterate back inside after a change of rules. */
export function withinRules(space: Space, state: State): State {
  const theta = project(space, state.theta) ?? space.shape.core;
  const hasMoved = (value: number, i: number): boolean =>
    Math.abs(value - state.theta[i]) > 1e-9 * space.sizes[i];
  if (!theta.some(hasMoved)) return state;
  const answer = project(space, state.answer) ?? theta;
  const progress = state.progress && uprooted(state.progress);
  return { ...state, theta, answer, progress, trail: { ...state.trail, levels: [] } };
}

function feasibleAt(space: Space, theta: Vector, last?: Vector): Vector {
  // The way to a log scale and back could cost the start its last digit.
  if (same(theta, space.toTheta(space.start)) && space.allows(space.start)) return space.start;
  const x = settle(space, theta);
  if (x) return x;
  return last && space.allows(last) ? last : (space.shape.anchor ?? space.start);
}
