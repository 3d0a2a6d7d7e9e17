import type { Spec } from "../../schemas/spec.js";
import { withoutUnit } from "../files/units.js";
import { isFields } from "./conform.js";

const BY_NAME = ["outputs", "applied", "context", "x", "at"];

/** Makes `"45%"` into `"45"` in a body that is yet to be checked, wherever % is the declared unit. */
export function dropUnits(body: unknown, specOf: () => Spec): void {
  let units: Map<string | undefined, string | undefined> | undefined;
  const drop = (fields: Record<string, unknown>, key: string, name?: string): void => {
    const text = fields[key];
    if (typeof text !== "string") return;
    units ??= unitsOf(specOf());
    fields[key] = withoutUnit(text, units.get(name));
  };
  if (!isFields(body)) return;
  for (const reading of [body, body.measurements].flat().filter(isFields)) {
    for (const key of ["value", "stderr"]) drop(reading, key);
    for (const fields of BY_NAME.map((key) => reading[key]).filter(isFields)) {
      for (const name of Object.keys(fields)) drop(fields, name, name);
    }
  }
}

/** By name; the reading's own is under no name. */
function unitsOf({
  parameters,
  objectives = [],
}: Spec): Map<string | undefined, string | undefined> {
  const numeric = [...parameters.filter(({ choices }) => !choices), ...objectives];
  return new Map([
    [undefined, objectives[0]?.unit],
    ...numeric.map(({ name, unit }) => [name, unit] as const),
  ]);
}
