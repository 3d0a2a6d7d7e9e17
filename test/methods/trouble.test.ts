import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { distance, median, range, sum } from "../../src/maths/vector.js";
import { Campaign, campaign } from "../support/campaign.js";
import {
  BLEND,
  blendLoss,
  bowl,
  knobs,
  noisy,
  overSeeds,
  PAPER_METHODS,
  throughJson,
} from "./rigs.js";

const CUBE = knobs([2, 2, 2], { min: 0, max: 10 });
const loss = bowl([7, 7, 7]);
const GIVEN = { name: "spsa", a: 0.2, c: 0.7 };

describe.each(PAPER_METHODS)("%s", (name) => {
  const specOf = (more) => ({ ...BLEND, method: { name }, ...more });

  test.each([
    ["the first reading", 1, 0],
    ["a calibration reading", 3, 15],
    ["a later reading", 60, 0],
    ["a later reading", 60, 30],
  ])("recovers when %s (point %i) is retracted %i rounds on", (_, point, delay) => {
    const changes = overSeeds(2, (seed) => {
      const read = noisy((x) => 1000 + blendLoss(x), 0.2, seed);
      const run = new Campaign(specOf({ seed, budget: 400 }), (x, used) =>
        used + 1 === point ? 0 : read(x),
      );
      let before;
      while (run.used < point) {
        before = blendLoss(run.report.x);
        run.run(1);
      }
      const change = blendLoss(run.run(delay).retract(point).report.x) - before;
      expect(blendLoss(run.run(40).report.x)).toBeLessThan(3);
      return change;
    });
    expect(Math.max(...changes)).toBeLessThan(0.5);
  });

  test("keeps out of a failing region that holds the optimum", () => {
    const read = noisy(blendLoss, 0.2);
    const run = new Campaign(
      specOf({ budget: 240 }),
      (x) => (x[3] > 6.5 ? null : read(x)),
      throughJson,
    ).run();
    expect(run.outcomes.slice(120).filter(({ failed }) => failed).length).toBeLessThan(10);
    expect(run.report.x[3]).toBeLessThanOrEqual(6.5);
    expect(blendLoss(run.report.x)).toBeLessThan(12);
  });

  test("learns from four rigs that read differently and finish out of order", () => {
    const [rigs, random, read] = [["A", "B", "C", "D"], new Random(1), noisy(blendLoss, 0.2)];
    const run = new Campaign(
      specOf({ budget: 300 }),
      (x, _, rig) => read(x) + 50 * rigs.indexOf(rig),
    );
    rigs.forEach((rig) => run.ask(rig));
    while (run.held.size > 0) {
      const rig = random.pick([...run.held.keys()]);
      run.tell(rig);
      run.ask(rig);
    }
    expect(blendLoss(run.report.x)).toBeLessThan(3);
  });

  test("travels under maxMove, and spends few readings on the way", () => {
    const parameters = BLEND.parameters.map((parameter) => ({ ...parameter, maxMove: 1 }));
    const run = campaign(specOf({ parameters, budget: 300 }), noisy(blendLoss, 0.1));
    expect(blendLoss(run.report.x)).toBeLessThan(3);
    expect(sum(run.lessons.map(({ lesson }) => lesson.readings.length))).toBeGreaterThan(240);
  });
});

describe("failed readings", () => {
  const runWith = (fails, method = { name: "spsa" }, seed = 0) => {
    const read = noisy(loss, 0.2, seed);
    const spec = { parameters: CUBE, budget: 240, seed, method };
    return campaign(spec, (x, used) => (fails(x, used) ? null : read(x)));
  };

  test("a pair that lost a reading moves nothing", () => {
    const run = new Campaign({ parameters: CUBE, method: GIVEN }, (x, used) =>
      used ? null : loss(x),
    );
    const { state } = run;
    expect(run.run(1).state).toEqual(state);
  });

  test.each([{ name: "spsa" }, GIVEN])("a slanted edge is learnt and followed by %j", (method) => {
    const runs = overSeeds(3, (seed) => runWith((x) => sum(x) > 18, method, seed));
    expect(median(runs.map(({ failures }) => failures))).toBeLessThan(20);
    expect(median(runs.map(({ report }) => loss(report.x)))).toBeLessThan(3 + 1.5);
  });

  test.each([
    ["at random", (_, used) => new Random(used).uniform() < 0.2],
    ["in an outage on the way", (_, used) => used > 8 && used < 17],
    ["all round the start", (x) => x[0] < 3.3],
  ])("failures %s do not bar the way", (_, fails) => {
    expect(loss(runWith(fails).report.x)).toBeLessThan(0.2);
  });
});

describe("what the rig applied", () => {
  const firstStep = (apply) => {
    const read = ([asked]) => ({ value: 3 * apply(asked), applied: [apply(asked)] });
    const run = new Campaign({ parameters: [CUBE[0]], method: GIVEN }, read);
    run.ask();
    return run.tell().step;
  };

  test("gives the slope", () => {
    expect(firstStep(Math.round).gradient[0]).toBeCloseTo(3, 12);
  });

  test("is set aside if the rig hardly moved, or stood far away", () => {
    expect(firstStep((asked) => 2 + asked / 100)).toBeUndefined();
    expect(firstStep((asked) => asked + 6)).toBeUndefined();
  });

  test("a knob that is stuck does not stop the others", () => {
    const read = (x) => ({ value: loss(x.with(0, 9)), applied: x.with(0, 9) });
    const { x } = campaign(
      { parameters: CUBE, budget: 120, method: { name: "spsa" } },
      read,
    ).report;
    expect(distance(x.slice(1), [7, 7])).toBeLessThan(0.1);
  });
});

test("with its gains given, a bogus reading throws spsa far, and retracting it undoes that", () => {
  const read = noisy((x) => 100 + loss(x), 0.2);
  const run = new Campaign({ parameters: CUBE, method: GIVEN }, (x, used) =>
    used === 80 ? 0 : read(x),
  );
  const before = run.run(40).report.x;
  expect(loss(run.run(1).report.x)).toBeGreaterThan(2);
  expect(distance(run.run(5).retract(81).report.x, before)).toBe(0);
});

test("a replay keeps what was learnt under earlier bounds", () => {
  const run = new Campaign({ parameters: CUBE, method: { name: "spsa" } }, noisy(loss, 0.1)).run(
    30,
  );
  run.change({ parameters: CUBE.map((parameter) => ({ ...parameter, max: 5 })) });
  const { x } = run.run(10).report;
  expect(run.run(1).retract(run.used).report.x).toEqual(x);
  expect(distance(x, range(3).fill(5))).toBeLessThan(0.1);
});

test("with maxMove, the nearer end of a pair comes first, and wider pairs still fit", () => {
  const parameters = [{ ...CUBE[0], maxMove: 0.5 }];
  const run = new Campaign({ parameters, method: { ...GIVEN, a: 1e-3, order: 6 } }, bowl([7])).run(
    1,
  );
  for (let round = 0; round < 8; round++) {
    const [position] = run.positions.get("default");
    const settings = run.ask().map(({ x }) => x[0]);
    expect(Math.abs(settings[0] - position)).toBeLessThanOrEqual(Math.abs(settings[1] - position));
    expect(Math.max(...settings) - Math.min(...settings)).toBeLessThanOrEqual(0.5);
    run.tell();
  }
});
