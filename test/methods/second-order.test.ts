import { expect, test } from "vitest";
import { distance, dot, median, minus, plus, range, sum } from "../../src/maths/vector.js";
import { Campaign, campaign } from "../support/campaign.js";
import { bowl, knobs, noisy, overSeeds, refusalOf } from "./rigs.js";

const OPTIMUM = [0.5, -1, 0.5, -1];
/** Orthonormal axes that lie along no parameter, with curvatures from 1 to 100. */
const AXES = [
  [1, [0.5, 0.5, 0.5, 0.5]],
  [5, [0.5, -0.5, 0.5, -0.5]],
  [20, [0.5, 0.5, -0.5, -0.5]],
  [100, [0.5, -0.5, -0.5, 0.5]],
];
const valley = (x) => sum(AXES.map(([h, axis]) => h * dot(axis, minus(x, OPTIMUM)) ** 2)) / 2;
const parameters = knobs([4, 2, 1, 4], { min: -5, max: 5 });

const errorOf = (name, loss, more = {}) =>
  median(
    overSeeds(5, (seed) => {
      const spec = { parameters, budget: 400, seed, method: { name }, ...more };
      return distance(campaign(spec, noisy(loss, 0.001, seed)).report.x, OPTIMUM);
    }),
  );

test("a round is two pairs with the same Δ, the second about θ + c∘Δ̃", () => {
  const method = { name: "second-order", c: 0.25 };
  const probes = new Campaign({ parameters, method }, valley).ask();
  const [a, b, c, d] = probes.map(({ x }) => x);
  expect(probes.map(({ role }) => role)).toEqual(["plus", "minus", "plus", "minus", "centre"]);
  expect(plus(a, b)).toEqual([8, 4, 2, 8]);
  expect(minus(c, d)).toEqual(minus(a, b));
  expect(minus(c, a).map(Math.abs)).toEqual([0.25, 0.25, 0.25, 0.25]);
});

test("solves a valley of condition number 100, where spsa crawls", () => {
  expect(errorOf("second-order", valley)).toBeLessThan(0.01);
  expect(errorOf("spsa", valley)).toBeGreaterThan(0.1);
});

test.each([
  ["a bound", (x) => 10 * x[0], { parameters: parameters.with(0, { ...parameters[0], min: 0.5 }) }],
  ["a slanted wall", (x) => 10 * (x[0] + x[1]), { constraints: ["x0 + x1 >= -0.5"] }],
])("reaches an optimum that is pressed against %s", (_, pressure, more) => {
  expect(errorOf("second-order", (x) => valley(x) + pressure(x), more)).toBeLessThan(0.02);
});

test("goes downhill from where the curvature is negative", () => {
  const dip = (x) => -Math.exp(-bowl(OPTIMUM)(x) / 20);
  expect(errorOf("second-order", dip)).toBeLessThan(0.1);
});

test("refuses more parameters than its matrix is good for", () => {
  const spec = { parameters: knobs(range(101)), method: { name: "second-order" } };
  expect(refusalOf(spec)).toMatch(/up to 100 parameters.*"spsa"/);
});
