import { Random } from "../../src/maths/random.js";
import { dot, median, minus, range } from "../../src/maths/vector.js";
import { measure, regret } from "../../src/plants/plant.js";
import { Campaign } from "../support/campaign.js";

export const method = { name: "auto" };

export const knobs = (n, more = {}) =>
  range(n).map((i) => ({ name: `x${i}`, min: 0, max: 1, start: 0.2, ...more }));

export const squaredDistance = (a, b) => dot(minus(a, b), minus(a, b));

/** A bowl about `best`, read with seeded noise. */
export function bowl(best, noise, seed = 1) {
  const random = new Random(seed, 99);
  return (x) => squaredDistance(x, best) + noise * random.normal();
}

export const begin = (spec, read) => new Campaign({ method, ...spec }, read);

export function tune(plant, seed, budget = plant.spec.budget) {
  const random = new Random(seed, 99);
  const read = (x, used) => measure(plant, x, (used + 1) / budget, random);
  return begin({ ...plant.spec, budget, seed }, read).run();
}

export const medianRegret = (plant, budget?) =>
  median(range(3).map((seed) => regret(plant, tune(plant, seed, budget).report.x)));

/** Gives a campaign earlier data, as an import does. */
export function importInto(campaign, rows) {
  const readings = rows.map(({ x, loss }, i) => ({
    point: 1e6 + i,
    x,
    loss,
    outputs: [],
    time: 0,
    rig: null,
  }));
  let { state } = campaign;
  for (let first = 0; first < rows.length; first += 400) {
    state = campaign.method.absorb(campaign.problem, state, readings.slice(first, first + 400));
  }
  campaign.conclude(state);
  return campaign;
}
