import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { predict } from "../../src/methods/auto/answers.js";
import { begin, expectRate, knobs } from "./support.js";

const OVERLOAD = 9.9e37;
const specOf = (seed, more) => ({
  ...{ goal: "maximize", parameters: knobs(1), outputs: ["heat"], seed },
  ...{ safeConstraints: ["heat <= 1"], ...more },
});

/** The reading rises with the knob, and `heatAt` gives the output. */
function slope(seed, heatAt, noise = 0.005) {
  const random = new Random(seed, 7);
  return ([x], _used, rig) => ({
    value: x + noise * random.normal(),
    outputs: { heat: heatAt(x, rig) + 0.005 * random.normal() },
  });
}

describe("a rig that runs hotter than the first", () => {
  const heatAt = (x, rig) => 1.5 * x + (rig === "west" ? 0.3 : 0);

  it("joins at the start, and is kept safe by its own margin", () => {
    const run = (seed) => {
      const campaign = begin(specOf(seed), slope(seed, heatAt)).run(10);
      const pointsOf = (rig) => campaign.ask(rig) && campaign.tell(rig).probes.map(({ x }) => x[0]);
      const west = range(5).flatMap(() => (pointsOf(undefined), pointsOf("west")));
      return { west, end: campaign.report.x[0], gap: campaign.report.findings.safe[0].gap };
    };
    expectRate(
      [3, 3],
      run,
      ({ west, end, gap }) =>
        west[0] === 0.2 &&
        west.every((x) => heatAt(x, "west") <= 1) &&
        end > 0.4 &&
        Math.abs(heatAt(end, "west") - 1 - gap) < 0.02,
    );
  });
});

describe("a rig that joins", () => {
  const begun = (heatAt, more) => begin(specOf(0, more), slope(0, heatAt)).run(10);
  const pointsOf = (campaign, rig, count) => campaign.ask(rig, { count })?.map(({ x }) => x[0]);

  it("gets one point, however often it asks, and one that the rules still allow", () => {
    const campaign = begun((x) => 1.5 * x).change({ parameters: [{ name: "x0", min: 0.3 }] });
    const first = pointsOf(campaign, "west", 4);
    expect([first.length, first[0] >= 0.3]).toEqual([1, true]);
    expect(pointsOf(campaign, "west", 4)).toEqual(first);
  });

  it("and shrinks the safe set leaves the first rig a way back", () => {
    const heatAt = (x, rig) => 1.5 * x + (rig === "west" ? 0.5 : 0);
    const campaign = begun(heatAt, { parameters: knobs(1, { maxMove: 0.05 }) }).run(4);
    expect(campaign.outcomes.at(-1).x[0]).toBeGreaterThan(0.5);
    for (let round = 0; round < 3 && campaign.ask("west"); round++) campaign.tell("west");
    expect(campaign.run(12).outcomes.at(-1).x[0]).toBeLessThan(0.34);
  });

  it("and is safe nowhere is named", () => {
    const campaign = begun((x, rig) => (rig === "west" ? 3 : x));
    while (campaign.ask("west")) campaign.tell("west");
    expect(campaign.summary.reason).toMatch(/Rig "west" broke.*retract its readings/);
  });

  it("after an import reads the start first", () => {
    const campaign = begin(specOf(0, { parameters: knobs(1, { maxMove: 0.05 }) }));
    campaign.import([0.5, 0.55, 0.6].map((x) => ({ x: [x], value: x, outputs: { heat: x } })));
    expect(pointsOf(campaign)).toEqual([0.2]);
  });
});

describe("an output that is missing", () => {
  it("hides no breach of another limit", () => {
    const limits = { outputs: ["heat", "load"], safeConstraints: ["heat <= 1", "load <= 1"] };
    const read = () => ({ value: 1, outputs: { heat: 5, load: null } });
    const { summary } = begin(specOf(0, limits), read).run(5);
    expect(summary).toMatchObject({ status: "paused", pausedBy: "limit", used: 2 });
  });

  const runLate = (heatAt) => {
    const read = slope(0, heatAt);
    const campaign = begin(specOf(0), (x) => ({ ...read(x), outputs: { heat: null } }));
    for (let filled = 0; campaign.used < 20 && campaign.ask();) {
      for (campaign.tell(); filled < campaign.used - 3; filled++) {
        campaign.amend(filled + 1, { outputs: read(campaign.outcomes[filled].x).outputs });
      }
    }
    return campaign;
  };

  it("counts when it comes three readings late", () => {
    expect(runLate(() => 5).summary).toMatchObject({ pausedBy: "limit", used: 4 });
    expect(runLate((x) => x).report.x[0]).toBeGreaterThan(0.21);
  });

  it("makes no imported row the estimate or the best, however good its reading", () => {
    const campaign = begin(
      specOf(0),
      slope(0, (x) => 2 * x, 0),
    );
    const { report } = campaign.import([{ x: [0.95], value: 0.95 }]).run(6);
    expect(Math.max(report.x[0], report.best.x[0])).toBeLessThan(0.5);
  });
});

it.each([
  ["safe", {}],
  ["pause", { safeConstraints: [], pauseUnless: ["heat <= 1"] }],
  ["soft", { safeConstraints: [], softConstraints: ["heat <= 1"], stopWhen: { value: 0.9 } }],
])("gives no answer at which the output of a %s limit overloaded", (_kind, limit) => {
  const read = slope(0, (x) => (x > 0.4 ? OVERLOAD : x), 0);
  const campaign = begin(specOf(0, { ...limit, budget: 24 }), read);
  while (campaign.run().summary.status === "paused") campaign.resume();
  const { report, outcomes, used } = campaign;
  expect([used, outcomes.some(({ x }) => x[0] > 0.4)]).toEqual([24, true]);
  expect(Math.max(report.x[0], report.best.x[0])).toBeLessThanOrEqual(0.4);
});

it("pauses before any point in a context where no setting is safe", () => {
  const room = { name: "room", context: true, min: 0, max: 1, start: 0 };
  const read = ([x, warmth]) => ({ value: x, outputs: { heat: 0.3 + 0.5 * x + warmth } });
  const rows = range(20).map((k) => [0.2 * (k % 4), 0.25 * (k >> 2)]);
  const campaign = begin(specOf(0, { parameters: [...knobs(1), room] }), read);
  campaign.import(rows.map((x) => ({ x, ...read(x) }))).run(1);
  expect(campaign.ask(undefined, { context: { room: 1 } })).toBeUndefined();
  expect(campaign.summary).toMatchObject({ status: "paused", pausedBy: "limit" });
});

it("remembers breaches that a full model has merged away", () => {
  const random = new Random(3);
  const rows = range(240).map((i) => {
    const x = [random.uniform(), random.uniform()];
    const heat = i < 60 && i % 10 === 5 ? 5 : 0.3 + 0.01 * random.normal();
    return { x, value: x[0] + x[1] + 0.01 * random.normal(), outputs: { heat } };
  });
  const method = { name: "auto", settings: { capacity: 40 } };
  const campaign = begin(specOf(0, { parameters: knobs(2), method }));
  for (const lot of range(12)) campaign.import(rows.slice(20 * lot, 20 * lot + 20));
  const hot = rows.filter(({ outputs }) => outputs.heat > 1).map(({ x }) => x);
  const source = { state: campaign.state, estimate: campaign.report.x };
  const safe = predict(campaign.problem, source, hot).map((each) => each.safe);
  expect(safe).toEqual(hot.map(() => false));
});
