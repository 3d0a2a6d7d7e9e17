import type { Random } from "../maths/random.js";
import { range, sum, type Vector } from "../maths/vector.js";
import type { Parameter } from "../space/axis.js";
import { evaluate } from "../space/formula/evaluate.js";
import { compileRules } from "../space/rules.js";

export interface Observation {
  value: number;
  outputs?: Record<string, number>;
}

/** A simulated rig. `t` runs from 0 to 1 over the budget. */
export interface Plant {
  readonly about: string;
  readonly spec: {
    goal: "minimize" | "maximize";
    budget: number;
    parameters: (Parameter & { start: number })[];
    constraints?: string[];
    outputs?: string[];
    softConstraints?: string[];
    track?: boolean;
  };
  /** The best setting at the end of the run. */
  readonly optimum: Vector;
  /** What a unit of a broken soft constraint costs when an answer is scored. */
  readonly price?: number;
  readonly outputNoise?: number;
  truth(x: Vector, t: number): Observation;
  /** What the instrument shows for a true value. */
  noise(value: number, random: Random, t: number): number;
}

export const gaussianNoise =
  (deviation: number): Plant["noise"] =>
  (value, random) =>
    value + deviation * random.normal();

/** Parameters named prefix1, prefix2 and so on. */
export function numbered(
  prefix: string,
  count: number,
  describe: (i: number) => Omit<Parameter, "name"> & { start: number },
): Plant["spec"]["parameters"] {
  return range(count).map((i) => ({ name: `${prefix}${i + 1}`, ...describe(i) }));
}

export function measure(plant: Plant, x: Vector, t: number, random: Random): Observation {
  const { value, outputs } = plant.truth(x, t);
  const reading = { value: plant.noise(value, random, t) };
  if (!outputs) return reading;
  const noisy = Object.entries(outputs).map(([name, output]): [string, number] => [
    name,
    output + (plant.outputNoise ?? 0) * random.normal(),
  ]);
  return { ...reading, outputs: Object.fromEntries(noisy) };
}

/** An observation as one number to minimise, with broken soft constraints priced in. */
export function pricedLoss({ spec, price = 0 }: Plant, x: Vector, seen: Observation): number {
  const { parameters, outputs = [], softConstraints = [] } = spec;
  const names = [...parameters.map(({ name }) => name), ...outputs];
  const values = [...x, ...outputs.map((name) => seen.outputs?.[name] ?? NaN)];
  const rules = compileRules(softConstraints, names, "softConstraints");
  const excess = sum(rules.map((rule) => Math.max(0, evaluate(rule.gap, values))));
  return (spec.goal === "maximize" ? -seen.value : seen.value) + price * excess;
}

/** The share of the possible improvement that x misses, floored at 0.001. */
export function regret(plant: Plant, x: Vector): number {
  const start = plant.spec.parameters.map((parameter) => parameter.start);
  const [here, first, best] = [x, start, plant.optimum].map((point) =>
    pricedLoss(plant, point, plant.truth(point, 1)),
  );
  return Math.max(1e-3, (here - best) / (first - best));
}
