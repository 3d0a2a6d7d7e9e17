import { isOverload } from "../../number.js";
import { badField } from "../../refusal.js";
import type { Told } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import type { MeasurementRecord } from "../../store/records.js";
import { quote } from "../../words.js";
import { outputNames } from "../readings.js";
import { inOrder } from "./fields.js";

/** What the instruments gave for one point. */
export type Results = Pick<MeasurementRecord, "value" | "outputs">;
type Given = Pick<Told, "value" | "outputs" | "failed">;

const numberOrNull = (value: number | null): number | null =>
  value !== null && !isOverload(value) ? value + 0 : null;

/** The results as they are stored. */
export function withoutOverloads(raw: Results): Results & Pick<MeasurementRecord, "raw"> {
  const results = { value: numberOrNull(raw.value), outputs: raw.outputs.map(numberOrNull) };
  return { ...results, raw: areSame(results, raw) ? undefined : raw };
}

/** A reading has failed if it has a number for no objective. */
export function hasFailed({ objectives = [] }: Spec, { value, outputs }: Results): boolean {
  return value === null && objectives.every((_, k) => outputs[k] === null);
}

/** The value and the outputs as sent, undefined where left out. The first objective stands in both. */
export function givenResults(
  spec: Spec,
  { value, outputs: named = {} }: Given,
  prefix: string,
): { value?: number | null; outputs: (number | null | undefined)[] } {
  const names = outputNames(spec);
  const outputs = inOrder(named, names, `${prefix}outputs`);
  if (!spec.objectives) return { value, outputs };
  const [first] = outputs;
  if (typeof value === "number" && typeof first === "number" && value !== first) {
    const fault = `stands for ${quote(names[0])}, which "outputs" gives as ${first}.`;
    throw badField(`${prefix}value`, `${fault} Send one of the two.`);
  }
  outputs[0] = value ?? (first === undefined ? value : first);
  return { value: outputs[0], outputs };
}

/** A new reading's results, overloads and all. `prefix` leads the names of its fields. */
export function resultsOf(spec: Spec, told: Given, prefix: string, needsOutputs: boolean): Results {
  const given = givenResults(spec, told, prefix);
  const objectives = spec.objectives?.length ?? 0;
  const outputs = given.outputs.map((output, k) =>
    told.failed && k < objectives ? null : (output ?? null),
  );
  if (told.failed) return { value: null, outputs };
  const aims = [given.value, ...given.outputs.slice(0, objectives)];
  if (aims.every((aim) => aim === undefined)) {
    const what = objectives > 1 ? 'each objective in "outputs"' : "the reading as a number";
    throw badField(`${prefix}value`, `is missing. Send ${what}, or "failed": true.`);
  }
  const results = { value: given.value ?? null, outputs };
  const missing = outputNames(spec)[given.outputs.indexOf(undefined, objectives)];
  if (needsOutputs && missing !== undefined && !hasFailed(spec, withoutOverloads(results))) {
    const cure =
      "Send every output with each reading; null if one could not be read, or comes later.";
    throw badField(`${prefix}outputs`, `${quote(missing)} is missing. ${cure}`);
  }
  return results;
}

export function areSame(a: Results, b: Results): boolean {
  return a.value === b.value && a.outputs.every((output, i) => output === b.outputs[i]);
}
