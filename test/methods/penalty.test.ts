import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { distance, dot, median, sum } from "../../src/maths/vector.js";
import { Campaign, campaign } from "../support/campaign.js";
import { bowl, knobs, noisy, overSeeds, throughJson } from "./rigs.js";

const parameters = knobs([-2, -2, -2], { min: -5, max: 5 });
const loss = bowl([2, 2, 2]);

/** A rig that also reports heat. The limits below hold it to (1, 1, 1), with a multiplier of 2. */
function heated(seed, { heat = sum, lossUnit = 1, heatUnit = 1 } = {}) {
  const random = new Random(seed, -1);
  return (x) => ({
    value: lossUnit * (loss(x) + 0.2 * random.normal()),
    outputs: { heat: heatUnit * (heat(x) + 0.02 * random.normal()) },
  });
}

const specOf = (limit, options = {}, more = {}) => ({
  parameters,
  outputs: ["heat"],
  softConstraints: [limit],
  budget: 300,
  method: { name: "penalty", ...options },
  ...more,
});

test.each([
  ["quadratic", 3 - 0.1 * 5 * 2],
  ["lagrangian", 3 - 0.1 * 5 * 2],
  ["absolute", 3 - 0.1 * 5],
])("the first %s step is the paper's", (penalty, expected) => {
  const method = { name: "penalty", penalty, a: 0.1, c: 1, r: 5 };
  const spec = { parameters: knobs([3]), softConstraints: ["x0 <= 1"], budget: 2, method };
  expect(campaign(spec, () => 0).report.x[0]).toBeCloseTo(expected, 12);
});

test("a multiplier stops at M", () => {
  const method = { name: "penalty", a: 1e-6, c: 1, r: 5, M: 7 };
  const spec = { parameters: knobs([3]), softConstraints: ["x0 <= 1"], budget: 20, method };
  expect(campaign(spec, () => 0).report.findings.soft[0].multiplier).toBeCloseTo(7, 9);
});

describe.each(["quadratic", "lagrangian", "absolute"])("%s, calibrated", (penalty) => {
  test("ends on the safe side of a formula", () => {
    const { x, findings } = campaign(specOf("x0 + x1 + x2 <= 3", { penalty }), heated(0)).report;
    expect(sum(x)).toBeLessThanOrEqual(3);
    expect(distance(x, [1, 1, 1])).toBeLessThan(0.3);
    expect(findings.soft[0].gap).toBeCloseTo(sum(x) - 3, 9);
  });

  test("keeps a curved limit on a measured output", () => {
    const heat = (x) => dot(x, x);
    const answers = overSeeds(5, (seed) => {
      return campaign(specOf("heat <= 3", { penalty }, { seed }), heated(seed, { heat })).report.x;
    });
    expect(median(answers.map(heat))).toBeLessThanOrEqual(3.02);
    expect(median(answers.map((x) => distance(x, [1, 1, 1])))).toBeLessThan(0.3);
  });
});

test.each([
  [1, 1],
  [1e6, 1e-6],
  [1e-9, 1e3],
])("finds the multiplier with loss in %d and heat in %d", (lossUnit, heatUnit) => {
  const spec = specOf(`heat <= ${3 * heatUnit}`);
  const { x, findings } = campaign(spec, heated(1, { lossUnit, heatUnit })).report;
  const [{ gap, stderr, multiplier }] = findings.soft;
  expect(distance(x, [1, 1, 1])).toBeLessThan(0.15);
  expect((multiplier * heatUnit) / lossUnit).toBeCloseTo(2, 0);
  expect(Math.abs(gap - (sum(x) - 3) * heatUnit)).toBeLessThan(4 * stderr);
});

test("keeps a measured limit by the paper's recursion too", () => {
  const spec = specOf("heat <= 3", { a: 0.1, A: 10, c: 0.5, r: 2 }, { budget: 1500 });
  expect(distance(campaign(spec, heated(2)).report.x, [1, 1, 1])).toBeLessThan(0.15);
});

test("a limit that cannot be kept is reported as broken", () => {
  const { x, findings } = new Campaign(specOf("heat <= -20"), heated(3), throughJson).run().report;
  expect(sum(x)).toBeLessThan(-14);
  expect(findings.soft[0].gap).toBeCloseTo(sum(x) + 20, 0);
});

test("an output that cannot be read leaves its gap unknown", () => {
  const read = noisy(loss, 0.2);
  const unread = (x) => ({ value: read(x), outputs: { heat: null } });
  const { x, findings } = new Campaign(specOf("heat <= 3"), unread, throughJson).run().report;
  expect(findings.soft[0].gap).toBeNull();
  expect(loss(x)).toBeLessThan(0.1);
});

test("a rule keeps its multiplier when the list changes around it", () => {
  const run = new Campaign(specOf("heat <= 3"), heated(4)).run(60);
  const [{ multiplier }] = run.report.findings.soft;
  run.change({ softConstraints: ["x0 <= 0", "heat <= 3"] });
  expect(run.report.findings.soft.map((rule) => rule.multiplier)).toEqual([0, multiplier]);
  expect(distance(run.run().report.x, [0, 1.5, 1.5])).toBeLessThan(0.2);
});

test("its calibrated options serve a new session", () => {
  const { options } = campaign(specOf("heat <= 3"), heated(5)).report;
  expect(options).toMatchObject({ penalty: "lagrangian", eta: 0.1, M: 1000 });
  const { x } = campaign(specOf("heat <= 3", options), heated(6)).report;
  expect(distance(x, [1, 1, 1])).toBeLessThan(0.15);
});
