import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { distance, mean, range, sum } from "../../src/maths/vector.js";
import { FailureClassifier } from "../../src/methods/failures/classifier.js";
import { Space } from "../../src/space/space.js";
import { knobs, overSeeds } from "./rigs.js";

const cube = (p) => new Space({ parameters: knobs(range(p).fill(0.5), { min: 0, max: 1 }) });
const scatter = (random, n, p) => range(n).map(() => range(p).map(() => random.uniform()));

/** The mean chance given to new settings, where readings really fail and where they do not. */
function chances(p, fails, seed, isOut = (_time, _random) => false) {
  const random = new Random(seed);
  const outcomes = scatter(random, 60, p).map((x, time) => ({
    x,
    failed: fails(x) || isOut(time, random),
  }));
  const classifier = new FailureClassifier(cube(p), outcomes);
  const fresh = scatter(random, 200, p);
  const over = (points) => mean(points.map((x) => classifier.chanceAt(x)));
  return { inside: over(fresh.filter(fails)), outside: over(fresh.filter((x) => !fails(x))) };
}

describe("the failure classifier", () => {
  test.each([
    ["an upright edge", 6, (x) => x[2] > 0.8],
    ["a slanted edge", 4, (x) => sum(x) > 2.4],
    ["a patch", 2, (x) => distance(x, [0.5, 0.5]) < 0.25],
  ])("finds %s", (_, p, fails) => {
    const runs = overSeeds(20, (seed) => chances(p, fails, seed));
    expect(mean(runs.map(({ inside }) => inside))).toBeGreaterThan(0.65);
    expect(mean(runs.map(({ outside }) => outside))).toBeLessThan(0.1);
  });

  test.each([
    ["bad luck", (_, random) => random.uniform() < 0.15],
    ["an outage", (time) => time >= 20 && time < 30],
  ])("passes over %s in nine runs of ten", (_, isOut) => {
    const runs = overSeeds(60, (seed) => chances(3, () => false, seed, isOut));
    expect(mean(runs.map(({ outside }) => Number(outside === 0)))).toBeGreaterThan(0.9);
  });

  test("blames a choice, and not those whose index is next to it", () => {
    const kind = { name: "kind", choices: ["a", "b", "c", "d"], min: 0, max: 3, step: 1 };
    const space = new Space({ parameters: [kind, { name: "x", min: 0, max: 1 }] });
    const random = new Random(1);
    const outcomes = range(24).map((i) => ({ x: [i % 4, random.uniform()], failed: i % 4 === 1 }));
    const classifier = new FailureClassifier(space, outcomes);
    expect(classifier.chanceAt([1, 0.5])).toBeGreaterThan(0.8);
    for (const other of [0, 2, 3]) expect(classifier.chanceAt([other, 0.5])).toBeLessThan(0.05);
  });

  test("takes one trip seriously, though its reading was stored", () => {
    const [good, trip] = [
      [0.5, 0.5],
      [0.6, 0.5],
    ];
    const outcomes = [good, trip].map((x) => ({ x, failed: false }));
    const classifier = new FailureClassifier(cube(2), outcomes, [trip]);
    expect([trip, good].map((x) => classifier.chanceAt(x))).toEqual([1, 0]);
    expect(classifier.chanceAt([0.63, 0.5])).toBeGreaterThan(0.9);
    expect([trip, [0, 0]].map((x) => classifier.hasFailedNear(x))).toEqual([true, false]);
  });
});
