import { badField } from "../../refusal.js";
import { quote } from "../../words.js";
import type { Problem } from "../problem.js";
import { settingsOf, type DescentOptions } from "./options.js";
import type { Recipe } from "./recipe.js";

/** The fields of a knob that only a model can honour, and what each asks for. */
const KINDS_OF_KNOB = {
  choices: "has no slope to follow among choices",
  values: "needs evenly spaced values, from `step`",
  context: "cannot allow for what it does not set",
  perBatch: "moves every knob within a pair",
  periodic: "cannot go round from `max` to `min`",
} as const;

/** Refuses the parts of a spec that no gradient method can honour. */
export function refuseWhatNeedsAModel(recipe: Recipe, problem: Problem<DescentOptions>): void {
  const { space, safe, objectives, batch, options } = problem;
  const refuse = (field: string, why: string, cure = "Use"): never => {
    throw badField(field, `method ${quote(options.name)} ${why}. ${cure} method "auto".`);
  };
  space.axes.forEach(({ parameter }, i) => {
    for (const [field, why] of Object.entries(KINDS_OF_KNOB)) {
      if (parameter[field as keyof typeof KINDS_OF_KNOB]) refuse(`parameters[${i}].${field}`, why);
    }
  });
  if (safe.length > 0) {
    refuse("safeConstraints", "cannot keep its search inside them", "Give `pauseUnless`, or use");
  }
  if (objectives.length > 1) refuse("objectives", "follows one objective only");
  if (batch === undefined) return;
  if (batch % 2 === 1) refuse("batch", "measures pairs", "Give an even batch, or use");
  const least = settingsOf(recipe, problem).order * (recipe.perturbation.shift ? 2 : 1);
  if (batch < least) {
    refuse("batch", `needs ${least} points at a time`, "Give a larger batch, or use");
  }
}
