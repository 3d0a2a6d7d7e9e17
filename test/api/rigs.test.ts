import { describe, expect, test } from "vitest";
import {
  bowl,
  expectProblem,
  gap,
  ids,
  METHOD_NAMES,
  OPTIMUM,
  specFor,
} from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

describe.each(METHOD_NAMES)("%s", (method) => {
  const budget = method === "auto" ? 36 : 200;

  test("two rigs that read 50 apart find the optimum, and a dead one blocks neither", async () => {
    const session = await server.create(specFor(method, { budget }));
    const held = await session.ask("dead");
    const offsets = { A: 0, B: 50 };
    const work = (rig) => session.run((x) => bowl(x) + offsets[rig], { rig, rounds: 1 });
    for (let isRunning = true; isRunning;) {
      isRunning = [await work("A"), await work("B")].some(({ status }) => status === "running");
    }
    expect(await session.ask("A")).toMatchObject({ status: "waiting", points: [] });
    expect((await session.ask("dead")).points).toEqual(held.points);

    await server.http.delete(`${session.path}/rigs/dead`).expect(200);
    const last = await session.run(bowl, { rig: "A" });
    expect(last).toMatchObject({ status: "done", used: budget });
    expect(gap(last.estimate.vector, OPTIMUM)).toBeLessThan(1.5);
  });

  test("both halves of a pair go to one rig", async () => {
    const session = await server.create(specFor(method));
    // `auto` begins by reading the start twice, which is no pair.
    await session.run(bowl, { rounds: 1 });
    const turns = await Promise.all(["A", "B", "C"].map((rig) => session.ask(rig)));
    for (const { points } of turns) {
      const count = (role) => points.filter((point) => point.role === role).length;
      expect(count("plus")).toBe(count("minus"));
      expect(count("plus")).toBeGreaterThan(0);
    }
    expect(new Set(turns.flatMap(ids)).size).toBe(turns.flatMap(ids).length);
  });
});

test("a tell answers for the rig whose point it was, and refuses another's", async () => {
  const session = await server.create(specFor("spsa"));
  await session.ask("A");
  const [point, ...rest] = ids(await session.ask("B"));
  expectProblem(await session.post("tell", { point, value: 1, rig: "A" }), 409, '"B"');
  expect(ids(await session.tell({ point, value: 1 }))).toEqual(rest);
  expect(ids(await session.do("ask?rig=B"))).toEqual(rest);
  expect(await session.measurements()).toMatchObject([{ point, rig: "B" }]);
});

test("a rig given up for dead leaves the list, and may still tell its reading", async () => {
  const session = await server.create(specFor("spsa"));
  const release = (rig) => server.http.delete(`${session.path}/rigs/${encodeURIComponent(rig)}`);
  await session.ask("bench 1/2");
  expect((await release("bench 1/2")).body.rigs).toEqual([]);
  expect((await release("bench 1/2")).status).toBe(200);
  expectProblem(await release("bench 1"), 404, '"bench 1/2"');
  expect(await session.tell({ point: 1, value: 3 })).toMatchObject({ used: 0, status: "running" });
  expect(await session.measurements()).toMatchObject([{ value: 3, state: "imported" }]);
});

test.each([".", ".."])(
  "no rig is named %s, which an address would take for a step",
  async (rig) => {
    const session = await server.create(specFor("spsa"));
    expectProblem(await session.post("ask", { rig }), 422, "Choose another name");
  },
);

test("one rig's failures are counted apart from another's successes", async () => {
  const session = await server.create(specFor("spsa", { budget: 100 }));
  let turn;
  do {
    await session.run(bowl, { rounds: 1, rig: "good" });
    turn = await session.run(() => ({ failed: true }), { rounds: 1, rig: "bad" });
  } while (turn.status === "running");
  expect(turn).toMatchObject({ status: "paused", reason: expect.stringContaining('"bad"') });
});
