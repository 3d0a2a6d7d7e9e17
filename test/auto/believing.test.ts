import { describe, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range, smallest, sum } from "../../src/maths/vector.js";
import { above, begin, below, bowl, expectRate, knobs, noisy, squaredDistance } from "./support.js";

const BEST = [0.7, 0.55];
const centred = (n, more) => ({ goal: "maximize", parameters: knobs(n, { start: 0.5 }), ...more });

/** The report after each tell. */
function reportsOf(spec, read) {
  const reports = [];
  begin(spec, read).run(Infinity, ({ report }) => reports.push(report));
  return reports;
}

describe("the estimate", () => {
  it("climbs a peak far narrower than the ranges, and never falls below the start", () => {
    const truth = (x) => Math.exp(-squaredDistance(x, [0.52, 0.52]) / 0.0018);
    const run = (seed) =>
      reportsOf(centred(2, { budget: 30, seed }), noisy(truth, 0.01, seed)).map(({ x }) =>
        truth(x),
      );
    expectRate([9, 10], run, (path) => smallest(path) > 0.62 && path.at(-1) > 0.95);
  });

  it("climbs a small bump on a floor that reads exactly 0", () => {
    const truth = (x) => Math.max(0, 1 - squaredDistance(x, [0.52, 0.5]) / 0.0064);
    const run = (seed) => truth(begin(centred(2, { budget: 30, seed }), truth).run().report.x);
    expectRate([9, 10], run, above(0.98));
  });

  it("is no extrapolation with sixteen knobs and few readings", () => {
    const run = (seed) => {
      const random = new Random(seed, 5);
      const peak = range(16).map(() => 0.5 + 0.1 * random.sign());
      const truth = (x) => 2 ** (-squaredDistance(x, peak) / 0.16);
      const reports = reportsOf(centred(16, { budget: 40, seed }), noisy(truth, 0.01, seed));
      return smallest(reports.map(({ x }) => truth(x)));
    };
    expectRate([6, 6], run, above(0.47));
  });

  it("is the best setting seen, when the budget is three", () => {
    const truth = (x) => squaredDistance(x, [3, 7]);
    const run = (seed) => {
      const parameters = knobs(2, { max: 10, start: 5 });
      const { report, outcomes } = begin({ parameters, budget: 3, seed }, truth).run();
      return truth(report.x) - smallest(outcomes.map(({ x }) => truth(x)));
    };
    expectRate([20, 20], run, (excess) => excess === 0);
  });

  it("has a value within two standard errors of the truth", () => {
    const run = (seed) => {
      const spec = { parameters: knobs(2), budget: 20, seed };
      const { x, value, stderr } = begin(spec, bowl(BEST, 0.03, seed)).run().report;
      return Math.abs(value - squaredDistance(x, BEST)) / stderr;
    };
    expectRate([26, 30], run, below(2));
  });
});

describe("the verdict", () => {
  it("never calls pure noise a gain, and the noise is about right", () => {
    const run = (seed) => {
      const reports = reportsOf(
        centred(4, { budget: 15, seed }),
        noisy(() => 50, 2, seed),
      );
      const { noise, glitches } = reports.at(-1).findings;
      const isFooled = reports.some(({ comparison }) => comparison.code === "better");
      return { isFooled, noise, glitches };
    };
    const isRight = ({ isFooled, noise = 2, glitches }) =>
      !isFooled && glitches.length === 0 && noise > 0.7 && noise < 4;
    expectRate([27, 30], run, isRight);
  });

  it("calls a clear gain better within a dozen readings", () => {
    const run = (seed) =>
      begin({ parameters: knobs(2), budget: 60, seed }, bowl(BEST, 0.01, seed)).run(6).summary
        .verdict.code;
    expectRate([16, 20], run, (code) => code === "better");
  });
});

describe("the diagnostics", () => {
  it("give the noise, the start's value and each knob's influence", () => {
    const run = (seed) => {
      const read = bowl(BEST, 0.01, seed);
      const spec = { parameters: knobs(3), budget: 44, seed };
      return begin(spec, (x) => read(x.slice(0, 2))).run().report.findings;
    };
    const isRight = ({ noise, influence, startLoss }) =>
      Math.abs(Math.log(noise / 0.01)) < 0.5 &&
      influence?.[2] < 0.01 &&
      Math.abs(sum(influence) - 1) < 1e-9 &&
      Math.abs(startLoss - 0.3725) < 0.03;
    expectRate([6, 8], run, isRight);
  });

  it("leave influence out while twelve knobs have had twenty readings", () => {
    const run = (seed) => {
      const read = bowl(range(12).fill(0.6), 0.02, seed);
      return begin({ parameters: knobs(12), budget: 20, seed }, read).run().report.findings
        .influence;
    };
    expectRate([5, 5], run, (influence) => influence === undefined);
  });

  it("do not promise more from more readings at 99% of the gain", () => {
    const run = (seed) =>
      reportsOf({ parameters: knobs(2), budget: 36, seed }, bowl(BEST, 0.003, seed))
        .filter(({ x }) => squaredDistance(x, BEST) < 0.01 * 0.3725)
        .map(({ findings }) => findings.moreReadingsPay);
    expectRate([8, 10], run, (said) => !said.includes(true) && said.at(-1) === false);
  });
});
