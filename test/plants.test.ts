import { describe, expect, it } from "vitest";
import { draw } from "../bench/harness/families.js";
import * as safe from "../bench/safe/families.js";
import { FAMILIES } from "../bench/trust/families.js";
import { HELD_OUT } from "../bench/trust/held-out.js";
import { Random } from "../src/maths/random.js";
import { largest, range, smallest } from "../src/maths/vector.js";
import { PLANTS } from "../src/plants/catalogue.js";
import { hypervolume } from "../src/plants/hypervolume.js";
import { gapsOf, lossesOf, pricedLoss, startOf, worstOf } from "../src/plants/plant.js";
import { TRADE_OFFS } from "../src/plants/trade-offs.js";
import { listFeasible } from "../src/space/finite.js";
import { settle } from "../src/space/settle.js";
import { Space } from "../src/space/space.js";

function settingsNear(space, x, count, random = new Random(1)) {
  return range(count).map(() => {
    const size = random.logUniform(0.001, 0.3);
    const theta = space.toTheta(x);
    return settle(
      space,
      theta.map((value, i) => value + size * space.sizes[i] * random.normal()),
    );
  });
}

function expectOptimumAsStated(plant) {
  const space = new Space(plant.spec);
  expect(startOf(plant.spec)).toEqual(space.start);
  expect(space.breach(space.start)).toBeUndefined();
  const breachAt = (x) => largest(gapsOf(plant.spec, "safeConstraints", x, plant.truth(x, 1)));
  expect(breachAt(space.start)).toBeLessThan(0);
  expect(breachAt(plant.optimum)).toBeLessThan(1e-9);
  expect(plant.optimum.every((v, i) => v >= space.bounds.low[i] && v <= space.bounds.high[i])).toBe(
    true,
  );

  const isMixed = plant.spec.parameters.some(({ choices }) => choices);
  const others = isMixed ? listFeasible(space, 10_000) : settingsNear(space, plant.optimum, 60);
  if (isMixed) expect(others).toContainEqual(plant.optimum);
  const lossAt = (x) => pricedLoss(plant, x, plant.truth(x, 1));
  const best = lossAt(plant.optimum);
  const least = smallest(others.filter((x) => breachAt(x) <= 0).map(lossAt));
  expect(least).toBeGreaterThanOrEqual(best - 1e-4 * (lossAt(space.start) - best));
}

describe("the start keeps every rule and limit, and nothing beats the stated optimum", () => {
  it.each(Object.entries(PLANTS))("of the plant %s", (_name, plant) =>
    expectOptimumAsStated(plant),
  );

  const families = { ...FAMILIES, ...HELD_OUT, ...safe.FAMILIES, ...safe.HELD_OUT };
  it.each(Object.keys(families))("of the family %s", (name) => {
    for (const seed of range(10)) expectOptimumAsStated(draw(families, name, 1000 + seed));
  });
});

it.each(Object.entries(TRADE_OFFS))("nothing adds to the stated front of %s", (_name, plant) => {
  const space = new Space(plant.spec);
  const [cover, random] = [plant.cover(), new Random(1)];
  expect(cover.every((x) => space.allows(x))).toBe(true);
  const volumeOf = (settings) =>
    hypervolume(
      settings.map((x) => lossesOf(plant.spec, plant.truth(x, 1))),
      worstOf(plant.spec),
    );
  const others = range(200).flatMap(() => settingsNear(space, random.pick(cover), 2, random));
  expect(volumeOf([...cover, ...others])).toBeLessThan(1.005 * volumeOf(cover));
});

it.each([1, 2, 3, 4])(
  "hypervolume counts the cells that are beaten, with %d objectives",
  (count) => {
    const random = new Random(count);
    const cells = range(5 ** count).map((n) => range(count).map((k) => Math.floor(n / 5 ** k) % 5));
    for (const size of range(12)) {
      const losses = range(size).map(() => range(count).map(() => random.below(7)));
      const beaten = cells.filter((cell) =>
        losses.some((loss) => loss.every((v, k) => v <= cell[k])),
      );
      expect(hypervolume(losses, new Array(count).fill(5))).toBe(beaten.length);
    }
  },
);
