import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range, sum } from "../../src/maths/vector.js";
import { begin, bowl, importInto, knobs, squaredDistance } from "./support.js";

const BEST = [0.7, 0.55];

describe("what auto reports", () => {
  it("gives the noise, each knob's influence, and an honest error", () => {
    const read = bowl([0.7, 0.55], 0.01);
    const { report } = begin({ parameters: knobs(3), budget: 60 }, ([a, b]) => read([a, b])).run();
    const { noise, influence, startLoss } = report.findings;
    expect(noise).toBeGreaterThan(0.006);
    expect(noise).toBeLessThan(0.015);
    expect(influence[2]).toBeLessThan(0.002);
    expect(sum(influence)).toBeCloseTo(1, 9);
    expect(startLoss).toBeCloseTo(0.3725, 1);
    expect(Math.abs(report.loss - squaredDistance(report.x.slice(0, 2), BEST))).toBeLessThan(
      3 * report.stderr,
    );
    expect(report.stderr).toBeLessThan(0.01);
  });

  it("says that more readings pay early in noise, and not once the answer is sharp", () => {
    const pays = (noise, budget) =>
      begin({ parameters: knobs(2), budget }, bowl(BEST, noise)).run().report.findings
        .moreReadingsPay;
    expect([pays(0.2, 14), pays(0.001, 40)]).toEqual([true, false]);
  });

  it.each([2, 5, 24])("sets aside a glitch at reading %d, however good it looks", (point) => {
    const read = bowl(BEST, 0.005);
    const { report } = begin({ parameters: knobs(2), budget: 44 }, (x, used) =>
      used + 1 === point ? -5 : read(x),
    ).run();
    expect(report.findings.glitches).toEqual([point]);
    expect(squaredDistance(report.x, BEST)).toBeLessThan(0.002);
  });

  it("is not fooled by two spikes running, on a rig that has glitched before", () => {
    const read = bowl(BEST, 0.005);
    const spikes = [14, 25, 27];
    const glitchy = (x, used) => (spikes.includes(used + 1) ? -5 : read(x));
    const { report } = begin({ parameters: knobs(2), budget: 36 }, glitchy).run();
    expect(report.findings.glitches).toEqual(spikes);
    expect(squaredDistance(report.x, BEST)).toBeLessThan(0.002);
  });

  it("finds the best setting behind a patch that fails", () => {
    const read = bowl([0.7, 0.7], 0.01);
    const fails = (x) => squaredDistance(x, [0.45, 0.45]) < 0.04;
    const { report } = begin({ parameters: knobs(2), budget: 40 }, (x) =>
      fails(x) ? null : read(x),
    ).run();
    expect(squaredDistance(report.x, [0.7, 0.7])).toBeLessThan(0.005);
  });

  it.each([0, 2, 7])("is not misled by an outage of ten readings (seed %d)", (seed) => {
    const best = [0.7, 0.55, 0.4];
    const read = bowl(best, 0.003, seed);
    const spec = { parameters: knobs(3), budget: 50, seed };
    const { report } = begin(spec, (x, used) => (used < 10 ? null : read(x))).run();
    expect(squaredDistance(report.x, best)).toBeLessThan(0.002);
  });

  it.each([0, 3, 8])("does not answer with the heart of a patch that fails (seed %d)", (seed) => {
    const read = bowl(BEST, 0.003, seed);
    const spec = { parameters: knobs(2), budget: 50, seed };
    const { report } = begin(spec, (x) => (squaredDistance(x, BEST) < 0.02 ? null : read(x))).run();
    expect(squaredDistance(report.x, BEST)).toBeGreaterThan(0.01);
  });

  it("sets six switches, and keeps measuring to the end of the budget", () => {
    const best = [1, 0, 1, 1, 0, 1];
    const spec = { parameters: knobs(6, { step: 1, start: 0 }), budget: 30 };
    const campaign = begin(spec, bowl(best, 0.01)).run();
    expect([campaign.used, campaign.report.x]).toEqual([30, best]);
  });

  it("says so when a soft constraint cannot be kept, and comes as near as it can", () => {
    const spec = {
      parameters: knobs(2),
      outputs: ["heat"],
      softConstraints: ["heat <= 0.5"],
      budget: 24,
    };
    const { report } = begin(spec, (x) => ({
      value: squaredDistance(x, BEST),
      outputs: { heat: 1 + x[0] },
    })).run();
    expect(report.findings.soft[0].gap).toBeCloseTo(0.5, 1);
  });
});

