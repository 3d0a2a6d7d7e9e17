import { Random } from "../../src/maths/random.js";
import { range, sum } from "../../src/maths/vector.js";
import { METHODS } from "../../src/methods/table.js";
import { Refusal } from "../../src/refusal.js";
import { Campaign } from "../support/campaign.js";

export const PAPER_METHODS = Object.keys(METHODS).filter((name) => name !== "auto");

export const knobs = (starts, each = {}) =>
  starts.map((start, i) => ({ name: `x${i}`, start, ...each }));

export const bowl = (optimum) => (x) => sum(x.map((value, i) => (value - optimum[i]) ** 2));

export function noisy(truth, deviation, seed = 0) {
  const random = new Random(seed, -1);
  return (x) => truth(x) + deviation * random.normal();
}

/** A blend on a grid, which every method accepts. The loss is 104 at the start. */
export const BLEND = {
  parameters: knobs([8, 8, 2, 2], { min: 0, max: 10, step: 0.05 }),
  constraints: ["x0 + x1 + x2 + x3 == 20"],
};
export const blendLoss = bowl([2, 4, 6, 8]);

export const overSeeds = (count, run) => range(count).map(run);

export const pointsOf = (campaign) => campaign.outcomes.map(({ x }) => x);

/** The message with which a spec is refused; undefined if it is accepted. */
export function refusalOf(spec) {
  try {
    new Campaign(spec, () => 0);
    return undefined;
  } catch (error) {
    if (error instanceof Refusal) return error.message;
    throw error;
  }
}

/** A trip through JSON that refuses what JSON would lose, and freezes what comes back. */
export function throughJson(value) {
  const text = JSON.stringify(value, (key, entry) => {
    if (typeof entry === "number" && !Number.isFinite(entry)) throw new Error(`${key} is ${entry}`);
    return entry;
  });
  return JSON.parse(text, (_, entry) => Object.freeze(entry));
}
