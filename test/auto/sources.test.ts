// Readings from other rigs, from imports and with their own error bars must not pass for more than they are.
import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { begin, expectRate, knobs, noisy, squaredDistance } from "./support.js";

const hill = (x) => 10 - 8 * squaredDistance(x, [0.6, 0.6]);
const specOf = (more) => ({ goal: "maximize", parameters: knobs(2), ...more });

function rowsOf(count, read, seed = 0) {
  const random = new Random(seed, 3);
  const settings = range(count).map(() => [random.uniform(), random.uniform()]);
  return settings.map((x) => ({ x, value: read(x) }));
}

describe("imports", () => {
  it("that come twice do not make a noisy rig look exact", () => {
    const run = (seed) => {
      const read = noisy(() => 10, 1, seed);
      const rows = rowsOf(20, read, seed);
      const campaign = begin(specOf({ seed, stopWhen: { value: 11 } }), read).run(2);
      return campaign.import(rows).import(rows).summary;
    };
    expectRate(
      [4, 4],
      run,
      ({ status, estimate }) => status === "running" && estimate.stderr > 0.1,
    );
  });

  it("keep the weight of true repeats that read the same", () => {
    const passes = { P: 19, Q: 1, R: 10 };
    const parameters = [{ name: "recipe", choices: Object.keys(passes), start: "Q" }];
    const rows = Object.entries(passes).flatMap(([recipe, n]) =>
      range(20).map((i) => ({ x: { recipe }, value: Number((7 * i + 5) % 20 < n) })),
    );
    const { report, summary } = begin(specOf({ parameters })).import(rows);
    expect(report.best).toMatchObject({ value: expect.closeTo(0.95), readings: 20 });
    expect([summary.estimate.x.recipe, summary.verdict.code]).toEqual(["P", "better"]);
  });

  it("of a day that read higher end no session, and win no exact rig's estimate or best", () => {
    const campaign = begin(specOf({ noise: 0, stopWhen: { value: 12 }, budget: 20 }), hill);
    campaign.import(rowsOf(12, (x) => hill(x) + 5));
    expect(campaign.summary.status).toBe("running");
    const { report, used } = campaign.run();
    expect([used, report.value]).toEqual([20, expect.closeTo(10, 1)]);
    expect(hill(report.best.x)).toBeGreaterThan(9.9);
  });
});

it("never calls a reading exact that came with an error bar", () => {
  const read = (x, used) => (used === 9 ? { value: 14, stderr: 5 } : hill(x));
  const { report, used } = begin(specOf({ stopWhen: { value: 12 }, budget: 16 }), read).run();
  expect([used, report.value]).toEqual([16, expect.closeTo(10, 1)]);
  expect(report.best).toMatchObject({ value: 14, stderr: 5 });
});
