import type { Random } from "../maths/random.js";
import { range, sum, type Vector } from "../maths/vector.js";
import type { Parameter } from "../space/axis.js";
import { evaluate } from "../space/formula/evaluate.js";
import { compileRules } from "../space/rules.js";

export interface Observation {
  value: number;
  outputs?: Record<string, number>;
}

type Goal = "minimize" | "maximize";

/** What a plant's session is created with. */
export interface Spec {
  goal?: Goal;
  objectives?: { name: string; goal: Goal; worst: number; unit?: string }[];
  budget: number;
  batch?: number;
  parameters: (Omit<Parameter, "start"> & { start: number | string })[];
  constraints?: string[];
  outputs?: string[];
  softConstraints?: string[];
  safeConstraints?: string[];
  track?: boolean;
}

/** A simulated rig. `t` runs from 0 to 1 over the budget. */
export interface Simulation {
  readonly about: string;
  readonly spec: Spec;
  /** What a unit of a broken limit costs when an answer is scored. */
  readonly price?: number;
  readonly outputNoise?: number;
  truth(x: Vector, t: number): Observation;
  /** What the instrument shows for a true value. */
  noise(value: number, random: Random, t: number): number;
}

/** A simulated rig with one objective, whose answer is known. */
export interface Plant extends Simulation {
  /** The best setting at the end of the run. */
  readonly optimum: Vector;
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
): (Parameter & { start: number })[] {
  return range(count).map((i) => ({ name: `${prefix}${i + 1}`, ...describe(i) }));
}

export function measure(plant: Simulation, x: Vector, t: number, random: Random): Observation {
  const { value, outputs } = plant.truth(x, t);
  const reading = { value: plant.noise(value, random, t) };
  if (!outputs) return reading;
  const noisy = Object.entries(outputs).map(([name, output]): [string, number] => [
    name,
    output + (plant.outputNoise ?? 0) * random.normal(),
  ]);
  return { ...reading, outputs: Object.fromEntries(noisy) };
}

/** The start, with each choice as its index. */
export function startOf({ parameters }: Spec): Vector {
  return parameters.map(({ start, choices = [] }) =>
    typeof start === "string" ? choices.indexOf(start) : start,
  );
}

/** By how much an observation breaks each limit of a list: 0 or less where it keeps it. */
export function gapsOf(
  spec: Spec,
  list: "softConstraints" | "safeConstraints",
  x: Vector,
  { value, outputs }: Observation,
): Vector {
  const names = [...spec.parameters.map(({ name }) => name), ...Object.keys(outputs ?? {})];
  const values = [...x, ...Object.values(outputs ?? {}), value];
  const rules = compileRules(spec[list] ?? [], [...names, "value"], list);
  return rules.map((rule) => evaluate(rule.gap, values));
}

const asLoss = (goal: Goal | undefined, value: number): number =>
  goal === "maximize" ? -value : value;

/** Each named objective of an observation as something to minimise. */
export const lossesOf = ({ objectives = [] }: Spec, seen: Observation): Vector =>
  objectives.map(({ name, goal }, k) => asLoss(goal, k === 0 ? seen.value : seen.outputs![name]));

/** The same for the levels beyond which a setting is of no interest. */
export const worstOf = ({ objectives = [] }: Spec): Vector =>
  objectives.map(({ goal, worst }) => asLoss(goal, worst));

/** An observation as one number to minimise, with broken limits priced in. */
export function pricedLoss(
  { spec, price = 0 }: Pick<Simulation, "spec" | "price">,
  x: Vector,
  seen: Observation,
): number {
  const lists = ["softConstraints", "safeConstraints"] as const;
  const gaps = lists.flatMap((list) => gapsOf(spec, list, x, seen));
  return asLoss(spec.goal, seen.value) + price * sum(gaps.map((gap) => Math.max(0, gap)));
}

/** The share of the possible improvement that x misses, floored at 0.001. */
export function regret(plant: Plant, x: Vector): number {
  const [here, first, best] = [x, startOf(plant.spec), plant.optimum].map((point) =>
    pricedLoss(plant, point, plant.truth(point, 1)),
  );
  return Math.max(1e-3, (here - best) / (first - best));
}
