import { scaled, times, type Vector } from "../../maths/vector.js";
import type { Round, Situation } from "../method.js";
import type { Problem } from "../problem.js";
import { detour } from "./detour.js";
import { Gains } from "./gains.js";
import { layOut, type LaidOut } from "./layout.js";
import { settingsOf, type DescentOptions } from "./options.js";
import type { Plan, Recipe, State } from "./recipe.js";
import { dithered, narrowing } from "./steady/pairs.js";

/** The points of iteration k + 1, about the iterate or as near to it as is safe. */
export function propose(
  recipe: Recipe,
  problem: Problem<DescentOptions>,
  state: State,
  situation: Situation,
): Round<Plan> | undefined {
  const { space } = problem;
  const { k, theta, tuning, retractions } = state;
  const settings = settingsOf(recipe, problem);
  const { steady, order, replicates } = settings;
  const { perturbation } = recipe;
  const gains = new Gains(problem, tuning, settings);
  const full = scaled(gains.widthAt(k + 1), recipe.shrinkage?.(problem, k + 1) ?? 1);
  const narrows = steady && !gains.isCalibrating && !recipe.seesUpToBounds;
  const shares = narrows ? narrowing(space, state, full, gains.c) : undefined;

  const layOutAt = (middle: Vector, c: Vector): LaidOut | undefined => {
    const about = steady ? dithered(space, middle, c, situation.random) : middle;
    const design = { perturbation, order, replicates, readsCentre: gains.isCalibrating };
    return layOut(space, { theta: about, c, ...design }, situation);
  };
  const wanted = {
    theta,
    c: shares ? times(full, shares) : full,
    reach: order / 2 + (perturbation.shift ?? 0),
  };
  const found = detour(space, wanted, situation, layOutAt);
  if (!found) return undefined;
  const { probes, ...rest } = found;
  return { probes, plan: { k, retractions, ...rest, ...(shares && { narrowing: shares }) } };
}
