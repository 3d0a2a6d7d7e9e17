import { distance, dot, norm, sum, type Vector } from "../../src/maths/vector.js";
import type { Experiment } from "./experiment.js";
import type { Panel } from "./plot.js";
import { filled, meanCurve, prepare, type Trial } from "./trial.js";

function firstExample(method: object, noise: number): Trial {
  return {
    start: filled(5, 10),
    loss: (x) => sum(x.map((value) => value ** 2 + 0.1 * value ** 3 + 0.01 * value ** 4)),
    noise,
    readings: 2000,
    method: { a: 0.4, alpha: 1, c: 0.06, gamma: 1 / 6, ...method },
  };
}

function truncatedOnFirst(noise: number, checked: number): Experiment {
  const trial = firstExample({ name: "truncated", radius: 3.6, growth: 3.6 }, noise);
  return {
    name: `Quartic, \`truncated\`, noise ${noise}`,
    runs: 400,
    checkedRuns: 400,
    quickRuns: 15,
    figures: [
      { label: "share diverged", checked: 0, places: 2 },
      { label: "median distance", statistic: "median", checked, places: 2 },
    ],
    run(seed) {
      const { x, halt } = prepare(trial, seed).run().report;
      return [halt ? 1 : 0, norm(x)];
    },
  };
}

const plainOnFirst: Experiment = {
  name: "Quartic, `spsa`, noise 1",
  runs: 400,
  quickRuns: 40,
  figures: [{ label: "share diverged", checked: 1, places: 2 }],
  run: (seed) => [prepare(firstExample({ name: "spsa" }, 1), seed).run().report.halt ? 1 : 0],
};

const SECOND_OPTIMUM = filled(15, -0.0033326);
const RIVALS = {
  truncated: { radius: 1.3, growth: 1.3 },
  spsa: {},
  fdsa: {},
};
const SETTINGS = [1, 2].flatMap((a) => [0.01, 1].map((noise) => ({ a, noise })));

function secondExample(name: keyof typeof RIVALS, a: number, noise: number): Trial {
  return {
    start: filled(15, -1),
    loss: (x) => dot(x, x) + 0.1 * sum(x.map((value) => Math.exp(value / 15))),
    noise,
    readings: 2010,
    method: { name, a, alpha: 1, c: 25.22, gamma: 5 / 12, ...RIVALS[name] },
  };
}

const NAMES = Object.keys(RIVALS) as (keyof typeof RIVALS)[];
const squaredError = (x: Vector): number => distance(x, SECOND_OPTIMUM) ** 2;

export const experiments: Experiment[] = [
  plainOnFirst,
  truncatedOnFirst(0.01, 0.65),
  truncatedOnFirst(1, 1.24),
  ...SETTINGS.map(({ a, noise }): Experiment => ({
    name: `Exponential, a = ${a}, noise ${noise}`,
    runs: 50,
    figures: NAMES.map((name) => ({ label: `\`${name}\`, log₁₀ squared error`, places: 2 })),
    run: (seed) =>
      NAMES.map((name) => prepare(secondExample(name, a, noise), seed).run().report.x).map((x) =>
        Math.log10(squaredError(x)),
      ),
  })),
];

export function panels(): Panel[] {
  return SETTINGS.map(({ a, noise }) => ({
    title: `a = ${a}, noise ${noise}`,
    x: "readings",
    y: "mean squared error",
    isLog: true,
    lines: Object.fromEntries(
      NAMES.map((name) => [name, meanCurve(secondExample(name, a, noise), 20, squaredError)]),
    ),
  }));
}
