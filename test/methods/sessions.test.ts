import { describe, expect, test } from "vitest";
import { between, distance, mean, same, sum } from "../../src/maths/vector.js";
import { Campaign, campaign } from "../support/campaign.js";
import {
  BLEND,
  blendLoss,
  bowl,
  knobs,
  noisy,
  overSeeds,
  PAPER_METHODS,
  refusalOf,
} from "./rigs.js";

const CUBE = knobs([2, 2, 2], { min: 0, max: 10 });
const loss = bowl([7, 6, 5]);
const spsa = { parameters: CUBE, budget: 120, method: { name: "spsa" } };

describe.each(PAPER_METHODS)("%s", (name) => {
  const spec = { ...BLEND, method: { name } };

  test("takes a batch of 8 as four pairs, and learns from it", () => {
    const run = new Campaign({ ...spec, budget: 320, batch: 8 }, noisy(blendLoss, 0.3));
    run.run(Infinity, ({ probes }) => {
      expect(probes.map(({ role }) => role).join()).toBe(Array(4).fill("plus,minus").join());
    });
    expect(blendLoss(run.report.x)).toBeLessThan(10);
    expect(run.report.comparison.code).toBe("better");
  });

  test.each([
    ["batch", { batch: 5 }],
    ["safeConstraints", { safeConstraints: ["value <= 200"] }],
    ["objectives", { objectives: ["a", "b"].map((each) => ({ name: each, goal: "minimize" })) }],
    ["choices", { parameters: [...BLEND.parameters, { name: "s", choices: ["a", "b"] }] }],
    ["values", { parameters: [...BLEND.parameters, { name: "r", values: [1, 2.2, 4.7] }] }],
    ...["periodic", "perBatch", "context"].map((field) => [
      field,
      { parameters: [...BLEND.parameters, { name: "k", min: 0, max: 1, [field]: true }] },
    ]),
  ])("refuses %s, naming a method that takes it", (field, more) => {
    expect(refusalOf({ ...spec, ...more })).toMatch(new RegExp(`${field}: .*method "auto"`));
  });

  test("never goes back to a point that tripped, and soon stops tripping", () => {
    const limited = { ...spec, budget: 200, outputs: ["heat"], pauseUnless: ["heat <= 6.5"] };
    const read = noisy(blendLoss, 0.3);
    const run = new Campaign(limited, (x) => ({ value: read(x), outputs: { heat: x[3] } }));
    while (run.run().summary.status === "paused") run.resume();
    const trips = run.outcomes.filter(({ x }) => x[3] > 6.5).map(({ x }) => x);
    expect(run.used).toBe(200);
    expect(trips.filter((x, i) => trips.slice(0, i).some((old) => same(old, x)))).toEqual([]);
    expect(trips.length).toBeLessThan(20);
  });
});

test("the pairs of a batch stand about one iterate, along different directions", () => {
  const probes = new Campaign({ ...spsa, batch: 24 }, loss).ask().map(({ x }) => x);
  const pairs = overSeeds(12, (j) => probes.slice(2 * j, 2 * j + 2));
  for (const pair of pairs) expect(distance(between(...pair), [2, 2, 2])).toBeLessThan(1e-9);
  expect(new Set(probes.map(String)).size).toBeGreaterThan(4);
});

test("a named objective is followed like a goal", () => {
  const read = noisy((x) => -loss(x), 0.1);
  const objectives = [{ name: "yield", goal: "maximize" }];
  const { estimate, verdict } = campaign({ ...spsa, objectives }, read).summary;
  expect(loss(estimate.vector)).toBeLessThan(0.5);
  expect(estimate.outputs.yield.value).toBeCloseTo(estimate.value, 0);
  expect(verdict.code).toBe("better");
});

test("a target is met, and the value is the reading and not its miss", () => {
  const objectives = [{ name: "flow", target: 15 }];
  const { estimate, verdict } = campaign({ ...spsa, objectives }, noisy(sum, 0.05)).summary;
  expect(Math.abs(sum(estimate.vector) - 15)).toBeLessThan(0.3);
  expect(Math.abs(estimate.value - sum(estimate.vector))).toBeLessThan(3 * estimate.stderr);
  expect(verdict.code).toBe("better");
});

test("wide error bars hold the verdict back", () => {
  const verdictWith = (stderr) =>
    campaign({ ...spsa, budget: 40 }, (x) => ({ value: loss(x), stderr })).summary.verdict.code;
  expect(verdictWith(0.1)).toBe("better");
  expect(verdictWith(100)).not.toBe("better");
});

test("a reading with a wide error bar moves the iterate less", () => {
  const missWith = (isTold) =>
    mean(
      overSeeds(12, (seed) => {
        const draw = noisy(() => 0, 1, seed);
        const read = (x, used) => {
          const stderr = used % 9 === 8 ? 5 : 0.2;
          return { value: loss(x) + stderr * draw(), ...(isTold && { stderr }) };
        };
        return loss(campaign({ ...spsa, seed }, read).report.x);
      }),
    );
  expect(missWith(true)).toBeLessThan(0.6 * missWith(false));
});
