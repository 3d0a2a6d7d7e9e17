import type { Change } from "../../schemas/spec.js";
import { quote } from "../../words.js";
import { withoutWas, type SpecFile } from "./spec-file.js";

type Fields = Record<string, unknown>;
type Named = Fields & { name: string };

/** The fields that may be edited, each with what to send once it is deleted, if it may be. */
const IN_SPEC: Fields = {
  ...{ name: "", constraints: [], softConstraints: [], safeConstraints: [], pauseUnless: [] },
  ...{ budget: null, batch: null, stopWhen: null },
};
const IN_KNOB = mustStay("min", "max", "maxMove", "unit", "values", "choices", "descriptors");
const IN_OBJECTIVE = { ...mustStay("worst", "unit"), weight: 1 };

function mustStay(...keys: string[]): Fields {
  return Object.fromEntries(keys.map((key) => [key, undefined]));
}

/**
 * The change that takes a session from one spec to the next; undefined if they are the same.
 * It holds only what was edited, so that changes made elsewhere, as on the dashboard, stay.
 */
export function changeBetween(before: SpecFile, after: SpecFile): Change | undefined {
  const change = edits(plainFields(before), plainFields(after), IN_SPEC, "");
  const known = before.parameters.length;
  const knobs = after.parameters.slice(0, known);
  const parameters = [
    ...listEdits(before.parameters.map(withoutWas), knobs.map(withoutWas), IN_KNOB, "parameters"),
    ...after.parameters.slice(known).map(added),
  ];
  const [first, next] = [before.objectives ?? [], after.objectives ?? []];
  const objectives = listEdits(first, next, IN_OBJECTIVE, "objectives");
  if (parameters.length > 0) change.parameters = parameters;
  if (objectives.length > 0) change.objectives = objectives;
  return Object.keys(change).length > 0 ? change : undefined;
}

function plainFields({ parameters: _parameters, objectives, goal, ...fields }: SpecFile): Fields {
  return { ...fields, goal: goal ?? (objectives ? undefined : "minimize") };
}

function added(knob: SpecFile["parameters"][number]): Named {
  if (knob.was !== undefined) return knob;
  throw new Error(
    `The spec has a new knob, ${quote(knob.name)}. Give it "was", the value that it has had ` +
      "until now, or add --new to start a new session.",
  );
}

function listEdits(before: Named[], after: Named[], editable: Fields, list: string): Named[] {
  const isSame = before.length === after.length && before.every((a, i) => a.name === after[i].name);
  if (!isSame) throw unchangeable(`list of ${list}`);
  return after
    .map((each, i) => ({ name: each.name, ...edits(before[i], each, editable, `${list}[${i}].`) }))
    .filter((edit) => Object.keys(edit).length > 1);
}

function edits(before: Fields, after: Fields, editable: Fields, path: string): Fields {
  const edited: Fields = {};
  for (const key of Object.keys({ ...before, ...after })) {
    // Compared as JSON, the form in which `before` was kept, and which has no -0.
    if (JSON.stringify(before[key]) === JSON.stringify(after[key])) continue;
    edited[key] = after[key] ?? editable[key];
    if (!(key in editable) || edited[key] === undefined) throw unchangeable(path + key);
  }
  return edited;
}

function unchangeable(field: string): Error {
  return new Error(
    `The spec's ${field} has changed, which a session under way cannot follow. ` +
      "Undo the edit to carry on, or add --new to start a new session.",
  );
}
