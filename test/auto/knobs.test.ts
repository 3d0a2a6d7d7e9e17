import { describe, expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range } from "../../src/maths/vector.js";
import { MIXED_PLANTS } from "../../src/plants/catalogue.js";
import { regret } from "../../src/plants/plant.js";
import { begin, below, bowl, expectRate, knobs, noisy, tune } from "./support.js";

const choice = (name, count) => ({ name, choices: range(count).map((k) => `${name}${k}`) });
const distinct = (settings) => new Set(settings.map(({ x }) => x.join())).size;

describe("choices", () => {
  it.each(Object.keys(MIXED_PLANTS))("are found in batches, on the plant %s", (name) => {
    const run = (seed) => regret(MIXED_PLANTS[name], tune(MIXED_PLANTS[name], seed).report.x);
    expectRate([3, 4], run, below(0.15));
  });

  it("have no order, so the best is found wherever it stands in the list", () => {
    const run = (seed) => {
      const effects = new Random(seed, 7).shuffled(range(7));
      const read = noisy(([k, t]) => effects[k] + 8 * (t - 0.6) ** 2, 0.05, seed);
      const spec = { parameters: [choice("s", 7), ...knobs(1)], budget: 26, seed };
      return effects[begin(spec, read).run().report.x[0]];
    };
    expectRate([8, 10], run, below(1));
  });

  it("with descriptors inform each other, so the best of forty needs few readings", () => {
    const run = (seed) => {
      const sizes = new Random(seed, 7).shuffled(range(40));
      const ligand = choice("L", 40);
      const descriptors = Object.fromEntries(ligand.choices.map((name, k) => [name, [sizes[k]]]));
      const spec = { parameters: [{ ...ligand, descriptors }], budget: 12, noise: 0, seed };
      const [k] = begin(spec, ([each]) => (sizes[each] - 27) ** 2).run().report.x;
      return Math.abs(sizes[k] - 27);
    };
    expectRate([8, 10], run, below(1));
  });

  it("on a finite set with clean readings are each read once, and then the session ends", () => {
    const parameters = [choice("s", 3), { name: "R", values: [1, 2.2, 4.7, 10] }];
    for (const seed of range(4)) {
      const spec = { parameters, noise: 0, batch: 5, budget: 50, seed };
      const { outcomes, summary } = begin(spec, ([k, r]) => (k - 1) ** 2 + Math.abs(r - 4)).run();
      expect([outcomes.length, distinct(outcomes)]).toEqual([12, 12]);
      expect(summary).toMatchObject({ status: "done", estimate: { x: { s: "s1", R: 4.7 } } });
    }
  });
});

it("a periodic knob's best value is found across the seam", () => {
  const run = (seed) => {
    const parameters = [{ name: "angle", min: 0, max: 360, start: 300, periodic: true }];
    const truth = ([angle]) => 1 - Math.cos(((angle - 10) * Math.PI) / 180);
    return truth(begin({ parameters, budget: 20, seed }, noisy(truth, 0.005, seed)).run().report.x);
  };
  expectRate([7, 8], run, below(0.01));
});

it("the estimate follows the context", () => {
  const run = (seed) => {
    const parameters = [...knobs(1), { name: "room", min: 0, max: 1, context: true }];
    const read = noisy(([x, room]) => (x - 0.2 - 0.6 * room) ** 2, 0.002, seed);
    const [campaign, random] = [begin({ parameters, seed }, read), new Random(seed)];
    for (let round = 0; round < 18; round++) {
      campaign.ask(undefined, { context: { room: random.uniform() } });
      campaign.tell();
    }
    return [0.2, 0.8].map((room) => {
      campaign.ask(undefined, { context: { room } });
      return Math.abs(campaign.report.x[0] - 0.2 - 0.6 * room);
    });
  };
  expectRate([5, 6], run, (misses) => misses.every(below(0.08)));
});

it("a plate has one value of a shared knob, and no two wells alike", () => {
  const parameters = knobs(3).with(0, { name: "oven", min: 0, max: 1, perBatch: true });
  const campaign = begin({ parameters, batch: 24, budget: 72 }, bowl([0.7, 0.5, 0.4], 0.01, 0));
  const ovens = [];
  campaign.run(Infinity, ({ probes }) => {
    expect(distinct(probes)).toBe(24);
    ovens.push(...new Set(probes.map(({ x }) => x[0])));
  });
  expect([ovens.length, new Set(ovens).size]).toEqual([3, 3]);
});

it("readings with wide error bars count for less", () => {
  const run = (seed) => {
    const rowsAbout = (best, stderr) => {
      const read = bowl([best], stderr, seed);
      return range(15).map((k) => ({ x: [k / 14], value: read([k / 14]), stderr }));
    };
    const rows = [...rowsAbout(0.7, 0.002), ...rowsAbout(0.3, 0.5)];
    const { report } = begin({ parameters: knobs(1), seed }, () => 0).import(rows);
    return Math.abs(report.x[0] - 0.7);
  };
  expectRate([9, 10], run, below(0.05));
});

it("a large batch is full, keeps the rules and repeats nothing", () => {
  const spec = { parameters: knobs(3), constraints: ["x0 + x1 <= 1"], budget: 200 };
  const run = begin(spec, bowl([0.6, 0.6, 0.6], 0.01, 1)).run(8);
  const points = run.ask(undefined, { count: 160 }).map(({ x }) => x);
  const onAnother = run.ask("other", { count: 8 }).map(({ x }) => x);
  expect(new Set([...points, ...onAnother].map(String)).size).toBe(168);
  expect(Math.max(...points.map(([a, b]) => a + b))).toBeLessThanOrEqual(1);
});
