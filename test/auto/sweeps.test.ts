import { describe, expect, test } from "vitest";
import { MANY_KNOBS } from "../../bench/honesty/many-knobs.js";
import { meansOf, score } from "../../bench/honesty/trial.js";
import { Random } from "../../src/maths/random.js";
import { mean, range, same, sum } from "../../src/maths/vector.js";
import { bowl, knobs, noisy, overSeeds, throughJson } from "../methods/rigs.js";
import { Campaign, campaign } from "../support/campaign.js";

const method = { name: "auto" };
const P = 44;
const cube = (p = P, each = {}) => knobs(range(p).fill(0.3), { min: 0, max: 1, ...each });
const optimumOf = (p) => range(p).map((i) => 0.45 + (0.3 * (i % 5)) / 4);
const loss = bowl(optimumOf(P));
const START = range(P).fill(0.3);
const regretOf = ({ report }) => loss(report.x) / loss(START);
const spec = { parameters: cube(), budget: 240, method };

function ratesOn(names, seeds, readingsPerKnob) {
  const trial = { method, knobs: [49, 56], readingsPerKnob };
  return meansOf(
    names.flatMap((name, i) =>
      overSeeds(seeds, (seed) => score({ ...trial, family: MANY_KNOBS[name] }, 100 * i + seed)),
    ),
  );
}

describe("over seeds", () => {
  test("a tuned rig is not harmed, and no gain is claimed, whatever spikes and drift do", () => {
    const rates = ratesOn(["tuned", "tuned, spikes", "tuned, drift"], 7, [2, 3]);
    expect(rates.harmed).toBe(0);
    expect(rates.fooled).toBeLessThan(0.06);
  });

  test("clear gains are claimed and mostly taken, with error bars that cover the truth", () => {
    const rates = ratesOn(["bowl", "narrow", "pressed", "interlock"], 2, [5, 7]);
    expect(rates).toMatchObject({ harmed: 0, unclaimed: 0 });
    expect(rates.covered).toBeGreaterThan(0.85);
    expect(rates.regret).toBeLessThan(0.1);
  });
});

test("every estimate is the start or has been measured, with 1,000 knobs too", () => {
  const read = noisy(bowl(optimumOf(1000)), 0.01);
  const run = new Campaign({ parameters: cube(1000), budget: 60, method }, read);
  run.run(Infinity, ({ report }) => {
    expect(run.outcomes.some(({ x }) => same(x, report.x))).toBe(true);
  });
  expect(run.outcomes[0].x).toEqual(range(1000).fill(0.3));
  expect(run.report.comparison.code).toBe("better");
});

test("noise alone ends in no gain, at the start, with the noise about right", () => {
  const { report } = campaign(
    { ...spec, budget: 160 },
    noisy(() => 50, 2),
  );
  expect(report).toMatchObject({ x: START, comparison: { code: "no-gain" } });
  expect(report.findings.noise).toBeGreaterThan(1.2);
  expect(report.findings.noise).toBeLessThan(2.8);
});

test.each([1, 2, 3, 5, 48])("a batch of %i is kept to, and learnt from", (batch) => {
  const run = new Campaign({ ...spec, batch }, noisy(loss, 0.005), throughJson);
  const sizes = [];
  run.run(Infinity, ({ probes }) => sizes.push(probes.length));
  expect(sizes).toEqual(range(240 / batch).fill(batch));
  expect(regretOf(run)).toBeLessThan(0.1);
});

test("rigs that read differently share the work, and their offset is no gain", () => {
  const gainsWith = (truth) => {
    const read = noisy(truth, 0.005);
    const run = new Campaign(spec, (x, _, rig) => read(x) - (rig === "B" ? 30 : 0));
    while (["A", "B"].filter((rig) => run.ask(rig)).map((rig) => run.tell(rig)).length > 0);
    return run;
  };
  expect(gainsWith(() => 1).report.x).toEqual(START);
  expect(regretOf(gainsWith(loss))).toBeLessThan(0.2);
});

test("under maxMove too, an offset enters neither the gain nor the value", () => {
  const read = noisy(loss, 0.002);
  const slow = { ...spec, budget: 400, parameters: cube(P, { maxMove: 0.1 }) };
  const run = new Campaign(slow, (x, _, rig) => read(x) - (rig === "B" ? 30 : 0));
  for (let round = 0, rig = "A"; run.ask(rig); rig = ++round < 40 || round % 2 ? "A" : "B") {
    const { x, loss: shown, comparison } = run.tell(rig).report;
    if (comparison?.code !== "better") continue;
    expect(comparison.gain).toBeCloseTo(loss(START) - loss(x), 1);
    expect(shown).toBeCloseTo(loss(x), 1);
  }
  expect(regretOf(run)).toBeLessThan(0.05);
});

