import type { Vector } from "../../maths/vector.js";
import { Refusal } from "../../refusal.js";
import type { Problem } from "../problem.js";
import type { Analysis, FrontPoint, Prediction, Source } from "../questions.js";
import { crossValidationOf } from "./answers/cross-validation.js";
import { frontOf } from "./answers/front.js";
import { predictionsAt } from "./answers/predictions.js";
import { slicesThrough, tolerancesAbout } from "./answers/slices.js";
import { bayesianStrategy } from "./bayesian.js";
import { beliefOf, type Belief } from "./belief.js";
import type { ModelState } from "./data/state.js";
import { whyNoModel } from "./policy.js";

// Questions to the model, about a session of any method.

export function predict(problem: Problem, source: Source, points: readonly Vector[]): Prediction[] {
  return predictionsAt(beliefFrom(problem, source).objective, points);
}

export function analyse(problem: Problem, source: Source): Analysis {
  const { objective, model } = beliefFrom(problem, source);
  return {
    slices: slicesThrough(objective, source.estimate),
    tolerances: tolerancesAbout(objective, source.estimate),
    crossValidation: crossValidationOf(model),
  };
}

export function front(problem: Problem, source: Source): FrontPoint[] {
  return frontOf(beliefFrom(problem, source).objective, source.estimate);
}

export function requireModel(problem: Problem): void {
  const tooLarge = whyNoModel(problem);
  if (tooLarge) throw new Refusal(409, `This session has no model: ${tooLarge}.`);
}

/** Whether a state of `auto` can answer by itself. Any other needs the readings. */
export function hasOwnModel(problem: Problem, state: unknown): state is ModelState {
  const own = state as ModelState | undefined;
  return own?.strategy === "model" && bayesianStrategy.fits(problem, own);
}

function beliefFrom(problem: Problem, { state, readings = [], context }: Source): Belief {
  requireModel(problem);
  const { start, absorb } = bayesianStrategy;
  const belief = beliefOf(
    problem,
    hasOwnModel(problem, state) ? state : absorb(problem, start(problem), readings),
    context,
  );
  if (!belief.model.surrogates[0].process) {
    const need = "It needs three readings that are not all the same.";
    throw new Refusal(409, `This session has no model yet. ${need}`);
  }
  return belief;
}
