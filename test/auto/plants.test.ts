import { it } from "vitest";
import { PLANTS } from "../../src/plants/catalogue.js";
import { regret } from "../../src/plants/plant.js";
import { below, expectRate, tune } from "./support.js";

it.each([
  ["coupling", 70, 0.02],
  ["pinhole", 70, 0.02],
  ["pid", 60, 0.05],
  ["rosen-suzuki", 50, 0.03],
  ["modes", undefined, 0.05],
  ["wandering", 160, 0.1],
])("auto tunes %s, with a budget of %s, to a regret under %d", (name, budget, most) => {
  const run = (seed) => regret(PLANTS[name], tune(PLANTS[name], seed, budget).report.x);
  expectRate([3, 4], run, below(most));
});

it("auto sees through a drifting baseline, and reports it", () => {
  const run = (seed) => {
    const { x, findings } = tune(PLANTS.drifting, seed).report;
    return { missed: regret(PLANTS.drifting, x), drift: findings.drift };
  };
  // The readings fall by 0.5, so the loss of this maximising plant rises.
  expectRate([3, 4], run, ({ missed, drift }) => missed < 0.03 && drift > 0.25);
});
