import { LIMITS } from "../../limits.js";
import { methodNamed } from "../../methods/table.js";
import { badField, Refusal } from "../../refusal.js";
import { Change, type ParameterChange, type Spec } from "../../schemas/spec.js";
import { validateParameters } from "../../space/validate.js";
import { quote, suggest, suggestChoice } from "../../words.js";
import { levelOf } from "./fields.js";
import { validateAims, validateNames } from "./validate.js";

type Parameter = Spec["parameters"][0];

/** Earlier readings would mean something else if these changed. A change may only repeat them. */
const FIXED = ["start", "step", "scale", "periodic", "perBatch", "context"] as const;

/** The spec after a change, or a refusal that names the fault by its place in the request. */
export function changed(spec: Spec, request: Change): Spec {
  if (Object.keys(request).length === 0) {
    const fields = Object.keys(Change.shape).join(", ");
    throw new Refusal(422, `Nothing to change. Give one of ${fields}.`);
  }
  const { parameters = [], objectives, ...replaced } = request;
  // Null lifts a field.
  const plain = Object.entries(replaced).map(([field, value]) => [field, value ?? undefined]);
  const result: Spec = {
    ...spec,
    ...Object.fromEntries(plain),
    parameters: changedParameters(spec, parameters),
    ...(objectives && { objectives: changedObjectives(spec, objectives) }),
  };
  validateNames(result);
  validateAims(result);
  return result;
}

function changedParameters(spec: Spec, edits: readonly ParameterChange[]): Parameter[] {
  const byName = new Map(spec.parameters.map((parameter) => [parameter.name, parameter]));
  const seen = new Set<string>();
  const edited = edits.map((edit, k) => {
    const prefix = `parameters[${k}].`;
    if (seen.has(edit.name)) {
      throw badField(`${prefix}name`, `${quote(edit.name)} is listed twice. Merge the two.`);
    }
    seen.add(edit.name);
    const old = byName.get(edit.name);
    return old ? revised(old, edit, prefix) : added(spec, edit, prefix);
  });
  validateParameters(edited);
  for (const parameter of edited) byName.set(parameter.name, parameter);
  if (byName.size <= LIMITS.parameters) return [...byName.values()];
  throw badField("parameters", `a session has at most ${LIMITS.parameters}. Add fewer.`);
}

function revised(old: Parameter, { was, ...edit }: ParameterChange, prefix: string): Parameter {
  const name = quote(old.name);
  // The same change sent again finds its parameter there already.
  if (was !== undefined && levelOf(was, old.choices !== undefined, `${prefix}was`) !== old.start) {
    throw badField(`${prefix}was`, `is for a new parameter, and ${name} exists. Leave it out.`);
  }
  const fixed = FIXED.find((key) => key in edit && edit[key] !== (old[key] ?? false));
  if (fixed) {
    const cure = "Start a new session, and import this one's readings.";
    throw badField(prefix + fixed, `that of ${name} cannot change in mid-run. ${cure}`);
  }
  const kind = (["choices", "values"] as const).find((key) => edit[key] && !old[key]);
  if (kind) throw badField(prefix + kind, `${name} has none, and cannot change its kind.`);
  return {
    ...old,
    ...edit,
    ...(edit.choices && { choices: appended(old, edit.choices, `${prefix}choices`) }),
    ...(edit.descriptors && { descriptors: { ...old.descriptors, ...edit.descriptors } }),
  };
}

/** A change gives the whole list with the new choices at its end, or the new ones alone. */
function appended(
  { name, choices = [] }: Parameter,
  given: readonly string[],
  field: string,
): readonly string[] {
  const isWhole = choices.every((choice, i) => given[i] === choice);
  if (!isWhole && given.some((choice) => choices.includes(choice))) {
    const cure = `To bar one, add a hard rule such as ${name} != ${quote(choices[0])}.`;
    throw badField(field, `choices can only be added, after those that there are. ${cure}`);
  }
  const all = isWhole ? given : [...choices, ...given];
  if (all.length <= LIMITS.choices) return all;
  throw badField(field, `a parameter has at most ${LIMITS.choices}. Add fewer.`);
}

/** Its start is the value that it has had until now. */
function added(spec: Spec, { was, ...edit }: ParameterChange, prefix: string): Parameter {
  const { name, choices, start } = edit;
  if (was === undefined) {
    const names = spec.parameters.map((parameter) => parameter.name);
    const cure = `${suggest(name, names)} To add it, give "was": its value until now.`;
    throw badField(`${prefix}name`, `there is no ${quote(name)}. ${cure}`);
  }
  const method = spec.method.name;
  if (!methodNamed(method).absorb) {
    throw badField(`${prefix}was`, `${quote(method)} cannot add a parameter; "auto" can.`);
  }
  const level = levelOf(was, choices !== undefined, `${prefix}was`);
  if (choices && !choices.includes(String(level))) {
    throw badField(`${prefix}was`, suggestChoice(name, String(level), choices));
  }
  if (start !== undefined && levelOf(start, choices !== undefined, `${prefix}start`) !== level) {
    throw badField(`${prefix}start`, 'a new parameter starts where it "was". Leave it out.');
  }
  return { scale: "linear", ...edit, start: level };
}

function changedObjectives(
  { objectives = [] }: Spec,
  edits: NonNullable<Change["objectives"]>,
): Spec["objectives"] {
  const names = objectives.map(({ name }) => name);
  const result = [...objectives];
  edits.forEach((edit, k) => {
    const i = names.indexOf(edit.name);
    if (i < 0 || result[i] !== objectives[i]) {
      const fault =
        i < 0
          ? `there is no ${quote(edit.name)}. ${suggest(edit.name, names)}`
          : `${quote(edit.name)} is listed twice. Merge the two.`;
      throw badField(`objectives[${k}].name`, fault);
    }
    const fixed = (["goal", "target"] as const).find(
      (key) => key in edit && edit[key] !== result[i][key],
    );
    if (fixed) {
      const cure =
        "Only weight, worst and unit can. Start a new session, and import this one's readings.";
      throw badField(`objectives[${k}].${fixed}`, `cannot change in mid-run. ${cure}`);
    }
    result[i] = { ...result[i], ...edit };
  });
  return result;
}
