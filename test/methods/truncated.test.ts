import { expect, test } from "vitest";
import { norm, sum } from "../../src/maths/vector.js";
import { campaign } from "../support/campaign.js";
import { knobs, noisy } from "./rigs.js";

test("a step beyond K_σ goes to the anchor, and the next ball is larger", () => {
  const method = {
    name: "truncated",
    a: 1,
    alpha: 0,
    c: 1,
    radius: 1.6,
    growth: 2,
    anchor: { x0: 1 },
  };
  const iterates = [];
  const { report } = campaign(
    { parameters: knobs([0]), budget: 14, method },
    ([x]) => -x,
    ({ report }) => iterates.push(report.x[0]),
  );
  expect(iterates).toEqual([1, 2, 1, 2, 3, 4, 1].map((value) => expect.closeTo(value, 9)));
  expect(report.findings.truncations).toBe(2);
  expect(report.options.anchor).toEqual([1]);
});

test("an anchor that breaks a hard rule gives way to the nearest point that keeps it", () => {
  const method = { name: "truncated", a: 100, c: 1, radius: 1, anchor: [-50] };
  const spec = { parameters: knobs([5], { min: 0, max: 10 }), budget: 2, method };
  expect(campaign(spec, ([x]) => -x).report.x).toEqual([0]);
});

test("descends a steep, unbounded loss with nothing given", () => {
  const quartic = (x) => sum(x.map((value) => value ** 2 + 0.01 * value ** 4));
  const spec = {
    parameters: knobs([10, 10, 10, 10, 10]),
    budget: 600,
    method: { name: "truncated" },
  };
  expect(norm(campaign(spec, noisy(quartic, 1)).report.x)).toBeLessThan(1);
});
