import { isDeepStrictEqual } from "node:util";
import { Change, type NewSession } from "../../schemas/spec.js";

type Fields = Record<string, unknown>;

const CHANGEABLE = Object.keys(Change.shape);
const CHANGEABLE_IN_PARAMETER = [
  "min",
  "max",
  "maxMove",
  "unit",
  "choices",
  "descriptors",
  "values",
];

/**
 * The change that takes a session from one spec to the next; undefined if they are the same.
 * It holds only what was edited, so that changes made elsewhere, as on the dashboard, stay.
 */
export function changeBetween(before: NewSession, after: NewSession): Change | undefined {
  const { parameters: _parameters, ...change } = edits(before, after);
  for (const key of Object.keys(change)) if (!CHANGEABLE.includes(key)) throw unchangeable(key);
  if ("budget" in change) change.budget ??= null;

  const namesIn = ({ parameters }: NewSession): string[] => parameters.map(({ name }) => name);
  if (!isDeepStrictEqual(namesIn(before), namesIn(after))) {
    throw unchangeable("list of parameters");
  }
  const parameters = after.parameters.flatMap((parameter, i) => {
    const edited = Object.entries(edits(before.parameters[i], parameter));
    for (const [key, value] of edited) {
      const isAllowed = CHANGEABLE_IN_PARAMETER.includes(key) && value !== undefined;
      if (!isAllowed) throw unchangeable(`parameters[${i}].${key}`);
    }
    return edited.length > 0 ? [{ name: parameter.name, ...Object.fromEntries(edited) }] : [];
  });
  if (parameters.length > 0) change.parameters = parameters;
  return Object.keys(change).length > 0 ? change : undefined;
}

function edits(before: Fields, after: Fields): Fields {
  const keys = Object.keys({ ...before, ...after });
  // Compared as JSON, the form in which `before` was kept, and which has no -0.
  const edited = keys.filter((key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]));
  return Object.fromEntries(edited.map((key) => [key, after[key]]));
}

function unchangeable(field: string): Error {
  return new Error(
    `The spec's ${field} has changed, which a session under way cannot follow. ` +
      "Undo the edit to carry on, or add --new to start a new session.",
  );
}
