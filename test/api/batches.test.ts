import { describe, expect, test } from "vitest";
import { bowl, expectProblem, ids, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

const readingsOf = (points, read = bowl) =>
  points.map(({ id, vector }) => ({ point: id, value: read(vector) }));

describe.each(["auto", "spsa"])("%s", (method) => {
  test("a batch is told in any order, over restarts, and the last is cut to the budget", async () => {
    const session = await server.create(specFor(method, { batch: 6, budget: 10 }));
    const { points } = await session.ask();
    expect(points).toHaveLength(6);
    const turn = await session.tell({ measurements: readingsOf([points[4], points[1]]) });
    expect(turn.points).toEqual([0, 2, 3, 5].map((i) => points[i]));
    await server.restart();
    const next = await session.tell({ measurements: readingsOf(turn.points.toReversed()) });
    expect([next.used, next.points.length]).toEqual([6, 4]);
    expect((await session.run(bowl)).used).toBe(10);
  });

  test("`count` tops the waiting points up, from the body or the address", async () => {
    const session = await server.create(specFor(method));
    const first = await session.do("ask?count=4");
    const more = await session.do("ask", { count: 8 });
    expect(more.points).toHaveLength(8);
    expect(more.points.slice(0, 4)).toEqual(first.points);
    for (const count of [8, 2]) expect(await session.do("ask", { count })).toEqual(more);
  });

  test("a change of batch holds from the next lot, or at once if it has grown", async () => {
    const session = await server.create(specFor(method, { batch: 2 }));
    await session.ask();
    await session.do("changes", { batch: 6 });
    expect((await session.ask()).points).toHaveLength(6);
    await session.do("changes", { batch: 4 });
    expect((await session.run(bowl, { rounds: 1 })).points).toHaveLength(4);
  });
});

test("the readings of a batch count before it is whole", async () => {
  const session = await server.create(specFor("auto", { batch: 12 }));
  const [, ...told] = readingsOf((await session.ask()).points);
  await session.tell({ measurements: told });
  expect((await session.read()).best.value).toBe(Math.min(...told.map(({ value }) => value)));
  expect((await session.read("analysis")).crossValidation).toHaveLength(11);
});

test("a rule or a budget that bars part of a batch leaves the rest waiting", async () => {
  const session = await server.create(specFor("auto", { batch: 10 }));
  const { points } = await session.ask();
  const kept = points.filter(({ x }) => x.a <= 2);
  expect(kept.length).toBeLessThan(10);
  const changed = await session.do("changes", { parameters: [{ name: "a", max: 2 }] });
  expect(changed.rigs[0].points).toEqual(kept);
  expect((await session.do("changes", { budget: 2 })).rigs[0].points).toEqual(kept.slice(0, 2));
});

test("a `perBatch` knob has one value in each batch, top-ups included", async () => {
  const spec = specFor("auto", { batch: 4 });
  spec.parameters[2].perBatch = true;
  const session = await server.create(spec);
  const levels = [];
  for (let batch = 0; batch < 4; batch++) {
    await session.ask();
    const { points } = await session.do("ask", { count: 6 });
    expect(points.map(({ x }) => x.c)).toEqual(Array(6).fill(points[0].x.c));
    levels.push(points[0].x.c);
    await session.tell({ measurements: readingsOf(points) });
  }
  expect(new Set(levels).size).toBeGreaterThan(1);
});

test("a rig that sets a `perBatch` knob amiss does not split its batch", async () => {
  const spec = specFor("auto", { batch: 4 });
  Object.assign(spec.parameters[2], { perBatch: true, maxMove: 1 });
  const session = await server.create(spec);
  const [{ id, x }] = (await session.ask()).points;
  const { points } = await session.tell({ point: id, value: 1, applied: { c: x.c + 1.2 } });
  expect(new Set(points.map((point) => point.x.c)).size).toBe(1);
});

describe("context", () => {
  const parameters = [
    { name: "x", min: 0, max: 1, start: 0.5 },
    { name: "room", min: 0, max: 1, context: true },
  ];

  test("points and the estimate follow the latest, and a new one replaces the points", async () => {
    const session = await server.create({ parameters });
    for (let round = 0; round < 14; round++) {
      const room = (round % 5) / 4;
      const { points, estimate } = await session.do("ask", { context: { room } });
      for (const { x } of [...points, estimate]) expect(x.room).toBe(room);
      const measurements = readingsOf(points, ([x]) => (x - 0.2 - 0.6 * room) ** 2);
      await session.tell({ measurements });
    }
    const cold = await session.do("ask", { context: { room: 0 } });
    expect(await session.do("ask", { context: { room: 0 } })).toEqual(cold);
    const warm = await session.do("ask", { context: { room: 1 } });
    expect(ids(warm).filter((id) => ids(cold).includes(id))).toEqual([]);
    expect([cold.estimate.x.x, warm.estimate.x.x]).toEqual(
      [0.2, 0.8].map((x) => expect.closeTo(x, 1)),
    );
  });

  test("a tell's own is stored with its reading, and is the latest", async () => {
    const session = await server.create({ parameters });
    await session.do("ask", { context: { room: 0.1 } });
    const turn = await session.tell({ point: 1, value: 1, context: { room: 0.3 } });
    expect(turn.estimate.x.room).toBe(0.3);
    expect((await session.measurements())[0].x.room).toBe(0.3);
  });

  test("a knob that is set is no context", async () => {
    const session = await server.create({ parameters });
    expectProblem(await session.post("ask", { context: { x: 1 } }), 422, "is set, not observed");
    expectProblem(await session.post("ask", { context: { rom: 1 } }), 422, 'Did you mean "room"');
  });
});

describe("a plan that grows", () => {
  const YIELDS = { THF: 10, DMF: 30, water: 20, toluene: 90 };
  const read = (_, { x }) => YIELDS[x.solvent] + x.equivalents;
  const parameters = [
    { name: "solvent", choices: ["THF", "DMF", "water"] },
    { name: "equivalents", values: [1, 2] },
  ];

  test("a finite set ends with nothing measured twice, and a new choice reopens it", async () => {
    const session = await server.create({ parameters, goal: "maximize", noise: 0, batch: 4 });
    const ended = await session.run(read, { rounds: 10 });
    expect(ended).toMatchObject({
      status: "done",
      used: 6,
      reason: expect.stringMatching(/Every/),
    });
    await session.do("changes", { parameters: [{ name: "solvent", choices: ["toluene"] }] });
    const { used, estimate } = await session.run(read, { rounds: 10 });
    expect([used, estimate.x, estimate.vector]).toEqual([
      8,
      { solvent: "toluene", equivalents: 2 },
      [3, 2],
    ]);
  });

  test("a new knob has its old value in every earlier reading and waiting point", async () => {
    const session = await server.create(specFor("auto"));
    const before = await session.run(bowl, { rounds: 10 });
    const change = { parameters: [{ name: "d", min: 0, max: 10, was: 1 }] };
    const { estimate, rigs } = await session.do("changes", change);
    expect(rigs[0].points.map(({ vector }) => vector)).toEqual(
      before.points.map(({ vector }) => [...vector, 1]),
    );
    expect(bowl(estimate.vector.slice(0, 3))).toBeLessThan(bowl(before.estimate.vector) + 1);
    expect((await session.measurements()).map(({ x }) => x.d)).toEqual(Array(20).fill(1));
    await session.do("changes", change);
    await server.restart();
    const turn = await session.run(([a, b, c, d]) => bowl([a, b, c]) + (d - 4) ** 2 - 9, {
      rounds: 10,
    });
    expect(Math.abs(turn.estimate.x.d - 4)).toBeLessThan(1.5);
  });

  test.each([
    [{ name: "solvent", choices: ["DMF", "THF"] }, /can only be added/],
    [{ name: "solvnt", choices: ["x"] }, /Did you mean "solvent".*"was"/],
    [{ name: "base", choices: ["KOH"], was: "KHO" }, /no choice.*"KOH"/],
    [{ name: "equivalents", choices: ["x"] }, /cannot change its kind/],
  ])("%j is refused", async (parameter, detail) => {
    const session = await server.create({ parameters });
    expectProblem(await session.post("changes", { parameters: [parameter] }), 422, detail);
    expect((await session.read()).version).toBe(1);
  });
});
