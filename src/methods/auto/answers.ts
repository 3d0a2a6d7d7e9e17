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

function beliefFrom(problem: Problem, { state, readings = [], context }: Source): Belief {
  const tooLarge = whyNoModel(problem);
  if (tooLarge) throw new Refusal(409, `This session has no model: ${tooLarge}.`);
  const own = state as ModelState | undefined;
  const { start, absorb, fits } = bayesianStrategy;
  const isOwn = own?.strategy === "model" && fits(problem, own);
  const belief = beliefOf(
    problem,
    isOwn ? own : absorb(problem, start(problem), readings),
    context,
  );
  if (!belief.model.surrogates[0].process) {
    const need = "It needs three readings that are not all the same.";
    throw new Refusal(409, `This session has no model yet. ${need}`);
  }
  return belief;
}
