import { Refusal } from "../../src/refusal.js";
import { Space } from "../../src/space/space.js";

/** Knobs named by single letters, as in `knobs("abc")`, or x0, x1, … as in `knobs(3)`. */
export function knobs(names, rest = {}) {
  const all = typeof names === "string" ? [...names] : Array.from(Array(names), (_, i) => `x${i}`);
  return all.map((name) => ({ name, min: 0, max: 1, ...rest }));
}

export const FREE = { min: undefined, max: undefined };

export const specOf = (parameters, ...constraints) => ({ parameters, constraints });

export const spaceOf = (parameters, ...constraints) => new Space({ parameters, constraints });

export const startingAt = (parameters, start) =>
  parameters.map((parameter, i) => ({ ...parameter, start: start[i] }));

export const joined = (count, term, by = " + ") =>
  Array.from(Array(count), (_, i) => term(i)).join(by);

/** The Refusal that an action throws. Any other outcome fails the test. */
export function refusalOf(action) {
  try {
    action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
  throw new Error("Nothing was refused");
}
