import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { withScores } from "../../src/methods/auto/surrogate/fit.js";
import { logPosterior, logPosteriorGradient } from "../../src/methods/auto/surrogate/likelihood.js";
import { GaussianProcess } from "../../src/methods/auto/surrogate/process.js";
import { modelOf } from "../../src/methods/auto/surrogate/update.js";
import { begin, knobs, noisy } from "./support.js";

const NUDGE = 1e-5;
const MIXED = [
  ...knobs(1),
  { name: "angle", min: 0, max: 3, periodic: true },
  { name: "solvent", choices: ["a", "b", "c"], descriptors: { a: [1], b: [2], c: [5] } },
];

/** A process over the readings of two rigs, at random hyperparameters. */
function processFor(parameters, seed) {
  const read = noisy(([a, b, c]) => Math.sin(3 * a) + a * b + (c - 0.4) ** 2, 0.05, seed);
  const campaign = begin({ parameters, seed }, read);
  for (const rig of range(8).map((k) => "AB"[k % 2])) if (campaign.ask(rig)) campaign.tell(rig);
  const model = modelOf(campaign.problem, campaign.state);
  const [{ process }, random] = [model.surrogates[0], new Random(seed)];
  const scores = process.scores.map(() => 0.7 * random.normal());
  return { model, process: withScores(process, scores) };
}

const slopeOf = (f, point, k) =>
  (f(point.with(k, point[k] + NUDGE)) - f(point.with(k, point[k] - NUDGE))) / (2 * NUDGE);

const expectNear = (found, right) =>
  expect(Math.abs(found - right)).toBeLessThan(2e-3 * (1 + Math.abs(right)));

describe.each([
  ["numbers", knobs(3)],
  ["a number, an angle and a choice", MIXED],
])("a Gaussian process over %s", (_kinds, parameters) => {
  const cases = () => range(3).map((seed) => processFor(parameters, seed));

  it("has a gradient of its log posterior that matches differences", () => {
    for (const { process } of cases()) {
      const at = (scores) => logPosterior(withScores(process, scores));
      logPosteriorGradient(process).forEach((slope, k) =>
        expectNear(slope, slopeOf(at, process.scores, k)),
      );
    }
  });

  it("has a slope of its mean that matches differences", () => {
    for (const { model, process } of cases()) {
      const input = model.encoding.encode([{ x: [0.31, 0.62, 1] }]);
      const at = (features) =>
        process.means({ ...input, features: Float64Array.from(features) })[0];
      process
        .slopeAt(input)
        .gradient.forEach((slope, f) => expectNear(slope, slopeOf(at, [...input.features], f)));
    }
  });

  it("leaves a reading out as a process without it would", () => {
    for (const { process } of cases()) {
      const { inputs, ...lists } = process.data;
      const part = (from, to) => ({
        ...{ count: to - from, width: inputs.width },
        features: inputs.features.slice(from * inputs.width, to * inputs.width),
        ...{ times: inputs.times.slice(from, to), rigs: inputs.rigs.slice(from, to) },
      });
      const rest = Object.entries(lists).map(([name, list]) => [name, list.slice(1)]);
      const data = { ...Object.fromEntries(rest), inputs: part(1, inputs.count) };
      const without = new GaussianProcess(data, process.prior, process.reference, process.scores);
      expectNear(process.withoutItself(0), process.warp.toValue(without.means(part(0, 1))[0]));
    }
  });
});
