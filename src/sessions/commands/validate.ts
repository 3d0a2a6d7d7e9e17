import { badField } from "../../refusal.js";
import type { Spec } from "../../schemas/spec.js";
import { quote } from "../../words.js";

/** Refuses a name that stands for two things. An objective may be listed among the outputs too. */
export function validateNames({ parameters, outputs, objectives = [] }: Spec): void {
  const knobs = parameters.map(({ name }) => name);
  const lists = {
    parameters: knobs,
    outputs,
    objectives: objectives.map(({ name }) => name),
  };
  for (const [list, names] of Object.entries(lists)) {
    const taken = new Set(list === "parameters" ? [] : knobs);
    names.forEach((name, i) => {
      const field = list === "outputs" ? `outputs[${i}]` : `${list}[${i}].name`;
      // JavaScript clients would lose this key of an object without a word.
      if (name === "__proto__") throw badField(field, `${quote(name)} is reserved. Rename it.`);
      if (taken.has(name)) {
        throw badField(field, `${quote(name)} already names a parameter or an output. Rename it.`);
      }
      taken.add(name);
    });
  }
}

/** Refuses objectives and a `stopWhen` that do not say what is wanted. */
export function validateAims({ objectives = [], stopWhen, track }: Spec): void {
  objectives.forEach(({ name, goal, target, worst }, i) => {
    if ((goal === undefined) === (target === undefined)) {
      const cure = 'Give "goal" to raise or lower it, or "target" to bring it to a value.';
      const fault = goal ? "has both a goal and a target" : "has neither a goal nor a target";
      throw badField(`objectives[${i}].goal`, `${quote(name)} ${fault}. ${cure}`);
    }
    if (worst !== undefined && worst === target) {
      const cure = "Give a level at which it has strayed too far.";
      throw badField(`objectives[${i}].worst`, `for ${quote(name)}, it equals the target. ${cure}`);
    }
  });
  if (objectives.length > 0 && objectives.every(({ weight }) => weight === 0)) {
    throw badField("objectives", "every weight is 0. Give at least one that is above 0.");
  }
  if (stopWhen?.settled && track) {
    throw badField("stopWhen.settled", "a session that tracks never settles. Leave one out.");
  }
}
