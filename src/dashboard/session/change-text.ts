import type { Change } from "../../schemas/spec.js";
import { listOf } from "../../words.js";
import { FORMULA_LISTS, FORMULAS } from "./formulas.js";

export function changeText(change: Change): string {
  const { name, parameters = [], objectives = [], budget, batch, stopWhen } = change;
  const parts = [
    ...parameters.flatMap((knob) =>
      knob.was === undefined ? fieldTexts(knob) : `${knob.name} added, until then ${knob.was}`,
    ),
    ...objectives.flatMap(fieldTexts),
    ...FORMULA_LISTS.map((list) => change[list] && `“${FORMULAS[list].label}” replaced`),
    budget !== undefined && (budget === null ? "budget lifted" : `budget set to ${budget}`),
    batch !== undefined && (batch === null ? "batches ended" : `batch set to ${batch}`),
    stopWhen !== undefined && `stopping rule ${stopWhen === null ? "lifted" : "set"}`,
    name !== undefined && "renamed",
  ];
  return listOf(parts.filter((part) => typeof part === "string"));
}

function fieldTexts({ name, ...fields }: { name: string }): string[] {
  return Object.entries(fields).map(([field, value]) => {
    if (field === "descriptors") return `descriptors of ${name} given`;
    const text = Array.isArray(value) ? listOf(value.map(String)) : value;
    return `${field} of ${name} ${field === "choices" ? "extended by" : "set to"} ${text}`;
  });
}
