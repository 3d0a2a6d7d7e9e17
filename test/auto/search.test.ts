import { expect, it } from "vitest";
import { Random } from "../../src/maths/random.js";
import { mean, range } from "../../src/maths/vector.js";
import { begin, below, bowl, expectRate, knobs, noisy, squaredDistance } from "./support.js";

const BEST = [0.7, 0.55];
const NOISE = 0.003;
const specFor = (seed, more = {}) => ({ parameters: knobs(2), budget: 32, seed, ...more });
const missOf = ({ report }, target = BEST) => squaredDistance(report.x, target) / 0.3725;

it.each([
  [1e-9, 0],
  [1e6, 1e12],
])("does as well with readings scaled by %d and offset by %d", (scale, offset) => {
  const run = (seed) => {
    const read = bowl(BEST, NOISE, seed);
    return missOf(begin(specFor(seed), (x) => scale * read(x) + offset).run());
  };
  expectRate([5, 5], run, below(0.01));
});

it("pins down a noise-free optimum", () => {
  const run = (seed) => missOf(begin(specFor(seed), bowl(BEST, 0, seed)).run());
  expectRate([5, 5], run, below(1e-5));
});

it("follows a steep, slanted valley on clean readings", () => {
  const valley = ([a, b]) => 1e4 * (a - b - 0.15) ** 2 + (a + b - 1.25) ** 2;
  const run = (seed) => valley(begin(specFor(seed, { budget: 50 }), valley).run().report.x);
  expectRate([5, 6], run, below(0.01));
});

it("stays at the start while the readings never change", () => {
  expect(begin(specFor(0), () => 7).run().report).toMatchObject({ x: [0.2, 0.2], value: 7 });
});

it("sets six switches", () => {
  const best = [1, 0, 1, 1, 0, 1];
  const run = (seed) => {
    const spec = specFor(seed, { parameters: knobs(6, { step: 1, start: 0 }) });
    return squaredDistance(begin(spec, bowl(best, 0.01, seed)).run().report.x, best);
  };
  expectRate([5, 5], run, below(0.5));
});

it("allows for a rig that reads higher than another", () => {
  const run = (seed) => {
    const read = bowl(BEST, NOISE, seed);
    const campaign = begin(specFor(seed), (x, _used, rig) => read(x) + (rig === "B" ? 2 : 0));
    for (let rigs; (rigs = ["A", "B"].filter((rig) => campaign.ask(rig))).length > 0;) {
      for (const rig of rigs) campaign.tell(rig);
    }
    return missOf(campaign);
  };
  expectRate([5, 6], run, below(0.02));
});

it("keeps a soft limit, and stays near it", () => {
  const run = (seed) => {
    const [read, load] = [bowl(BEST, NOISE, seed), noisy(mean, 0.002, 100 + seed)];
    const spec = specFor(seed, { outputs: ["load"], softConstraints: ["load <= 0.5"] });
    const campaign = begin(spec, (x) => ({ value: read(x), outputs: { load: load(x) } })).run();
    return { load: mean(campaign.report.x), miss: missOf(campaign, [0.575, 0.425]) };
  };
  expectRate([7, 8], run, ({ load, miss }) => load <= 0.5 && miss < 0.02);
});

it("travels under maxMove", () => {
  const run = (seed) => {
    const spec = specFor(seed, { parameters: knobs(2, { maxMove: 0.08 }), budget: 40 });
    return missOf(begin(spec, bowl(BEST, NOISE, seed)).run());
  };
  expectRate([5, 6], run, below(0.02));
});

it("keeps out of a region that fails, and answers from its rim", () => {
  const run = (seed) => {
    const read = bowl(BEST, NOISE, seed);
    const spec = specFor(seed, { budget: 40 });
    const campaign = begin(spec, (x) => (mean(x) > 0.55 ? null : read(x))).run();
    return { failures: campaign.failures, edge: mean(campaign.report.x), miss: missOf(campaign) };
  };
  expectRate([6, 8], run, ({ failures, edge, miss }) => failures < 14 && edge < 0.56 && miss < 0.2);
});

it("keeps what it learnt when a knob is frozen", () => {
  const run = (seed) => {
    const campaign = begin(specFor(seed), bowl(BEST, NOISE, seed)).run();
    campaign.change({ parameters: knobs(2).with(0, { name: "x0", min: 0.6, max: 0.6 }) });
    return missOf(campaign, [0.6, 0.55]);
  };
  expectRate([5, 6], run, below(0.02));
});

it("moves to what imported readings show, before any of its own", () => {
  const run = (seed) => {
    const [read, random] = [bowl(BEST, NOISE, seed), new Random(seed)];
    const settings = range(300).map(() => [random.uniform(), random.uniform()]);
    return missOf(begin(specFor(seed), read).import(settings.map((x) => ({ x, value: read(x) }))));
  };
  expectRate([3, 3], run, below(0.01));
});

it("has a state that stops growing", () => {
  const campaign = begin({ parameters: knobs(2) }, bowl(BEST, 0.05, 0));
  const [early, late] = [80, 30].map((rounds) => JSON.stringify(campaign.run(rounds).state).length);
  expect(late / early).toBeLessThan(1.15);
});

it("changes its strategy when a change frees or holds knobs", () => {
  const held = knobs(50).map((knob, i) => (i < 2 ? knob : { ...knob, min: 0.2, max: 0.2 }));
  const campaign = begin({ parameters: knobs(50) }, (x) => squaredDistance(x.slice(0, 2), BEST));
  expect(campaign.run(3).state.strategy).toBe("sweep");
  expect(campaign.change({ parameters: held }).run(10).state.strategy).toBe("model");
  expect(squaredDistance(campaign.report.x.slice(0, 2), BEST)).toBeLessThan(0.01);
});
