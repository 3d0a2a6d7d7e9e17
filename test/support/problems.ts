import { expect } from "vitest";
import { Random } from "../../src/maths/random.js";
import { breach } from "./checker.js";

export { METHOD_NAMES, bowl, OPTIMUM, specFor, START } from "./bowl.js";

export const ONE_KNOB = {
  parameters: [{ name: "x", min: -1, max: 1, start: 0 }],
  method: { name: "spsa" },
};

export const gap = (a, b) => Math.hypot(...a.map((value, i) => value - b[i]));

export const ids = (turn) => turn.points.map((point) => point.id);

export function noisy(read, deviation, seed = 1) {
  const random = new Random(seed);
  return (...given) => read(...given) + deviation * random.normal();
}

/** `read`, on a rig that checks each point against the rules, and each move from where it stands. */
export function guarded(spec, read, position = spec.parameters.map(({ start }) => start)) {
  return (vector, point) => {
    expect(breach(spec, vector, position)).toBeUndefined();
    const seen = read(vector, point);
    position = spec.parameters.map(({ name }, i) => seen.applied?.[name] ?? vector[i]);
    return seen;
  };
}

/** A spec after a change to its parameters, as the server is to understand it. */
export function withChange(spec, { parameters = [], ...rest }) {
  const edited = (old) => ({ ...old, ...parameters.find(({ name }) => name === old.name) });
  return { ...spec, ...rest, parameters: spec.parameters.map(edited) };
}

export function expectProblem(reply, status, detail: string | RegExp = "") {
  expect(reply.status, reply.text).toBe(status);
  expect(reply.headers["content-type"]).toMatch("application/problem+json");
  expect(reply.body).toMatchObject({ status, detail: expect.any(String) });
  expect(reply.body.detail).toMatch(detail);
}