describe.each([
  { n: 2, budget: 40, noise: 0.003 },
  { n: 50, budget: 700, noise: 0.003 },
])("auto on $n knobs", ({ n, budget, noise }) => {
  const best = range(n).map((i) => BEST[i % 2]);
  const spec = { parameters: knobs(n), budget };
  const missOf = ({ report }, target = best) =>
    squaredDistance(report.x, target) / squaredDistance(range(n).fill(0.2), best);

  it.each([
    [1, 0],
    [1e-9, 0],
    [1e6, 0],
    [1, 1e6],
  ])("does as well with readings scaled by %d and offset by %d", (scale, offset) => {
    const read = bowl(best, noise);
    expect(missOf(begin(spec, (x) => scale * read(x) + offset).run())).toBeLessThan(0.005);
  });

  it("pins down a noise-free optimum", () => {
    expect(missOf(begin(spec, bowl(best, 0)).run())).toBeLessThan(1e-5);
  });

  it("stays at the start while the readings never change", () => {
    expect(begin(spec, () => 7).run().report).toMatchObject({
      x: range(n).fill(0.2),
      loss: 7,
      stderr: 0,
    });
  });

  it("shrugs off spikes", () => {
    const read = bowl(best, noise);
    const campaign = begin(spec, (x, used) => (used % 23 === 17 ? 1000 : read(x))).run();
    expect(missOf(campaign)).toBeLessThan(0.01);
    const { glitches } = campaign.report.findings;
    expect(new Set(glitches.map((point) => point % 23))).toEqual(new Set([18]));
  });

  it("allows for a rig that reads higher than another", () => {
    const read = bowl(best, noise);
    const campaign = begin(spec, (x, _used, rig) => read(x) + (rig === "B" ? 2 : 0));
    for (let rigs; (rigs = ["A", "B"].filter((rig) => campaign.ask(rig))).length > 0;) {
      for (const rig of rigs) campaign.tell(rig);
    }
    expect(missOf(campaign)).toBeLessThan(0.01);
  });

  it("keeps a limit on a measured output", () => {
    const [read, random] = [bowl(best, noise), new Random(4)];
    const limited = { ...spec, outputs: ["load"], softConstraints: ["load <= 0.5"] };
    const campaign = begin(limited, (x) => ({
      value: read(x),
      outputs: { load: sum(x) / n + 0.002 * random.normal() },
    })).run();
    expect(sum(campaign.report.x) / n).toBeLessThanOrEqual(0.5);
    expect(
      missOf(
        campaign,
        best.map((value) => value - 0.125),
      ),
    ).toBeLessThan(0.01);
  });

  it("travels under maxMove, with few stops on the way", () => {
    const campaign = begin(
      { parameters: knobs(n, { maxMove: 0.08 }), budget },
      bowl(best, noise),
    ).run();
    expect(missOf(campaign)).toBeLessThan(0.02);
    expect(sum(campaign.lessons.map(({ lesson }) => lesson.readings.length))).toBeGreaterThan(
      0.7 * budget,
    );
  });

  it("keeps out of a region that fails", () => {
    const read = bowl(best, noise);
    const fails = (x) => sum(x) / n > 0.55;
    const campaign = begin(spec, (x) => (fails(x) ? null : read(x))).run();
    expect(campaign.failures).toBeLessThan(0.3 * budget);
    expect(sum(campaign.report.x) / n).toBeLessThan(0.57);
    expect(missOf(campaign)).toBeLessThan(0.15);
  });

  it("keeps what it learnt when a knob is frozen", () => {
    const campaign = begin(spec, bowl(best, noise)).run();
    campaign.change({ parameters: spec.parameters.with(0, { name: "x0", min: 0.4, max: 0.4 }) });
    expect(missOf(campaign, best.with(0, 0.4))).toBeLessThan(0.01);
  });

  it("moves to what imported data show, before any reading of its own", () => {
    const [read, random] = [bowl(best, noise), new Random(8)];
    const rows = range(2000).map(() =>
      best.map((value) => value + random.logUniform(0.01, 0.3) * random.normal()),
    );
    expect(
      missOf(
        importInto(
          begin(spec, read),
          rows.map((x) => ({ x, loss: read(x) })),
        ),
      ),
    ).toBeLessThan(0.03);
  });

  it("stops growing", () => {
    const campaign = begin({ parameters: knobs(n) }, bowl(best, 0.05));
    const [early, late] = [75, 25].map(
      (rounds) => JSON.stringify(campaign.run(rounds).state).length,
    );
    expect(late / early).toBeLessThan(1.15);
  });
});

it("sets aside a wild row of an import at once", () => {
  const [read, random] = [bowl(BEST, 0.005), new Random(2)];
  const rows = range(40).map(() => [random.uniform(), random.uniform()]);
  const data = rows.map((x, i) => ({ x, loss: i === 9 ? -3 : read(x) }));
  const { report } = importInto(begin({ parameters: knobs(2) }, read), data);
  expect(report.findings.glitches).toEqual([1e6 + 9]);
  expect(squaredDistance(report.x, BEST)).toBeLessThan(0.002);
});

it("has nothing to fit when every knob is held, even with track", () => {
  const campaign = begin({ parameters: knobs(2, { min: 0.2, max: 0.2 }), track: true }, () => 0);
  importInto(
    campaign,
    range(6).map((loss) => ({ x: [0.2, 0.2], loss })),
  );
  expect(campaign.report.x).toEqual([0.2, 0.2]);
  expect(campaign.ask()).toBeUndefined();
});

it("refuses a parameter with no bounds, naming a method that needs none", () => {
  expect(() => begin({ parameters: [{ name: "x", min: 0 }] }, () => 0)).toThrow(
    /parameters\[0\]\.max.*spsa/,
  );
});
