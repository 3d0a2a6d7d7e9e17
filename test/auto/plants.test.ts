import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { PLANTS } from "../../src/plants/catalogue.js";
import { pricedLoss, regret } from "../../src/plants/plant.js";
import { settle } from "../../src/space/settle.js";
import { Space } from "../../src/space/space.js";
import { medianRegret, tune } from "./support.js";

describe.each(Object.entries(PLANTS))("the plant %s", (_name, plant) => {
  it("has a feasible start, and no point near its stated optimum is better", () => {
    const space = new Space(plant.spec);
    expect(space.breach(space.start)).toBeUndefined();
    const lossAt = (x) => pricedLoss(plant, x, plant.truth(x, 1));
    const best = lossAt(plant.optimum);
    const random = new Random(1);
    for (let trial = 0; trial < 60; trial++) {
      const size = random.logUniform(0.001, 0.3);
      const near = space
        .toTheta(plant.optimum)
        .map((value, i) => value + size * space.sizes[i] * random.normal());
      expect(lossAt(settle(space, near))).toBeGreaterThan(
        best - 1e-4 * (lossAt(space.start) - best),
      );
    }
  });
});

describe("auto, with nothing tuned", () => {
  it.each([
    ["coupling", 70, 0.01],
    ["glitchy", 80, 0.03],
    ["pinhole", 70, 0.01],
    ["pid", 50, 0.02],
    ["rosen-suzuki", 50, 0.02],
    ["mirror-60", 1200, 0.02],
  ])("tunes %s in %d readings to a regret under %d", (name, budget, most) => {
    expect(medianRegret(PLANTS[name], budget)).toBeLessThan(most);
  });

  it("leaves a weak peak for the best one", () => {
    expect(medianRegret(PLANTS.modes)).toBeLessThan(0.02);
  });

  it("sees through a drifting baseline, and reports it", () => {
    const { report } = tune(PLANTS.drifting, 1);
    expect(regret(PLANTS.drifting, report.x)).toBeLessThan(0.02);
    // The readings fall by 0.5, so the loss of this maximising plant rises.
    expect(report.findings.drift).toBeGreaterThan(0.25);
  });

  it("follows a moving optimum", () => {
    expect(regret(PLANTS.wandering, tune(PLANTS.wandering, 1, 200).report.x)).toBeLessThan(0.06);
  });

  it("keeps two limits on measured outputs, and stays near them", () => {
    const { report } = tune(PLANTS.purity, 1);
    const { outputs } = PLANTS.purity.truth(report.x, 1);
    expect(outputs.tar).toBeLessThanOrEqual(3);
    expect(outputs.yield).toBeGreaterThanOrEqual(75);
    expect(regret(PLANTS.purity, report.x)).toBeLessThan(0.08);
    expect(report.findings.soft.map(({ gap }) => gap < 0)).toEqual([true, true]);
  });
});
