import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { backUp } from "../../src/store/backup.js";
import { breach } from "../support/checker.js";
import { bowl, expectProblem, guarded, specFor, START } from "../support/problems.js";
import { TestServer, TestSession, useServer } from "../support/server.js";

const server = useServer();

const slow = (method = "spsa", more = {}) => specFor(method, { knob: { maxMove: 1 }, ...more });
const named = ([a, b, c]) => ({ a, b, c });

function expectWay(spec, from, stops, to) {
  stops.forEach(({ vector }, i) =>
    expect(breach(spec, vector, stops[i - 1]?.vector ?? from)).toBeUndefined(),
  );
  expect(stops.at(-1)).toEqual({ x: named(to), vector: to });
}

describe.each(["auto", "spsa"])("%s", (method) => {
  test("after failed readings, each point suits a rig that stopped at any of them", async () => {
    const spec = slow(method);
    const session = await server.create(spec);
    let turn = await session.run(bowl, { rounds: 6 });
    const places = [(await session.measurements()).at(-1).vector];
    for (let failures = 0; failures < 7; failures++) {
      const [{ id, vector }] = turn.points;
      places.push(vector);
      turn = await session.tell({ point: id, failed: true });
      for (const place of places)
        expect(breach(spec, turn.points[0].vector, place)).toBeUndefined();
    }
    expect((await session.read()).rigs[0].unsure).toBe(true);
    await session.run(guarded(spec, bowl, places[0]), { rounds: 2 });
    expect((await session.read()).rigs[0].unsure).toBeUndefined();
  });

  test("routes lead to the start, the estimate and the best setting, and change nothing", async () => {
    const spec = slow(method, { budget: 20 });
    const session = await server.create(spec);
    await session.run(bowl);
    const view = await session.read();
    const { vector: here } = (await session.measurements()).at(-1);
    const goals = { start: START, estimate: view.estimate.vector, best: view.best.vector };
    for (const [to, goal] of Object.entries(goals)) {
      expectWay(spec, here, (await session.read(`route?to=${to}`)).stops, goal);
    }
    expect(await session.read()).toEqual(view);
  });
});

test("a failed reading with `applied` leaves no doubt", async () => {
  const session = await server.create(slow());
  await session.ask();
  await session.tell({ point: 1, failed: true, applied: named(START) });
  expect((await session.read()).rigs[0]).toEqual({
    name: "default",
    position: named(START),
    points: expect.any(Array),
  });
});

test("a rig that told out of turn may stand at a withdrawn point that it tells later", async () => {
  const session = await server.create(specFor("spsa"));
  const [first, second] = (await session.ask()).points;
  await session.tell({ point: second.id, value: bowl(second.vector) });
  await session.do("changes", { parameters: [{ name: "a", maxMove: 1.5 }] });
  const { points } = await session.tell({ point: first.id, value: bowl(first.vector) });
  for (const { vector } of [first, second]) {
    expect(Math.abs(points[0].vector[0] - vector[0])).toBeLessThanOrEqual(1.5);
  }
});

test("a near miss of a rig's name is refused, and a sibling's is not", async () => {
  const session = await server.create(slow());
  await session.ask("east");
  for (const rig of ["East", "east ", "eats", "easst"]) {
    for (const route of ["resume", "position"]) {
      expectProblem(await session.post(route, { rig, at: { a: 9 } }), 422, 'Did you mean "east"');
    }
    expectProblem(await session.post("ask", { rig }), 422, 'Did you mean "east"');
  }
  for (const rig of ["east2", "west"]) await session.ask(rig);
  expect((await session.read()).rigs.map(({ name }) => name)).toEqual(["east", "east2", "west"]);
});

test("`position` works on a session that is done, and the next route starts there", async () => {
  const session = await server.create(slow());
  await session.do("stop");
  expect((await session.do("position", { at: named([6, 4, 2]) })).status).toBe("done");
  expectWay(slow(), [6, 4, 2], (await session.read("route?to=start")).stops, START);
});

test("an unsure position counts beside the last; too far from it, the session asks", async () => {
  const session = await server.create(slow());
  await session.do("position", { at: { a: 3.5 }, unsure: true });
  const [{ vector }] = (await session.ask()).points;
  for (const place of [START, [3.5, 2, 8]]) expect(breach(slow(), vector, place)).toBeUndefined();

  await session.do("position", { at: { a: 9 }, unsure: true });
  expect(await session.ask()).toMatchObject({ status: "paused", pausedBy: "position", points: [] });
  expectProblem(await session.get("route?to=start"), 409, "more than one place");
  expect((await session.do("resume")).status).toBe("paused");
  await session.do("resume", { at: named([9, 2, 8]) });
  expect((await session.run(guarded(slow(), bowl, [9, 2, 8]), { rounds: 2 })).used).toBeGreaterThan(
    1,
  );
});

test("a route goes round a forbidden region, and is 409 where there is no way or no goal", async () => {
  const parameters = ["x", "y"].map((name) => ({ name, min: -4, max: 4, start: 3, maxMove: 1 }));
  const spec = { parameters, constraints: ["x^2 + y^2 >= 4"], method: { name: "spsa" } };
  const session = await server.create(spec);
  expectProblem(await session.get("route?to=best"), 409, "no reading");
  await session.do("position", { at: { x: -3, y: -3 } });
  const { stops } = await session.read("route?to=start");
  stops.forEach(({ vector }, i) =>
    expect(breach(spec, vector, stops[i - 1]?.vector ?? [-3, -3])).toBeUndefined(),
  );
  expect(stops.at(-1).vector).toEqual([3, 3]);
  await session.do("changes", { constraints: ["x^2 >= 4"] });
  expectProblem(await session.get("route?to=start"), 409, "none was found");
  await session.do("changes", { constraints: ["x <= 0"] });
  expectProblem(await session.get("route?to=start"), 409, "not feasible");
});

test("with no maxMove, a route is its goal", async () => {
  const session = await server.create(specFor("spsa"));
  await session.run(bowl, { rounds: 3 });
  expect(await session.read("route?to=start")).toEqual({
    stops: [{ x: named(START), vector: START }],
  });
});

test("from a backup, a session with maxMove hands out nothing until it hears where its rig is", async () => {
  const [limited, free] = [await server.create(slow()), await server.create(specFor("spsa"))];
  for (const session of [limited, free]) await session.run(bowl, { rounds: 2 });
  await server.running.close();
  backUp(server.db, join(server.folder, "copy.db"));
  await server.start();
  const restored = await new TestServer({ db: join(server.folder, "copy.db") }).start();
  try {
    expect((await new TestSession(restored, free.id).ask()).status).toBe("running");
    const session = new TestSession(restored, limited.id);
    expect(await session.ask()).toMatchObject({ pausedBy: "position", points: [] });
    expect((await session.do("resume")).reason).toMatch(/backup.*"at"/);
    expectProblem(await session.post("resume", { at: { a: 6 } }), 422, '"b" is missing');
    await session.do("resume", { at: named([6, 4, 2]) });
    const turn = await session.run(guarded(slow(), bowl, [6, 4, 2]), { rounds: 2 });
    expect(turn.status).toBe("running");
  } finally {
    await restored.close();
  }
});