test("imported rows alone do not move the estimate", () => {
  const rows = [0.3, 0.1, 0.9].map((level, i) => ({ x: START.map(() => level), value: -i }));
  expect(new Campaign(spec).import(rows).report.x).toEqual(START);
});

test("under maxMove the start is not gone back to once a gain is shown", () => {
  const run = campaign({ ...spec, parameters: cube(P, { maxMove: 0.1 }) }, noisy(loss, 0.002));
  expect(run.report.comparison.code).toBe("better");
  expect(regretOf(run)).toBeLessThan(0.05);
  expect(run.outcomes.slice(120).some(({ x }) => same(x, START))).toBe(false);
});

test("the estimate keeps a soft limit on a noisy output, and comes near it", () => {
  const limited = { ...spec, budget: 400, outputs: ["heat"], softConstraints: ["heat <= 0.5"] };
  const runs = overSeeds(3, (seed) => {
    const [read, heat] = [noisy(loss, 0.005, seed), noisy(mean, 0.001, seed + 10)];
    return campaign({ ...limited, seed }, (x) => ({ value: read(x), outputs: { heat: heat(x) } }));
  });
  for (const { report } of runs) {
    expect(mean(report.x)).toBeLessThan(0.502);
    expect(report.findings.soft[0].gap).toBeLessThanOrEqual(0);
    expect(loss(report.x)).toBeLessThan(P * 0.13 ** 2);
  }
});

test("a start that breaks a soft limit is left, though that costs", () => {
  const limited = { ...spec, outputs: ["flow"], softConstraints: ["flow >= 0.4"] };
  const read = noisy(bowl(START), 0.005);
  const { report } = campaign(limited, (x) => ({ value: read(x), outputs: { flow: mean(x) } }));
  expect(mean(report.x)).toBeGreaterThanOrEqual(0.4);
  expect(report.comparison.code).toBe("worse");
});

test("a target is met", () => {
  const objectives = [{ name: "flow", target: 20 }];
  const { report } = campaign({ ...spec, objectives }, noisy(sum, 0.01));
  expect(Math.abs(sum(report.x) - 20)).toBeLessThan(0.1 * (20 - sum(START)));
  expect(Math.abs(report.value - sum(report.x))).toBeLessThan(3 * report.stderr);
});

test("with track the estimate follows an optimum that moves", () => {
  const moving = (x, used) => bowl(optimumOf(P).map((value) => value + used / 4000))(x);
  const random = new Random(1);
  const read = (x, used) => moving(x, used) + 0.002 * random.normal();
  const { report } = campaign({ ...spec, budget: 500, track: true }, read);
  expect(moving(report.x, 500)).toBeLessThan(0.25 * moving(optimumOf(P), 500));
});

test("an imported row becomes the estimate once it is confirmed, and a spike among them never", () => {
  const [good, spike] = [optimumOf(P), range(P).fill(1)];
  const run = new Campaign(spec, noisy(loss, 0.005)).import([
    { x: spike, value: -100 },
    { x: good, value: 0 },
  ]);
  expect(run.report.x).toEqual(START);
  run.run(4, ({ report }) => expect(report.x).not.toEqual(spike));
  expect(run.report).toMatchObject({ x: good, comparison: { code: "better" } });
});

test("an estimate that a new rule bars gives way to one that keeps it", () => {
  const run = new Campaign(spec, noisy(loss, 0.005)).run(60);
  run.change({ constraints: ["x4 <= 0.4"] });
  expect(run.report.x[4]).toBeLessThanOrEqual(0.4);
  expect(run.summary.verdict.code).toBe("unknown");
  expect(run.run(4).summary.verdict.code).toBe("better");
});

test("no point goes back to one that tripped, be it the start", () => {
  const limited = { ...spec, budget: 80, outputs: ["arc"], pauseUnless: ["arc <= 0"] };
  const read = noisy(loss, 0.005);
  const run = new Campaign(limited, (x, used) => ({
    value: read(x),
    outputs: { arc: Number(used === 0) },
  }));
  run.run().resume().run();
  expect(run.used).toBe(80);
  expect(run.outcomes.slice(1).some(({ x }) => same(x, START))).toBe(false);
});

test("an outage in the opening only delays the run", () => {
  const read = noisy(loss, 0.005);
  const run = campaign({ ...spec, budget: 300 }, (x, used) => (used < 40 ? null : read(x)));
  expect(regretOf(run)).toBeLessThan(0.1);
});
