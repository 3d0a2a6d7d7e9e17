import { Random } from "../../src/maths/random.js";
import { range, sum, type Vector } from "../../src/maths/vector.js";
import { Campaign } from "../../test/support/campaign.js";

export interface Trial {
  readonly start: Vector;
  /** Bounds or a step, for every parameter. */
  readonly each?: object;
  readonly loss: (x: Vector) => number;
  readonly noise?: number;
  readonly readings: number;
  readonly method: object;
  readonly softConstraints?: readonly string[];
}

/** A seeded campaign on a formula with Gaussian noise, ready to run. */
export function prepare(trial: Trial, seed: number): Campaign {
  const { start, each, loss, noise = 0, readings, method, softConstraints } = trial;
  const parameters = start.map((value, i) => ({ name: `x${i + 1}`, start: value, ...each }));
  const random = new Random(seed, -1);
  return new Campaign(
    { parameters, softConstraints, budget: readings, method, seed },
    (x: Vector) => loss(x) + noise * random.normal(),
  );
}

export const filled = (p: number, value: number): number[] => range(p).map(() => value);

/** The curvatures of the Gerencsér papers' test bowls: evenly spaced over [0.5, 2]. */
export const curvatures = (p: number): number[] => range(p).map((i) => 0.5 + (1.5 * i) / (p - 1));

/** ½·Σ sᵢ(xᵢ − tᵢ)² */
export function bowlAbout(optimum: Vector): (x: Vector) => number {
  const s = curvatures(optimum.length);
  return (x) => sum(x.map((value, i) => s[i] * (value - optimum[i]) ** 2)) / 2;
}

/** A measure of the estimate after each round, averaged over seeded runs, as [readings, mean]. */
export function meanCurve(
  trial: Trial,
  runs: number,
  measure: (x: Vector, readings: number) => number,
): [number, number][] {
  const curves = range(runs).map((seed) => {
    const curve: [number, number][] = [];
    prepare(trial, seed).run(Infinity, ({ report, used }) => {
      curve.push([used, measure(report.x, used)]);
    });
    return curve;
  });
  const longest = curves.reduce((a, b) => (b.length > a.length ? b : a));
  // A run that diverged keeps its last value.
  const at = (k: number): number[] => curves.map((curve) => (curve[k] ?? curve.at(-1))[1]);
  return longest.map(([readings], k) => [readings, sum(at(k)) / runs]);
}
