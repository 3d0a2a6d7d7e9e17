import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { largest, mean, sum, zeros, type Vector } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import { quote, suggest } from "../../words.js";
import { halfRise, type Evidence, type Quantity } from "../parts/evidence.js";
import type { Sensed } from "../parts/recipe.js";
import type { Problem } from "../problem.js";
import { resourcesOf } from "./resources.js";

export const userClass = z
  .strictObject({
    parameters: z
      .array(z.string())
      .min(1)
      .max(LIMITS.parameters)
      .describe("What the class holds of each resource."),
    output: z.string().describe("The output that is this class's part of the value."),
  })
  .meta({ id: "AllocationClass" });

type Classes = readonly z.infer<typeof userClass>[];

export function checkClasses({ space: { names }, outputs }: Problem, classes: Classes): void {
  const unclaimed = new Set(names);
  classes.forEach(({ parameters, output }, j) => {
    const field = `method.classes[${j}]`;
    if (!outputs.includes(output)) {
      const message = `${quote(output)} is not in \`outputs\`. ${suggest(output, outputs)}`;
      throw badField(`${field}.output`, message);
    }
    if (classes.findIndex((other) => other.output === output) < j) {
      throw badField(`${field}.output`, `${quote(output)} serves two classes. Make them one.`);
    }
    for (const name of parameters) {
      if (unclaimed.delete(name)) continue;
      const fault = names.includes(name)
        ? "is listed twice. Put it in one class."
        : `is no parameter. ${suggest(name, names)}`;
      throw badField(`${field}.parameters`, `${quote(name)} ${fault}`);
    }
  });
  const [stray] = unclaimed;
  if (stray === undefined) return;
  throw badField("method.classes", `${quote(stray)} is in no class. Put each parameter in one.`);
}

function costOf({ outputs }: Problem, output: string): Quantity {
  const place = outputs.indexOf(output);
  return (reading) => reading.outputs[place];
}

/** Positive if the classes' outputs rise with the loss; negative if they are parts of a gain. */
export function agreement(problem: Problem, classes: Classes, evidence: Evidence): number {
  const costs = classes.map(({ output }) => costOf(problem, output));
  const votes = evidence.pairs
    .filter(({ ends }) => ends.every((end) => costs.every((cost) => cost(end) !== null)))
    .map((pair) => halfRise(pair) * sum(costs.map((cost) => halfRise(pair, cost))));
  return sum(votes);
}

/** Each class's slopes from its own cost, free of the other classes' moves and noise. */
export function senseByClass(
  problem: Problem,
  classes: Classes,
  evidence: Evidence,
  { sign, c }: { sign: number; c: Vector },
): Sensed {
  const places = new Map(problem.space.names.map((name, i) => [name, i]));
  const slopes = new Map<number, number>();
  const bends = [0];
  for (const { parameters, output } of classes) {
    const cost = costOf(problem, output);
    if (evidence.level(cost) === undefined) continue;
    const own = parameters.map((name) => places.get(name)!);
    const gradient = evidence.gradient({ of: cost, among: own });
    const moved = own.filter((i) => evidence.pairs.some(({ arm }) => arm[i] !== 0));
    moved.forEach((i) => slopes.set(i, sign * gradient[i]));
    bends.push(...evidence.bends(c, cost).map(Math.abs));
  }

  const gradient = zeros(c.length).map((_, i) => slopes.get(i) ?? 0);
  for (const members of resourcesOf(problem.space)) {
    const moved = members.filter((i) => slopes.has(i));
    const price = mean(moved.map((i) => gradient[i]));
    // For two classes this is the paper's H_j − H_k.
    moved.forEach((i) => (gradient[i] = 2 * (gradient[i] - price)));
  }
  return { gradient, bends: [2 * largest(bends)] };
}
