import { describe, expect, test } from "vitest";
import { FAMILIES } from "../../bench/honesty/rigs.js";
import { meansOf, score } from "../../bench/honesty/trial.js";
import { Campaign, campaign } from "../support/campaign.js";
import { BLEND, blendLoss, bowl, knobs, noisy, overSeeds, PAPER_METHODS } from "./rigs.js";

const CUBE = knobs([2, 2, 2], { min: 0, max: 10 });
const loss = bowl([7, 6, 5]);

function codesOf(spec, read) {
  const codes = [];
  campaign(spec, read, ({ report }) => codes.push(report.comparison?.code ?? "unknown"));
  return codes;
}

describe.each(PAPER_METHODS)("%s", (name) => {
  const spec = { ...BLEND, budget: 160, method: { name } };

  test("calls a clear gain better, and gives its size", () => {
    const { x, comparison } = campaign(spec, noisy(blendLoss, 0.3)).report;
    expect(comparison.code).toBe("better");
    expect(Math.abs(comparison.gain - (104 - blendLoss(x)))).toBeLessThan(3 * comparison.stderr);
  });

  test("finds no gain in noise", () => {
    const runs = overSeeds(4, (seed) =>
      codesOf(
        { ...spec, seed },
        noisy(() => 50, 2, seed),
      ),
    );
    expect(runs.filter((codes) => codes.includes("better")).length).toBeLessThanOrEqual(1);
    expect(runs.filter((codes) => codes.at(-1) === "no-gain").length).toBeGreaterThanOrEqual(2);
  });
});

describe.each([{ name: "spsa" }, { name: "spsa", a: 0.15, c: 0.07, A: 5 }])("%j", (method) => {
  const ratesOn = (...names) =>
    meansOf(
      names.flatMap((name) => {
        const trial = { family: FAMILIES[name], method, knobs: [1, 6], readingsPerKnob: [15, 30] };
        return overSeeds(15, (seed) => score(trial, seed));
      }),
    );

  test("seldom claims a gain where there is none, though read after every round", () => {
    const rates = ratesOn("tuned", "tuned, on a bound", "tuned, spikes", "tuned, drift");
    expect(rates.fooled).toBeLessThan(0.07);
    expect(rates["false worse"]).toBeLessThan(0.04);
  });

  test("claims most clear gains, with error bars that cover the truth", () => {
    const rates = ratesOn("bowl", "peak", "corner");
    expect(rates.unclaimed).toBeLessThan(0.2);
    expect(rates.covered).toBeGreaterThan(0.85);
  });
});

test("the error bar covers a peak much sharper than the pairs", () => {
  const trial = {
    family: FAMILIES.sharp,
    method: { name: "spsa" },
    knobs: [2, 5],
    readingsPerKnob: [15, 30],
  };
  expect(meansOf(overSeeds(30, (seed) => score(trial, seed))).covered).toBeGreaterThan(0.88);
});

test("a gain that is too large makes the verdict worse", () => {
  const spec = {
    parameters: knobs([6, 6, 6]),
    budget: 30,
    method: { name: "spsa", a: 0.6, c: 0.5, alpha: 0 },
  };
  const run = campaign(spec, noisy(loss, 0.05));
  expect(loss(run.report.x)).toBeGreaterThan(100);
  expect(run.report.comparison.code).toBe("worse");
});

test("a known noise brings the verdict sooner", () => {
  const spec = { parameters: CUBE, budget: 60, method: { name: "spsa", a: 0.1, c: 0.3 } };
  const roundsFor = (more) => codesOf({ ...spec, ...more }, noisy(loss, 0.05)).indexOf("better");
  expect(roundsFor({ noise: 0.05 })).toBeGreaterThan(0);
  expect(roundsFor({ noise: 0.05 })).toBeLessThan(roundsFor({}));
});

test("a rig that takes over in mid-climb leaves the value in doubt, not wrong", () => {
  const run = new Campaign({ parameters: CUBE, method: { name: "fdsa" } }, noisy(loss, 0.03));
  for (let round = 0; round < 30; round++) {
    const rig = round < 2 ? "A" : "B";
    run.ask(rig);
    run.tell(rig);
  }
  const { x, loss: shown, stderr } = run.report;
  expect(Math.abs(shown - loss(x))).toBeLessThan(2 * stderr);
});

test("a rig that reads lower than the first is no gain", () => {
  const read = noisy(() => 50, 0.5);
  const run = new Campaign({ parameters: CUBE, method: { name: "spsa" } }, (x, _, rig) =>
    rig === "B" ? read(x) - 30 : read(x),
  ).run(10);
  for (let round = 0; round < 30; round++) {
    run.ask("B");
    expect(run.tell("B").report.comparison.code).not.toBe("better");
  }
});

test("each output has a value at the estimate", () => {
  const [heat, read] = [([a, b]) => 3 * a + b * b, noisy(loss, 0.1)];
  const readHeat = noisy(heat, 0.1, 1);
  const spec = {
    parameters: CUBE,
    outputs: ["heat", "lost"],
    budget: 100,
    method: { name: "spsa" },
  };
  const { x, outputs } = campaign(spec, (x) => ({
    value: read(x),
    outputs: { heat: readHeat(x), lost: null },
  })).report;
  expect(Math.abs(outputs[0].value - heat(x))).toBeLessThan(2.5 * outputs[0].stderr);
  expect(outputs[0].stderr).toBeLessThan(0.05 * heat(x));
  expect(outputs[1]).toBeNull();
});
