import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range, same } from "../../src/maths/vector.js";
import { above, begin, below, bowl, expectRate, knobs, squaredDistance } from "./support.js";

const BEST = [0.7, 0.55];
const missOf = ({ report }, best = BEST) => squaredDistance(report.x, best);

describe("glitches", () => {
  it.each([[[2]], [[5]], [[24]], [[14, 25, 27]]])(
    "at readings %j are set aside, however good they look",
    (spikes) => {
      const run = (seed) => {
        const read = bowl(BEST, 0.005, seed);
        const glitchy = (x, used) => (spikes.includes(used + 1) ? -5 : read(x));
        const campaign = begin({ parameters: knobs(2), budget: 40, seed }, glitchy).run();
        return { glitches: campaign.report.findings.glitches, miss: missOf(campaign) };
      };
      expectRate([5, 6], run, ({ glitches, miss }) => same(spikes, glitches) && miss < 0.004);
    },
  );

  it("in an import are set aside at once", () => {
    const run = (seed) => {
      const [read, random] = [bowl(BEST, 0.005, seed), new Random(seed)];
      const settings = range(40).map(() => [random.uniform(), random.uniform()]);
      const rows = settings.map((x, i) => ({ x, value: i === 9 ? -3 : read(x) }));
      const campaign = begin({ parameters: knobs(2), seed }, read).import(rows);
      return { glitches: campaign.report.findings.glitches, miss: missOf(campaign) };
    };
    expectRate([9, 10], run, ({ glitches, miss }) => glitches.length === 1 && miss < 0.01);
  });
});

describe("failed readings", () => {
  it("in a patch do not hide the best setting behind it", () => {
    const run = (seed) => {
      const read = bowl([0.7, 0.7], 0.01, seed);
      const patchy = (x) => (squaredDistance(x, [0.45, 0.45]) < 0.04 ? null : read(x));
      return missOf(begin({ parameters: knobs(2), budget: 40, seed }, patchy).run(), [0.7, 0.7]);
    };
    expectRate([6, 8], run, below(0.01));
  });

  it("in an outage of ten do not mislead the search", () => {
    const best = [0.7, 0.55, 0.4];
    const run = (seed) => {
      const read = bowl(best, 0.003, seed);
      const spec = { parameters: knobs(3), budget: 50, seed };
      return missOf(begin(spec, (x, used) => (used < 10 ? null : read(x))).run(), best);
    };
    expectRate([5, 6], run, below(0.004));
  });

  it("keep the estimate out of the patch that they cluster in", () => {
    const run = (seed) => {
      const read = bowl(BEST, 0.003, seed);
      const patchy = (x) => (squaredDistance(x, BEST) < 0.02 ? null : read(x));
      return missOf(begin({ parameters: knobs(2), budget: 40, seed }, patchy).run());
    };
    expectRate([7, 8], run, above(0.015));
  });
});

it("says so when a soft limit cannot be kept, and comes as near as it can", () => {
  const run = (seed) => {
    const limit = { outputs: ["heat"], softConstraints: ["heat <= 0.5"] };
    const read = (x) => ({ value: squaredDistance(x, BEST), outputs: { heat: 1 + x[0] } });
    const { report } = begin({ parameters: knobs(2), budget: 24, seed, ...limit }, read).run();
    return report.findings.soft[0].gap;
  };
  expectRate([5, 5], run, (gap) => Math.abs(gap - 0.5) < 0.05);
});

it("has nothing to fit when every knob is held, even with track", () => {
  const campaign = begin({ parameters: knobs(2, { min: 0.2, max: 0.2 }), track: true }, () => 0);
  campaign.import(range(6).map((value) => ({ x: [0.2, 0.2], value })));
  expect(campaign.report.x).toEqual([0.2, 0.2]);
  expect(campaign.ask()).toEqual([{ role: "centre", x: [0.2, 0.2] }]);
});

it("refuses a parameter with no bounds, naming a method that needs none", () => {
  expect(() => begin({ parameters: [{ name: "x", min: 0 }] }, () => 0)).toThrow(
    /parameters\[0\]\.max.*spsa/,
  );
});
