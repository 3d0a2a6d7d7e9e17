import { expect, test } from "vitest";
import { range } from "../../src/maths/vector.js";
import { bowlAbout } from "../../bench/papers/trial.js";
import { campaign } from "../support/campaign.js";
import { bowl, knobs, noisy, overSeeds } from "./rigs.js";

test("`point` rounding ends on the exact optimum of 20 knobs in most runs", () => {
  const target = range(20).map((i) => (i % 7) - 3);
  const parameters = knobs(range(20).fill(10), { step: 1 });
  const method = { name: "discrete", a: 0.02, c: 1 };
  const exact = overSeeds(8, (seed) => {
    const read = noisy(bowlAbout(target), 0.5, seed);
    return campaign({ parameters, budget: 2000, seed, method }, read).report.x;
  }).filter((x) => bowl(target)(x) === 0);
  expect(exact.length).toBeGreaterThanOrEqual(6);
});

test("`step` rounding moves by whole steps, and stalls once a·ĝ is under half of one", () => {
  const method = { name: "discrete", rounding: "step", a: 0.12, c: 1 };
  const spec = { parameters: knobs([10], { step: 1 }), budget: 16, method };
  const iterates = [];
  campaign(spec, bowl([0]), ({ report }) => iterates.push(report.x[0]));
  expect(iterates).toEqual([8, 6, 5, 4, 3, 2, 2, 2]);
});

test("resetting holds a gain that is too large", () => {
  const run = (resetRadius) => {
    const method = { name: "discrete", rounding: "step", a: 2, c: 1, resetRadius };
    return campaign({ parameters: knobs([1], { step: 1 }), budget: 60, method }, bowl([0])).report;
  };
  expect(run(undefined).halt).toMatch(/diverged/);
  expect(run(20)).toMatchObject({ x: [1], findings: { resets: 10 } });
});

test("tunes gridded and continuous knobs together", () => {
  const parameters = [
    { name: "taps", min: 0, max: 12, step: 1, start: 11 },
    { name: "bias", min: -5, max: 5, start: 4 },
  ];
  const spec = { parameters, budget: 120, method: { name: "discrete" } };
  expect(campaign(spec, noisy(bowl([3, -1.3]), 0.1)).report.x).toEqual([
    3,
    expect.closeTo(-1.3, 1),
  ]);
});
