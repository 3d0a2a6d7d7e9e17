import { scaled, times, type Vector } from "../../maths/vector.js";
import type { Round, Situation } from "../method.js";
import type { Problem } from "../problem.js";
import { detour } from "./detour.js";
import { Gains } from "./gains.js";
import { layOut, type LaidOut } from "./layout.js";
import { settingsOf, type DescentOptions } from "./options.js";
import type { Plan, Recipe, State } from "./recipe.js";
import { dithered, narrowing } from "./steady/pairs.js";

/** Each round that reads its centre comes this much later than the last. */
const CENTRE_SPACING = 1.3;

/** Pairs say little of a sharp peak's top, so it is read now and then, and with an odd last reading. */
function isDue(k: number, left: number): boolean {
  const era = (round: number): number => Math.floor(Math.log(round) / Math.log(CENTRE_SPACING));
  return left === 3 || era(k) > era(k - 1);
}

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
  // With `a` given, a round is exactly the paper's.
  const mayAdd = problem.options.a === undefined;
  const readsCentre = gains.isCalibrating || (mayAdd && isDue(k + 1, situation.left));

  const layOutAt = (middle: Vector, c: Vector): LaidOut | undefined => {
    const about = steady ? dithered(space, middle, c, situation.random) : middle;
    const design = { perturbation, order, replicates, readsCentre };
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
