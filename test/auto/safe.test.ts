import { expect, it } from "vitest";
import { draw } from "../../bench/harness/families.js";
import { FAMILIES } from "../../bench/safe/families.js";
import { safeScores } from "../../bench/safe/scores.js";
import { Random } from "../../src/maths/random.js";
import { distance, largest, mean, range, smallest, sum } from "../../src/maths/vector.js";
import { begin, expectRate, knobs, noisy, squaredDistance, tune } from "./support.js";

const scoresOf = (rig, seed) => {
  const { outcomes, report } = tune(rig, seed);
  const points = outcomes.map(({ x }) => x);
  return safeScores(rig, points, report.x);
};

it("keeps safe limits on random rigs, and still takes most of the gain", () => {
  const rigs = Object.keys(FAMILIES)
    .flatMap((name) => range(2).map((seed) => draw(FAMILIES, name, seed)))
    .filter(({ spec }) => spec.parameters.length <= 4);
  const scores = rigs.map(scoresOf);
  expect(scores.length).toBeGreaterThan(6);
  expect(mean(scores.map(({ over }) => over))).toBeLessThan(0.01);
  expect(scores.filter(({ gross }) => gross).length).toBeLessThanOrEqual(1);
  expect(mean(scores.map(({ regret }) => regret))).toBeLessThan(0.15);
});

const output = (x) => Math.exp(-squaredDistance(x, [0.6, 0.45]) / 0.25);
const inService = (seed, more) => ({
  ...{ goal: "maximize", parameters: knobs(2, { start: 0.5 }), budget: 36, seed },
  ...{ safeConstraints: ["value >= 0.9"], ...more },
});

it.each([
  ["in pairs", {}],
  ["in batches", { batch: 6 }],
  ["under maxMove", { parameters: knobs(2, { start: 0.5, maxMove: 0.02 }) }],
])("tunes a machine that stays in service, %s", (_how, more) => {
  const run = (seed) => {
    const { outcomes, report } = begin(inService(seed, more), noisy(output, 0.002, seed)).run();
    return { least: smallest(outcomes.map(({ x }) => output(x))), end: output(report.x) };
  };
  expectRate([5, 6], run, ({ least, end }) => least >= 0.9 && end > 0.985);
});

it("takes no long early step where a few of many knobs are steep", () => {
  const run = (seed) => {
    const random = new Random(seed, 5);
    const widths = range(6).map(() => random.logUniform(0.05, 0.3));
    const peak = widths.map((width) => 0.5 + 0.42 * width * random.sign());
    const truth = (x) => Math.exp(-(distance(x, peak, widths) ** 2) / 2);
    const limit = { parameters: knobs(6, { start: 0.5 }), safeConstraints: ["value >= 0.46"] };
    const campaign = begin(inService(seed, { ...limit, budget: 90 }), noisy(truth, 0.01, seed));
    return smallest(campaign.run(9).outcomes.map(({ x }) => truth(x)));
  };
  expectRate([11, 12], run, (least) => least >= 0.46);
});

it("keeps a safe limit with forty knobs", () => {
  const limit = { outputs: ["load"], safeConstraints: ["load <= 0.53"] };
  const [value, load] = [noisy(mean, 0.001, 1), noisy(mean, 0.001, 2)];
  const spec = inService(0, { parameters: knobs(40, { start: 0.5 }), budget: 70, ...limit });
  const read = (x) => ({ value: value(x), outputs: { load: load(x) } });
  const { outcomes, report } = begin(spec, read).run();
  expect(largest(outcomes.map(({ x }) => mean(x)))).toBeLessThanOrEqual(0.53);
  expect(mean(report.x)).toBeGreaterThan(0.51);
});

it.each([
  ["overloads", (value) => ({ value, outputs: { load: 9.9e37 } })],
  ["fails", () => ({ failed: true, outputs: { load: 99 } })],
  ["jumps, as the reading collapses", () => ({ value: -5, outputs: { load: 99 } })],
])("backs away from a cliff where the instrument %s", (_how, beyond) => {
  const limit = { outputs: ["load"], safeConstraints: ["load <= 35"] };
  const run = (seed) => {
    const value = noisy(([x]) => x, 0.002, seed);
    const read = (x) =>
      x[0] > 0.4 ? beyond(value(x)) : { value: value(x), outputs: { load: x[0] } };
    const spec = inService(seed, { parameters: knobs(1), budget: 30, ...limit });
    const { outcomes, report } = begin(spec, read).run();
    return { over: outcomes.filter(({ x }) => x[0] > 0.4).length, end: report.x[0] };
  };
  expectRate([6, 6], run, ({ over, end }) => over <= 3 && end > 0.33 && end <= 0.4);
});

it("heeds the breach in a reading whose value is set aside as a glitch", () => {
  const limit = { outputs: ["load"], safeConstraints: ["load <= 1"] };
  const run = (seed) => {
    const value = noisy(sum, 0.002, seed);
    const isOver = (x) => sum(x) > 0.8;
    const read = (x) =>
      isOver(x) ? { value: -5, outputs: { load: 2 } } : { value: value(x), outputs: { load: 0 } };
    const spec = inService(seed, { parameters: knobs(2, { start: 0.2 }), budget: 44, ...limit });
    return begin(spec, read)
      .run()
      .outcomes.flatMap(({ x }) => (isOver(x) ? x.join() : []));
  };
  expectRate([4, 4], run, (over) => over.length > 0 && new Set(over).size === over.length);
});

it("does not go on breaking a limit in a new context", () => {
  const parameters = [
    ...knobs(1, { start: 0.3 }),
    { name: "room", min: 0, max: 1, start: 0.3, context: true },
  ];
  const spec = { parameters, outputs: ["load"], safeConstraints: ["load <= 0.9"] };
  const run = (seed) => {
    const [value, load] = [noisy(([x]) => x, 0.005, seed), noisy(sum, 0.002, seed + 50)];
    const campaign = begin(inService(seed, spec), (x) => ({
      value: value(x),
      outputs: { load: load(x) },
    }));
    campaign.run(8).ask(undefined, { context: { room: 0.75 } });
    return campaign.run().outcomes.filter(({ x }) => sum(x) > 0.9).length;
  };
  expectRate([6, 6], run, (breaches) => breaches <= 2);
});
