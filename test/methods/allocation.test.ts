import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { mean, minBy, range, sum } from "../../src/maths/vector.js";
import { pairings } from "../../src/methods/allocation/transfers.js";
import { buffers } from "../../src/plants/buffers.js";
import { measure, regret } from "../../src/plants/plant.js";
import { campaign } from "../support/campaign.js";
import { bowl, knobs, noisy, overSeeds, refusalOf } from "./rigs.js";

const method = { name: "allocation" };

test.each([2, 3, 6, 7])("the schedule pairs each of %i classes with every other, once", (n) => {
  const rounds = range(n - 1 + (n % 2)).map((turn) => pairings(range(n), turn));
  for (const pairs of rounds) expect(new Set(pairs.flat()).size).toBe(2 * pairs.length);
  const met = rounds.flat().map((pair) => pair.toSorted().join());
  expect(met).toHaveLength((n * (n - 1)) / 2);
  expect(new Set(met).size).toBe(met.length);
});

test("closes 90% of the gap on the buffers within 600 readings, on average", () => {
  const regrets = overSeeds(5, (seed) => {
    const random = new Random(seed, -1);
    const spec = { ...buffers.spec, budget: 600, seed, method };
    return regret(buffers, campaign(spec, (x) => measure(buffers, x, 0, random)).report.x);
  });
  expect(mean(regrets)).toBeLessThan(0.1);
});

test("gives everything to one class and nothing to another, if that is best", () => {
  const parameters = knobs([1, 1, 1, 0, 0], { min: 0, max: 3, step: 1 });
  const spec = { parameters, constraints: ["x0 + x1 + x2 + x3 + x4 == 3"], budget: 100, method };
  expect(campaign(spec, noisy(bowl([0, 0, 0, 0, 3]), 0.1)).report.x).toEqual([0, 0, 0, 0, 3]);
});

describe("two resources over three classes", () => {
  const NEEDS = [
    [9, 1],
    [4, 6],
    [1, 12],
  ];
  const costsOf = (x) =>
    NEEDS.map(
      ([cpu, ram], j) => cpu / (1 + x[j]) + ram / (1 + x[3 + j]) + 2 / (1 + x[j] + x[3 + j]),
    );
  const costOf = (x) => sum(costsOf(x));
  const splits = (n) => range(n + 1).flatMap((a) => range(n + 1 - a).map((b) => [a, b, n - a - b]));
  const best = minBy(
    splits(9).flatMap((cpu) => splits(6).map((ram) => [...cpu, ...ram])),
    costOf,
  );
  const classes = range(3).map((j) => ({ parameters: [`x${j}`, `x${3 + j}`], output: `cost${j}` }));
  const spec = {
    parameters: knobs([1, 1, 7, 4, 1, 1], { min: 0, max: 9, step: 1 }),
    constraints: ["x0 + x1 + x2 == 9", "x3 + x4 + x5 == 6"],
    outputs: classes.map(({ output }) => output),
  };

  function answer(more, { noise, sign = 1 }) {
    const random = new Random(more.seed ?? 0, -1);
    return campaign({ ...spec, ...more }, (x) => {
      const parts = costsOf(x).map((cost) => sign * (cost + noise * random.normal()));
      const outputs = Object.fromEntries(parts.map((part, j) => [`cost${j}`, part]));
      return { value: sum(parts), outputs };
    }).report.x;
  }

  test("ends on the optimum found by enumeration", () => {
    expect(answer({ budget: 600, method }, { noise: 0.01 })).toEqual(best);
  });

  test("reads the classes' outputs as gains when the goal is to maximize", () => {
    const more = { budget: 300, goal: "maximize", method: { ...method, classes } };
    expect(answer(more, { noise: 0.01, sign: -1 })).toEqual(best);
  });

  test.each([
    [[{ parameters: ["x0"], output: "cost9" }], /classes\[0\]\.output: "cost9" is not in/],
    [[{ parameters: ["y0"], output: "cost0" }], /"y0" is no parameter/],
    [[classes[0], { ...classes[0], output: "cost1" }], /"x0" is listed twice/],
    [[classes[0], { ...classes[1], output: "cost0" }], /serves two classes/],
    [classes.slice(1), /"x0" is in no class/],
  ])("refuses the classes %j", (given, message) => {
    expect(refusalOf({ ...spec, method: { ...method, classes: given } })).toMatch(message);
  });
});

test("separate costs leave far less of the gap than their sum does", () => {
  const target = range(12).map((i) => 4 + i);
  const parameters = knobs(target.toReversed(), { min: 0, max: 30, step: 1 });
  const names = parameters.map(({ name }) => name);
  const outputs = names.map((name) => `cost_${name}`);
  const spec = {
    parameters,
    outputs,
    constraints: [`${names.join(" + ")} == ${sum(target)}`],
    budget: 40,
  };
  const gapWith = (classes) =>
    mean(
      overSeeds(6, (seed) => {
        const random = new Random(seed, -1);
        const { report } = campaign({ ...spec, seed, method: { ...method, classes } }, (x) => {
          const costs = x.map((value, i) => (value - target[i]) ** 2 + random.normal());
          return {
            value: sum(costs),
            outputs: Object.fromEntries(outputs.map((o, i) => [o, costs[i]])),
          };
        });
        return bowl(target)(report.x);
      }),
    );
  const classes = names.map((name, i) => ({ parameters: [name], output: outputs[i] }));
  expect(gapWith(classes)).toBeLessThan(gapWith(undefined) / 5);
});
