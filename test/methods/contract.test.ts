import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { METHODS } from "../../src/methods/table.js";
import { Campaign, campaign } from "../support/campaign.js";
import { breach } from "../support/checker.js";
import { randomSet, SET_KINDS } from "../support/random-sets.js";
import { BLEND, blendLoss, noisy, pointsOf, refusalOf, throughJson } from "./rigs.js";

const START = BLEND.parameters.map(({ start }) => start);

describe.each(Object.keys(METHODS))("%s", (name) => {
  const specOf = (more = {}) => ({ ...BLEND, budget: 24, method: { name }, ...more });

  test("keeps every hard rule of random sets, whatever the readings", () => {
    const sets = [...SET_KINDS, "decimalTotals", "decimalTotals"]
      .map((kind, seed) => randomSet(kind, seed, { start: true, maxMove: seed % 3 === 0 }).spec)
      .map((set, seed) => ({ ...set, seed, budget: 20, method: { name } }))
      .filter((spec) => refusalOf(spec) === undefined);
    expect(sets.length).toBeGreaterThan(0);
    for (const spec of sets) {
      const random = new Random(spec.seed);
      const wild = () => random.pick([0, 1e-30, 1, -1e30, 1e37, null, random.normal()]);
      const run = new Campaign(spec, wild, throughJson).run(Infinity, ({ probes, report }) => {
        for (const { x } of [...probes, report]) expect(breach(spec, x)).toBeUndefined();
      });
      expect(run.used).toBeGreaterThan(0);
    }
  });

  test("answers with the start until it has a reading", () => {
    expect(new Campaign(specOf(), blendLoss).report.x).toEqual(START);
  });

  test.each([2, 3, 7])("fits its rounds to a budget of %i", (budget) => {
    const { used, report } = campaign(specOf({ budget }), blendLoss);
    // The session spends an odd reading on the estimate.
    expect([budget - 1, budget]).toContain(used);
    expect(breach(BLEND, report.x)).toBeUndefined();
  });

  test("gives the same points from the same seed, with its state stored as JSON or not", () => {
    const pointsFrom = (seed, carry) =>
      pointsOf(new Campaign(specOf({ seed }), noisy(blendLoss, 1), carry).run());
    const points = pointsFrom(1, undefined);
    expect(pointsFrom(1, throughJson)).toEqual(points);
    expect(pointsFrom(2, undefined)).not.toEqual(points);
  });

  test.each([
    ["minimize", 1, 0, 0],
    ["maximize", -1, 0, 1],
    ["minimize", 1e-9, 0, 2],
    ["maximize", -1e6, 1e6, 3],
  ])(
    "closes nine tenths of the gap on a noisy bowl: %s, scale %d, offset %d",
    (goal, scale, offset, seed) => {
      const read = noisy(blendLoss, 1, seed);
      const spec = specOf({ goal, seed, budget: name === "auto" ? 40 : 120 });
      const { x } = campaign(spec, (x) => offset + scale * read(x)).report;
      expect(blendLoss(x)).toBeLessThan(0.1 * blendLoss(START));
    },
  );

  test("stays finite and feasible when the readings never change", () => {
    const { report, used } = new Campaign(specOf(), () => 7, throughJson).run();
    expect(used).toBeGreaterThan(22);
    expect(breach(BLEND, throughJson(report).x)).toBeUndefined();
  });

  test("holds a knob that is frozen in mid-run, and moves it once it is freed", () => {
    const run = new Campaign(specOf({ budget: 200 }), noisy(blendLoss, 1), throughJson).run(3);
    const settingsOfFirst = (parameters) => {
      const from = run.change({ parameters }).used;
      const estimate = run.report.x;
      return new Set([estimate, ...pointsOf(run.run(3)).slice(from)].map(([first]) => first));
    };
    const frozen = BLEND.parameters.with(0, { ...BLEND.parameters[0], min: 3, max: 3 });
    expect([...settingsOfFirst(frozen)]).toEqual([3]);
    expect(settingsOfFirst(BLEND.parameters).size).toBeGreaterThan(1);
  });

  test("reports options that a new session accepts", () => {
    const { report } = campaign(specOf(), noisy(blendLoss, 1));
    expect(refusalOf(specOf({ method: { name, ...report.options } }))).toBeUndefined();
  });
});
