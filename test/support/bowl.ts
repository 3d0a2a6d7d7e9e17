import { METHODS } from "../../src/methods/table.js";

export const METHOD_NAMES = Object.keys(METHODS);

export const START = [2, 2, 8];
export const OPTIMUM = [6, 4, 2];

export const bowl = (x) => x.reduce((total, value, i) => total + (value - OPTIMUM[i]) ** 2, 0);

/** Three knobs on the bowl, with whatever a method needs besides. `knob` is added to each. */
export function specFor(method, { knob = {}, ...rest } = {}) {
  const step = ["discrete", "allocation"].includes(method) ? 0.25 : undefined;
  return {
    parameters: ["a", "b", "c"].map((name, i) => ({
      ...{ name, min: 0, max: 10, start: START[i], step },
      ...knob,
    })),
    constraints: ["a + 2*b <= 20", ...(method === "allocation" ? ["a + b + c == 12"] : [])],
    method: { name: method },
    seed: 1,
    ...rest,
  };
}
