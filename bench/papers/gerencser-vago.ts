import { norm, range, type Vector } from "../../src/maths/vector.js";
import type { Experiment } from "./experiment.js";
import type { Panel } from "./plot.js";
import { bowlAbout, curvatures, filled, meanCurve, prepare, type Trial } from "./trial.js";

const ITERATIONS = 1000;
const CASES = [
  { p: 20, a: 0.01, checked: -0.0064 },
  { p: 50, a: 0.005, checked: -0.0036 },
];

const trialOf = (p: number, a: number): Trial => ({
  start: filled(p, 1),
  loss: bowlAbout(filled(p, 0)),
  readings: 2 * ITERATIONS,
  method: { name: "fixed-gain", a, c: 0.5 },
});

/** (1/k)·ln(‖θ_k‖/‖θ_0‖), from all ones. */
const exponentOf = (x: Vector, k: number): number => Math.log(norm(x) / Math.sqrt(x.length)) / k;

/** The same for θ ← θ − a·∇L, which on this bowl has a closed form. */
function exactExponent(p: number, a: number, k: number): number {
  const theta = curvatures(p).map((s) => (1 - a * s) ** k);
  return exponentOf(theta, k);
}

export const experiments = CASES.map(({ p, a, checked }): Experiment => ({
  name: `\`fixed-gain\`, p = ${p}, a = ${a}`,
  runs: 100,
  quickRuns: 4,
  figures: [
    { label: "exponent of the error", checked, places: 4 },
    { label: "exponent reported", places: 4 },
    { label: "exponent with the exact gradient", places: 4 },
  ],
  run(seed) {
    const { x, findings } = prepare(trialOf(p, a), seed).run().report;
    return [exponentOf(x, ITERATIONS), findings.lyapunov, exactExponent(p, a, ITERATIONS)];
  },
}));

export function panels(): Panel[] {
  return CASES.map(({ p, a }) => {
    const curve = meanCurve(trialOf(p, a), 20, (x, readings) => exponentOf(x, readings / 2));
    const exact = range(ITERATIONS).map((k): [number, number] => [
      k + 1,
      exactExponent(p, a, k + 1),
    ]);
    return {
      title: `p = ${p}, a = ${a}`,
      x: "iteration k",
      y: "ln(error / first error) / k",
      lines: {
        "fixed-gain": curve.map(([readings, y]) => [readings / 2, y]),
        "exact gradient": exact,
      },
    };
  });
}
