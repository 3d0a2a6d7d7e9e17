import { describe, expect, test } from "vitest";
import {
  bowl,
  expectProblem,
  gap,
  guarded,
  ids,
  METHOD_NAMES,
  noisy,
  OPTIMUM,
  specFor,
  START,
} from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const FAILED = { failed: true };
const miss = ({ estimate }) => gap(estimate.vector, OPTIMUM);

describe.each(METHOD_NAMES)("%s", (method) => {
  const budget = method === "auto" ? 30 : 160;

  test("failed readings are stored and use budget, but are never numbers", async () => {
    const session = await server.create(specFor(method, { budget }));
    const last = await session.run((x, { id }) => (id % 10 === 0 ? FAILED : bowl(x) + 1000));
    const failed = (await session.measurements()).filter(({ state }) => state === "failed");
    expect(failed.map(({ value }) => value)).toEqual(Array(budget / 10).fill(null));
    expect(last).toMatchObject({ status: "done", used: budget });
    expect(miss(last)).toBeLessThan(gap(START, OPTIMUM) / 3);
  });

  test("a region that keeps failing is avoided", async () => {
    const session = await server.create(specFor(method, { budget }));
    const last = await session.run((x) => (x[0] > 5 ? FAILED : bowl(x)));
    const later = (await session.measurements()).slice(budget / 2);
    expect(last.status).toBe("done");
    expect(later.filter(({ state }) => state === "failed").length).toBeLessThan(later.length / 3);
    expect(miss(last)).toBeLessThan(gap(START, OPTIMUM) / 2);
  });

  test("many failures in a row pause it with a reason, and a resume goes on", async () => {
    const session = await server.create(specFor(method, { budget: 100 }));
    const paused = await session.run(() => FAILED);
    expect(paused).toMatchObject({ status: "paused", points: [], estimate: { vector: START } });
    expect(paused.reason).toMatch(/in a row failed/);
    await session.do("resume");
    expect((await session.run(() => FAILED, { rounds: 1 })).status).toBe("running");
  });

  test("settings applied outside the rules are stored, and later points keep them", async () => {
    const spec = specFor(method, { budget: 24 });
    const session = await server.create(spec);
    const stray = { a: 11.1, b: 9 };
    await session.run(
      guarded(spec, (x, { id }) =>
        id % 5 === 0 ? { value: bowl([11.1, 9, x[2]]), applied: stray } : bowl(x),
      ),
    );
    expect((await session.measurements())[4]).toMatchObject({ x: stray, applied: stray });
  });

  test.each([0, 30])("a bogus 0.0, noticed %i rounds later, is retracted", async (delay) => {
    const session = await server.create(specFor(method));
    const read = noisy((x) => bowl(x) + 200, 0.05);
    const before = await session.run(read, { rounds: 12 });
    const [bogus] = ids(before);
    await session.run((x, { id }) => (id === bogus ? 0 : read(x)), { rounds: 1 + delay });
    const { used } = await session.read();
    const after = await session.do(`measurements/${bogus}/retract`);
    expect(after).toMatchObject({ status: "running", used });
    expect(miss(after)).toBeLessThan(miss(before) + 0.5);
    expect((await session.measurements())[bogus - 1]).toMatchObject({
      value: 0,
      state: "retracted",
    });
    expect(await session.do(`measurements/${bogus}/retract`)).toEqual(after);
  });

  test("a retraction keeps what was learnt after a change of bounds", async () => {
    const session = await server.create(specFor(method));
    await session.run(bowl, { rounds: 4 });
    await session.do("changes", { parameters: [{ name: "c", max: 2.5 }] });
    const before = await session.run(bowl, { rounds: 15 });
    await session.run(() => 1e4, { rounds: 1 });
    let after;
    for (const id of ids(before)) after = await session.do(`measurements/${id}/retract`);
    expect(miss(after)).toBeLessThan(miss(before) + 0.3);
  });
});

test("the gradient is worked out from the settings that were applied", async () => {
  const parameters = [{ name: "x", start: 1.2 }];
  const session = await server.create({ parameters, method: { name: "spsa", a: 1, c: 0.0345 } });
  await session.run(
    ([x]) => {
      const set = Number(x.toFixed(2));
      return { value: 3 * set, applied: { x: set } };
    },
    { rounds: 1 },
  );
  const stored = (await session.measurements()).find(({ x }) => x.x > 1.2);
  expect(stored).toMatchObject({ vector: [1.23], asked: { x: expect.closeTo(1.2345, 9) } });
  expect((await session.read("iterations")).iterations[0].gradient[0]).toBeCloseTo(3, 9);
});

test("a setting of 0 applied on a log scale is stored, and does no harm", async () => {
  const spec = { parameters: [{ name: "x", min: 0.01, max: 100, scale: "log" }], budget: 30 };
  const session = await server.create(spec);
  const read = ([x], { id }) => (id === 3 ? { value: 1, applied: { x: 0 } } : Math.log(x / 5) ** 2);
  const { status, estimate } = await session.run(guarded(spec, read));
  expect([status, estimate.x.x]).toEqual(["done", expect.closeTo(5, -0.3)]);
});

test("failures that are retracted no longer keep auto's answer away", async () => {
  const parameters = [{ name: "x", min: 0, max: 1, start: 0.2 }];
  const session = await server.create({ parameters, budget: 30, seed: 1 });
  const before = await session.run(([x]) => (x > 0.6 ? FAILED : (x - 0.8) ** 2));
  expect(before.estimate.x.x).toBeLessThan(0.65);
  for (const { point, state } of await session.measurements()) {
    if (state === "failed") await session.do(`measurements/${point}/retract`);
  }
  await session.do("changes", { budget: 36 });
  const after = await session.run(([x]) => (x - 0.8) ** 2);
  expect(after.estimate.x.x).toBeGreaterThan(0.7);
});

test("only a stored reading can be retracted", async () => {
  const session = await server.create(specFor("spsa"));
  await session.ask();
  expectProblem(await session.post("measurements/1/retract"), 404, "point 1");
  expectProblem(await session.post("measurements/one/retract"), 422, "point");
});
