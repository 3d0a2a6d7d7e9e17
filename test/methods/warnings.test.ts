import { describe, expect, test } from "vitest";
import {
  endsWith,
  falseAlarms,
  FAULTS,
  insightsInto,
  SOUND,
  SOUND_WITH_LIMITS,
} from "../../bench/honesty/alarms.js";
import { meansOf } from "../../bench/honesty/trial.js";
import { mean, range, sum } from "../../src/maths/vector.js";
import { Campaign, campaign } from "../support/campaign.js";
import { bowl, knobs, noisy, overSeeds } from "./rigs.js";

const auto = { name: "auto" };
const spsa = { name: "spsa" };
const square = knobs([0.5, 0.5], { min: 0, max: 1 });
const warningsOf = (run) => insightsInto(run).warnings;
const codesOf = (run) => warningsOf(run).map(({ code }) => code);

/** Every code that shows after any round. */
function codesThroughout(spec, read) {
  const run = new Campaign(spec, read);
  const codes = new Set();
  run.run(Infinity, () => codesOf(run).forEach((code) => codes.add(code)));
  return [...codes];
}

test("sound rigs of every family seldom raise a false alarm", () => {
  const runs = Object.values(SOUND).flatMap((family, i) => {
    const trial = { family, method: spsa, knobs: [2, 4], readingsPerKnob: [15, 30] };
    return overSeeds(2, (seed) => falseAlarms(trial, 2 * i + seed));
  });
  expect(sum(Object.values(meansOf(runs)))).toBeLessThan(0.06);
});

test("among many knobs, one that strays to a bound is seldom said to be pressed", () => {
  const family = SOUND_WITH_LIMITS["soft limit"];
  const trial = { family, method: auto, knobs: [49, 52], readingsPerKnob: [10, 12] };
  expect(meansOf(overSeeds(10, (seed) => falseAlarms(trial, seed)))["at-bound"]).toBeLessThan(0.15);
});

const FOR_AUTO = ["saturates", "cannot keep a limit", "lacks an output", "aims too high"];

test.each(Object.keys(FAULTS))("a faulty rig (%s) is warned of in most runs", (name) => {
  const [code, family] = FAULTS[name];
  const [method, readings] = FOR_AUTO.includes(name) ? [auto, 13] : [spsa, 40];
  const trial = { family, method, knobs: [3, 3], readingsPerKnob: [readings, readings] };
  expect(mean(overSeeds(6, (seed) => Number(endsWith(code, trial, seed))))).toBeGreaterThanOrEqual(
    0.5,
  );
});

describe.each([auto, spsa])("%j", (method) => {
  test("a peak on a floor of zeros is no dead instrument", () => {
    const peak = ([a, b]) => Math.max(0, 1 - ((a - 0.52) ** 2 + (b - 0.5) ** 2) / 0.0064);
    const spec = { parameters: square, goal: "maximize", budget: 30, method };
    expect(codesThroughout(spec, peak)).toEqual([]);
  });

  test("a weak knob whose effect is far above the noise is not called idle", () => {
    const parameters = [
      { name: "d", min: 3, max: 5 },
      { name: "y", min: 0, max: 10 },
    ];
    const read = ([d, y]) => (d - 4.5) ** 2 / 4 + (y - 7) ** 2;
    expect(codesThroughout({ parameters, budget: 24, method }, read)).toEqual([]);
  });

  test("a steady rig is not said to drift in a short run", () => {
    const runs = overSeeds(4, (seed) => {
      const spec = { parameters: square, budget: 24 + 2 * seed, seed, method };
      return codesThroughout(spec, noisy(bowl([0.7, 0.3]), 0.005, seed));
    });
    expect(runs.flat()).toEqual([]);
  });

  test("influence is not shown before it is known", () => {
    const spec = { parameters: knobs(range(12).fill(0.3), { min: 0, max: 1 }), budget: 20, method };
    const run = campaign(spec, noisy(bowl(range(12).fill(0.6)), 0.01));
    expect(insightsInto(run).diagnostics.influence).toBeUndefined();
  });

  test("a start in a corner is not called pressed against it", () => {
    const spec = { parameters: knobs([0, 0], { min: 0, max: 1 }), budget: 24, method };
    expect(codesThroughout(spec, noisy(bowl([0.3, 0.4]), 0.02))).toEqual([]);
  });
});

describe.each([auto, { name: "penalty" }])("%j", (method) => {
  const spec = { parameters: square, budget: 30, outputs: ["pH"], method };

  test("knobs that move only a limited output are not called idle", () => {
    const read = ([a, b]) => ({ value: 0, outputs: { pH: 3 + 4 * a + 2 * b } });
    const codes = codesThroughout({ ...spec, softConstraints: ["6.9 <= pH <= 7.1"] }, read);
    expect(codes.filter((code) => code !== "soft-constraint")).toEqual([]);
  });

  test("a limit that was never measured is said to be so", () => {
    const read = (x) => ({ value: bowl([0.6, 0.4])(x), outputs: { pH: null } });
    expect(warningsOf(campaign({ ...spec, softConstraints: ["pH <= 7"] }, read))).toEqual([
      { code: "unmeasured", message: expect.stringMatching(/"pH" was never measured.*pH <= 7/) },
    ]);
  });

  test("and so is one that was measured too seldom to be modelled", () => {
    const read = (x, used) => ({ value: bowl([0.6, 0.4])(x), outputs: { pH: used ? null : 6 } });
    const run = campaign({ ...spec, budget: 20, softConstraints: ["pH <= 7"] }, read);
    const messages = warningsOf(run).map(({ message }) => message);
    expect(messages).toContainEqual(expect.stringContaining('"pH" was measured only once'));
  });

  test("a limit that no setting keeps is said to be broken", () => {
    const read = (x) => ({ value: bowl([0.6, 0.4])(x), outputs: { pH: 9 + x[0] } });
    const run = campaign({ ...spec, softConstraints: ["pH <= 7"] }, read);
    expect(codesOf(run)).toContain("soft-constraint");
  });
});

test("a periodic knob has no bound to be pressed against", () => {
  const parameters = [{ name: "angle", min: 0, max: 360, start: 100, periodic: true }];
  const read = noisy(([angle]) => -Math.cos((angle * Math.PI) / 180), 0.002);
  expect(codesThroughout({ parameters, budget: 24, method: auto }, read)).toEqual([]);
});

test("a target beyond every setting is said to be out of reach", () => {
  const spec = {
    parameters: square,
    objectives: [{ name: "pH", target: 7 }],
    budget: 24,
    method: auto,
  };
  expect(codesOf(campaign(spec, noisy(sum, 0.01)))).toContain("unreachable");
});

test("a second rig that reads higher is no drift", () => {
  const read = noisy(bowl([0.6, 0.4]), 0.002);
  const run = new Campaign({ parameters: square, method: spsa }, (x, _, rig) =>
    rig === "B" ? read(x) + 1 : read(x),
  ).run(30);
  for (let round = 0; round < 20; round++) {
    run.ask("B");
    run.tell("B");
    expect(codesOf(run)).toEqual([]);
  }
});

test("more readings are not said to pay in a run that is all but done", () => {
  const loss = bowl([0.7, 0.3]);
  const run = new Campaign({ parameters: square, budget: 200, method: spsa }, noisy(loss, 0.0005));
  run.run(Infinity, ({ report, used }) => {
    if (used > 100) expect(report.findings.moreReadingsPay).not.toBe(true);
  });
  expect(loss(run.report.x)).toBeLessThan(0.01 * loss([0.5, 0.5]));
});
