import { describe, expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { distance, mean, median, norm, range, sum } from "../../src/maths/vector.js";
import { Campaign, campaign } from "../support/campaign.js";
import { bowl, knobs, noisy, overSeeds, pointsOf, refusalOf } from "./rigs.js";

const near = (values, digits = 9) => values.map((value) => expect.closeTo(value, digits));
const WIDE = { min: -10, max: 10 };

describe("with its gains given", () => {
  test("every round is the textbook's pair and update", () => {
    const loss = bowl([1, -2, 0.5]);
    const method = { name: "spsa", a: [0.1, 0.2, 0.05], c: 0.5, A: 3 };
    let [theta, k] = [[3, 3, 3], 0];
    campaign({ parameters: knobs(theta), budget: 20, method }, loss, ({ probes, step, report }) => {
      const c = 0.5 / (++k) ** 0.101;
      const ends = [1, -1].map((sign) => theta.map((v, i) => v + sign * c * step.delta[i]));
      expect(step.delta.map(Math.abs)).toEqual([1, 1, 1]);
      expect(probes).toEqual([
        { role: "plus", x: near(ends[0]) },
        { role: "minus", x: near(ends[1]) },
      ]);
      const slope = (loss(ends[0]) - loss(ends[1])) / (2 * c);
      theta = theta.map((v, i) => v - (method.a[i] / (k + 3) ** 0.602) * (slope / step.delta[i]));
      expect(report.x).toEqual(near(theta));
    });
    expect(k).toBe(10);
  });

  test("only the centre is pulled in from a bound, and the iterate stays on it", () => {
    const parameters = knobs([10], WIDE);
    const run = campaign(
      { parameters, budget: 2, method: { name: "spsa", a: 1, c: 2 } },
      ([x]) => -x,
    );
    expect(
      pointsOf(run)
        .flat()
        .toSorted((a, b) => a - b),
    ).toEqual([6, 10]);
    expect(run.report.x).toEqual([10]);
  });

  test("unequal gains still find the optimum on a slanted wall", () => {
    const { report } = campaign(
      {
        parameters: knobs([0, 0]),
        constraints: ["x0 + x1 <= 2"],
        budget: 400,
        method: { name: "fdsa", a: [0.5, 0.1], c: 0.01 },
      },
      bowl([4, 2]),
    );
    expect(report.x).toEqual(near([2, 0], 1));
  });

  test("an integer knob whose c is below half a step gets two different probes", () => {
    const parameters = knobs([4], { min: 0, max: 9, step: 1 });
    const spec = { parameters, budget: 10, method: { name: "spsa", a: 0.1, c: 0.01 } };
    const spans = [];
    campaign(spec, bowl([7]), ({ probes }) =>
      spans.push(Math.abs(probes[0].x[0] - probes[1].x[0])),
    );
    expect(spans).toEqual([1, 1, 1, 1, 1]);
  });

  test("a run that diverges ends with a reason and its best setting", () => {
    const spec = { parameters: knobs([1]), budget: 400, method: { name: "spsa", a: 500, c: 1 } };
    const { report, used } = campaign(spec, bowl([0]));
    expect(report).toMatchObject({ x: [1], halt: expect.stringContaining('"x0" ran away') });
    expect(used).toBeLessThan(20);
  });

  test("so does one whose readings overflow before θ is out of all reason", () => {
    const spec = { parameters: knobs([3]), budget: 400, method: { name: "spsa", a: 1000, c: 0.1 } };
    const overloading = ([x]) => (Math.cosh(x) < 9.9e37 ? Math.cosh(x) : null);
    const { report, failures } = campaign(spec, overloading);
    expect(report).toMatchObject({ x: [3], halt: expect.stringContaining("diverged") });
    expect(failures).toBe(6);
  });

  test("an outage on a long way downhill is no divergence", () => {
    const spec = { parameters: knobs([0]), budget: 80, method: { name: "spsa", a: 0.3, c: 1 } };
    const read = (x, used) => (used >= 4 && used < 12 ? null : bowl([1000])(x));
    expect(campaign(spec, read)).toMatchObject({ used: 80, failures: 8 });
  });

  test("fdsa measures a pair on each axis, and so has the whole gradient", () => {
    const method = { name: "fdsa", a: 0.5, c: 1 };
    const run = campaign({ parameters: knobs([3, 3]), budget: 4, method }, bowl([1, -2]));
    expect(pointsOf(run).join(" ")).toBe("4,3 2,3 3,4 3,2");
    expect(run.report.x).toEqual([1, -2]);
  });

  test("fdsa takes the most parameters allowed in turns", () => {
    const parameters = knobs(range(LIMITS.parameters).fill(1));
    const run = new Campaign(
      { parameters, method: { name: "fdsa", a: 0.5, c: 1 } },
      bowl(parameters.map(() => 0)),
    );
    const solved = run.run(3).report.x.filter((value) => Math.abs(value - 1) > 0.4);
    expect(run.used).toBe(30);
    expect(solved).toHaveLength(15);
  });
});

describe("shared options", () => {
  test.each([
    [2, 121],
    [4, 76],
    [6, 80],
  ])("order %i takes the slope of x⁵ at 2 for %d", (order, slope) => {
    const spec = {
      parameters: knobs([2]),
      budget: order,
      method: { name: "spsa", a: 1e-3, c: 1, order },
    };
    const run = new Campaign(spec, ([x]) => x ** 5);
    expect(run.ask()).toHaveLength(order);
    expect(run.tell().step.gradient).toEqual(near([slope]));
  });

  test("order removes the bias that a wide pair has on a skewed loss", () => {
    const miss = (order) => {
      const method = { name: "fixed-gain", a: 0.3, c: 0.7, order };
      const spec = { parameters: knobs([1]), budget: 60 * order, method };
      return Math.abs(campaign(spec, ([x]) => Math.exp(x) - x).report.x[0]);
    };
    expect(miss(4)).toBeLessThan(miss(2) / 5);
    expect(miss(6)).toBeLessThan(miss(4) / 5);
  });

  const errorWith = (options, budget) =>
    mean(
      overSeeds(12, (seed) => {
        const method = { name: "fixed-gain", a: 0.1, c: 1, ...options };
        const spec = { parameters: knobs([1, 1, 1]), budget, seed, method };
        return norm(campaign(spec, noisy(bowl([0, 0, 0]), 3, seed)).report.x);
      }),
    );

  test("average takes out the jitter of a constant gain", () => {
    expect(errorWith({ average: true }, 600)).toBeLessThan(errorWith({}, 600) / 2);
  });

  test("so do replicates, from as many readings", () => {
    expect(errorWith({ replicates: 9 }, 600)).toBeLessThan(errorWith({}, 600) / 2);
  });
});

describe("with its gains left out", () => {
  const answer = (spec, read) => campaign({ method: { name: "spsa" }, ...spec }, read).report.x;

  test("takes the same path in any units", () => {
    const inUnits = (units, scale, offset) => {
      const parameters = units.map((unit, i) => ({
        name: `x${i}`,
        min: -unit,
        max: unit,
        start: 0,
      }));
      const read = noisy(bowl([0.3, -0.6]), 0.05);
      const unitless = (x) => x.map((value, i) => value / units[i]);
      return unitless(
        answer({ parameters, budget: 80 }, (x) => offset + scale * read(unitless(x))),
      );
    };
    const plain = inUnits([1, 1], 1, 0);
    expect(distance(plain, [0.3, -0.6])).toBeLessThan(0.1);
    expect(inUnits([1e-6, 1e8], 1e-9, 0)).toEqual(near(plain, 5));
    expect(inUnits([1, 1], 1, 1e6)).toEqual(near(plain, 5));
  });

  test("finds an optimum just inside the bound that it starts on", () => {
    const spec = { parameters: knobs([0, 0], { min: 0, max: 1 }), budget: 150 };
    expect(answer(spec, bowl([0.04, 0.04]))).toEqual(near([0.04, 0.04], 2));
  });

  test("finds an optimum that is nearer a slanted wall than its pairs are wide", () => {
    const spec = { parameters: knobs([0, 0], WIDE), constraints: ["x0 + x1 <= 9"], budget: 100 };
    expect(answer(spec, bowl([3, 4]))).toEqual(near([3, 4], 2));
  });

  test("slides along bounds that the slope presses it against", () => {
    const spec = { parameters: knobs([0.5, 0.5, 0.5, 0.5], { min: 0, max: 1 }), budget: 300 };
    expect(distance(answer(spec, bowl([3, 3, 0.2, 0.7])), [1, 1, 0.2, 0.7])).toBeLessThan(0.03);
  });

  test("travels far when there are no bounds to give it a scale", () => {
    const x = answer({ parameters: knobs([0, 0]), budget: 300 }, noisy(bowl([30, -40]), 0.1));
    expect(distance(x, [30, -40])).toBeLessThan(1);
  });

  test("rounds to the grid point nearest an optimum that lies off the grid", () => {
    const spec = { parameters: knobs([15, 15, 15], { min: 0, max: 20, step: 1 }), budget: 200 };
    expect(answer(spec, bowl([3.25, 8.75, 11.2]))).toEqual([3, 9, 11]);
  });

  test("keeps its pairs wide in a mixture, where the walls are close on every side", () => {
    const parameters = knobs([0.2, 0.2, 0.2, 0.2, 0.2], { min: 0, max: 1 });
    const constraints = ["x0 + x1 + x2 + x3 + x4 == 1"];
    const { report } = new Campaign({ parameters, constraints, method: { name: "spsa" } }, sum);
    // No centre is further than 0.2 from every bound, and pairs leave it room of 2.5 times c.
    for (const c of report.options.c) expect(c).toSatisfy((c) => c > 0.05 && c <= 0.08);
  });

  test("does not take noise in the centre readings for curvature", () => {
    const gainWith = (centreNoise) => {
      const spec = {
        parameters: knobs([0], { min: -1e3, max: 1e3 }),
        method: { name: "spsa", c: 1 },
      };
      const read = ([x], used) => x + (used % 3 === 2 ? centreNoise[(used - 2) / 3] : 0);
      return new Campaign(spec, read).run(7).report.options.a;
    };
    expect(gainWith([1, -1, 2, -2, 1e-4, 1, -1])).toEqual(near(gainWith(range(7).fill(0))));
  });

  test("shrugs off one reading in twenty being a spike", () => {
    const errors = overSeeds(7, (seed) => {
      const read = noisy(bowl([1, 1, 1]), 0.5, seed);
      const spec = { parameters: knobs([7, -7, 7], WIDE), budget: 200, seed };
      return distance(
        answer(spec, (x, used) => (used % 19 === 4 ? 1e6 : read(x))),
        [1, 1, 1],
      );
    });
    expect(median(errors)).toBeLessThan(1);
  });

  test("has no step gain to report, and does not move, while the readings never change", () => {
    const { report } = campaign(
      { parameters: knobs([1, 2]), budget: 60, method: { name: "spsa" } },
      () => 5,
    );
    expect(report.x).toEqual([1, 2]);
    expect(report.options).not.toHaveProperty("a");
  });

  test("reports gains that serve a new session from its first pair", () => {
    const parameters = [...knobs([7, -7], WIDE), { name: "held", min: 2, max: 2, start: 2 }];
    const loss = bowl([1, 1, 2]);
    const run = (method) => campaign({ parameters, budget: 100, method }, noisy(loss, 0.5));
    const { options } = run({ name: "spsa" }).report;
    expect(options).toMatchObject({ alpha: 0.602, gamma: 0.101, A: 5, c: [2, 2, 1] });
    const second = run({ name: "spsa", ...options });
    expect(second.lessons).toHaveLength(50);
    expect(second.report.options).toEqual(options);
    expect(loss(second.report.x)).toBeLessThan(0.1);
  });

  test("reports the recent loss, and keeps a state that does not grow", () => {
    const spec = { parameters: knobs([5, 5], WIDE), method: { name: "spsa" } };
    const run = new Campaign(
      spec,
      noisy((x) => 40 + sum(x.map(Math.abs)) / 10, 0.01),
    );
    const size = JSON.stringify(run.run(30).state).length;
    expect(JSON.stringify(run.run(300).state).length).toBeLessThan(1.1 * size);
    expect(run.report.loss).toBeCloseTo(40.2, 0);
    expect(run.report.stderr).toBeLessThan(0.3);
  });
});

describe("the estimate's error covers its value's miss, and is of no greater order", () => {
  const SQUARE = { min: -1, max: 1 };
  test.each([
    ["at the bottom of a bowl", 0, 0, {}, 1e-9],
    ["with no centre reading", 0, 0, { a: 0.1, c: 0.2 }, 0.1],
    ["on the way down", 0.9, 0, { a: 0.02, c: 0.01 }, 0.1],
    ["against the bounds", 0, 3, { a: 0.1, c: 0.2 }, 6],
  ])("%s", (_, start, optimum, gains, widest) => {
    const loss = bowl(range(4).fill(optimum));
    const parameters = knobs(range(4).fill(start), SQUARE);
    const method = { name: "spsa", ...gains };
    const { report } = campaign({ parameters, budget: 40, seed: 1, method }, loss);
    const miss = Math.abs(report.loss - loss(report.x));
    expect(miss).toBeLessThanOrEqual(2 * report.stderr + 1e-12);
    expect(report.stderr).toBeLessThan(widest);
  });
});

test("an estimate that cannot be placed gives way to the last one, not to the start", () => {
  const spec = { parameters: knobs([0, 0], WIDE), constraints: ["x0 + x1 <= 9"] };
  const run = new Campaign({ ...spec, method: { name: "spsa" } }, bowl([3, 4])).run(20);
  const { x } = run.report;
  run.conclude({ ...run.state, answer: [NaN, NaN] });
  expect(distance(x, [3, 4])).toBeLessThan(0.5);
  expect(run.report.x).toEqual(x);
});

test.each([
  [{ method: { name: "spsa", a: [1, 2, 3] } }, /method\.a: has 3 values for 2 parameters/],
  [{ method: { name: "fdsa", c: [1] } }, /method\.c: has 1 value for 2/],
  [{ method: { name: "spsa" }, softConstraints: ["x0 <= 1"] }, /softConstraints: .*"penalty"/],
  [{ method: { name: "spsa" }, track: true }, /track: .*"auto"/],
  [{ method: { name: "fixed-gain", average: true }, track: true }, /track: .*`average`/],
  [{ method: { name: "fixed-gain", beta: 0.9 }, track: true }, /track: .*`beta`/],
  [{ method: { name: "penalty" }, softConstraints: ["x0 == 1"] }, /softConstraints\[0\]: .*band/],
  [{ method: { name: "penalty", weights: [1] } }, /method\.weights: has 1 value for 0/],
  [{ method: { name: "truncated", anchor: [0] } }, /method\.anchor: has 1 value/],
  [{ method: { name: "truncated", anchor: { x2: 0 } } }, /"x2" is no parameter/],
  [{ method: { name: "discrete" } }, /`step`.*"fixed-gain"/],
  [{ method: { name: "allocation" } }, /constraints: .*"discrete"/],
  [{ method: { name: "allocation" }, constraints: ["x0 + 2*x1 == 3"] }, /not a plain sum/],
])("refuses %j", (more, message) => {
  expect(refusalOf({ parameters: knobs([1, 1], WIDE), ...more })).toMatch(message);
});
