import { describe, expect, it } from "vitest";
import { largest, range, smallest } from "../../src/maths/vector.js";
import { front } from "../../src/methods/auto/answers.js";
import { frontRegret, TRADE_OFFS } from "../../src/plants/trade-offs.js";
import { begin, below, expectRate, knobs, noisy, tune } from "./support.js";

const frontOf = ({ problem, state, report }) =>
  front(problem, { state, estimate: report.x }).map(({ x }) => x);

const objectivesWith = (weight = 1) => [
  { name: "yield", goal: "maximize" },
  { name: "cost", goal: "minimize", weight },
];

/** Every setting is a trade-off: both rise with the one knob. */
function tradeOff(seed, { noise = 0, unit = 1 } = {}) {
  const read = noisy(([t]) => 100 * t * (2 - t), noise, seed);
  const spec = { parameters: knobs(1, { start: 0.1 }), objectives: objectivesWith(), budget: 20 };
  return begin({ ...spec, seed }, (x) => ({
    outputs: { yield: read(x), cost: 10 * unit * x[0] },
  })).run();
}

describe("the front", () => {
  it.each(["convex", "concave", "broken", "rim"])(
    "that is %s is recovered to 0.95 of its hypervolume, from noisy readings",
    (name) => {
      const plant = TRADE_OFFS[name];
      const run = (seed) => frontRegret(plant, frontOf(tune(plant, seed, 70)));
      expectRate([3, 4], run, below(0.05));
    },
  );

  it("grows to both of its ends, with no `worst` to say where they are", () => {
    const run = (seed) => frontOf(tradeOff(seed)).flat();
    expectRate([5, 5], run, (shown) => smallest(shown) < 0.05 && largest(shown) > 0.85);
  });
});

describe("the compromise", () => {
  it("moves at once with the weights", () => {
    const campaign = tradeOff(0, { noise: 0.5 });
    const [cheap, even, rich] = [5, 1, 0.2].map(
      (weight) => campaign.change({ objectives: objectivesWith(weight) }).report.x[0],
    );
    expect(even - cheap).toBeGreaterThan(0.1);
    expect(rich - even).toBeGreaterThan(0.1);
    expect(campaign.used).toBe(20);
  });

  it("does not depend on the units", () => {
    for (const seed of range(3)) {
      const [grams, tonnes] = [1e6, 1].map((unit) => tradeOff(seed, { noise: 0.5, unit }).report.x);
      expect(grams[0]).toBeCloseTo(tonnes[0], 2);
    }
  });

  it("learns from readings that lack one objective", () => {
    const spec = { parameters: knobs(1, { start: 0.1 }), objectives: objectivesWith() };
    const rows = range(21).map((k) => ({
      x: [k / 20],
      outputs: k % 2 === 0 ? { yield: 5 * k * (2 - k / 20) } : { cost: k / 2 },
    }));
    const { vector, outputs } = begin(spec, () => 0).import(rows).summary.estimate;
    expect(outputs.yield.value).toBeCloseTo(100 * vector[0] * (2 - vector[0]), 0);
    expect(outputs.cost.value).toBeCloseTo(10 * vector[0], 1);
    expect(vector[0]).toBeGreaterThan(0.2);
  });
});

describe("a target", () => {
  const pH = ([a, b]) => 3 + 4 * a + 2 * b ** 2;
  const aimAt = (target, seed) => {
    const spec = { parameters: knobs(2), objectives: [{ name: "pH", target }], budget: 26, seed };
    return begin(spec, noisy(pH, 0.02, seed)).run().report;
  };

  it("is hit", () => {
    const run = (seed) => {
      const { x, findings } = aimAt(7, seed);
      return { miss: Math.abs(pH(x) - 7), said: findings.unreachable };
    };
    expectRate([7, 8], run, ({ miss, said }) => miss < 0.06 && said.length === 0);
  });

  it("that cannot be reached is said to be so, with the nearest value that can", () => {
    const run = (seed) => aimAt(12, seed).findings.unreachable[0]?.nearest;
    expectRate([7, 8], run, (nearest) => Math.abs(nearest - 9) < 0.15);
  });
});
