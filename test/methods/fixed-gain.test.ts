import { expect, test } from "vitest";
import { distance, norm, sum } from "../../src/maths/vector.js";
import { campaign } from "../support/campaign.js";
import { bowl, knobs, noisy } from "./rigs.js";

const specOf = (starts, budget, options) => ({
  parameters: knobs(starts),
  budget,
  method: { name: "fixed-gain", ...options },
});

test("the Lyapunov exponent is the rate at which the error falls, rounding aside", () => {
  // Each step keeps 1 − 2a of the error, and rounding has swallowed it long before the end.
  const { findings } = campaign(specOf([1], 2000, { a: 0.1, c: 0.5 }), bowl([0])).report;
  expect(findings.lyapunov).toBeCloseTo(Math.log(0.8), 3);
});

test("c_k is c·beta^k, which takes out the bias of a wide pair", () => {
  const skewed = (x) => sum(x.map((value) => Math.exp(value) - value));
  const widths = [];
  const run = (beta) =>
    campaign(specOf([1, -1], 300, { a: 0.3, c: 1, beta }), skewed, ({ step }) =>
      widths.push(step.c[0]),
    );
  expect(norm(run(0.95).report.x)).toBeLessThan(1e-5);
  expect(widths.slice(0, 2)).toEqual([0.95, 0.95 ** 2]);
  expect(norm(run(1).report.x)).toBeGreaterThan(0.1);
});

test("an iterate that leaves the ball goes back to the start", () => {
  const iterates = [];
  const { report } = campaign(
    specOf([1], 12, { a: 1.5, c: 1, resetRadius: 5 }),
    bowl([0]),
    ({ report }) => iterates.push(report.x[0]),
  );
  expect(iterates).toEqual([-2, 4, 1, -2, 4, 1]);
  expect(report.findings.resets).toBe(2);
});

test("follows an optimum that moves", () => {
  const optimumAt = (used) => [used / 100, -used / 200];
  const noise = noisy(() => 0, 0.05);
  const spec = {
    ...specOf([], 600),
    parameters: knobs([0, 0], { min: -10, max: 10 }),
    track: true,
  };
  const { report } = campaign(spec, (x, used) => bowl(optimumAt(used))(x) + noise(x));
  expect(distance(report.x, optimumAt(600))).toBeLessThan(0.3);
});
