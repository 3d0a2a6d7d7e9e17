import type { Vector } from "../../../maths/vector.js";
import { listFeasible } from "../../../space/finite.js";
import type { Problem } from "../../problem.js";
import type { Model } from "../surrogate/model.js";

/** A screen up to this size is scored whole. A grid's neighbours are alike, so only a small one is. */
const MOST_LISTED = { screen: 6000, grid: 300 };

/** Whether some knob is a choice or a list of values. */
export const isScreen = ({ space }: Problem): boolean =>
  space.axes.some(({ levels, isContext, isHeld }) => levels && !isContext && !isHeld);

/** Every feasible setting, if they are few and each will always read alike. */
export function finiteSetOf(problem: Problem): readonly Vector[] | undefined {
  const { space, track } = problem;
  if (track || space.axes.some(({ isContext }) => isContext)) return undefined;
  return listFeasible(space, isScreen(problem) ? MOST_LISTED.screen : MOST_LISTED.grid);
}

/** The settings of a finite set that have been neither measured nor found to fail. */
export function untriedOf({ problem, state }: Model): Vector[] | undefined {
  const listed = finiteSetOf(problem);
  if (!listed) return undefined;
  const tried = new Set([...state.tried, ...state.observations.map(({ x }) => x.join())]);
  return listed.filter((x) => !tried.has(x.join()));
}

/** Whether a second reading of a setting has been seen, or is declared, to add nothing. */
export function readsAlike({ problem, state }: Model): boolean {
  if (problem.noise !== undefined) return problem.noise === 0;
  return state.repeats.length > 0 && state.repeats.every(({ gap }) => gap === 0);
}
