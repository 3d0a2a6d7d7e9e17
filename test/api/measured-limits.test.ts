import { describe, expect, test } from "vitest";
import { bowl, expectProblem, METHOD_NAMES, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

const cool = (x) => ({ value: bowl(x), outputs: { heat: 20 } });
const watched = (method, more = {}) =>
  specFor(method, { outputs: ["heat"], pauseUnless: ["heat <= 100"], ...more });

describe("pauseUnless", () => {
  test.each(METHOD_NAMES)("%s pauses at one reading, and never goes back there", async (method) => {
    const session = await server.create(watched(method));
    const [point] = (await session.run(cool, { rounds: 3 })).points;
    await session.ask("other");
    const turn = await session.tell({ point: point.id, value: 0, outputs: { heat: 101 } });
    expect(turn).toMatchObject({ status: "paused", pausedBy: "limit", points: [] });
    expect(turn.reason).toMatch(`point ${point.id} broke "heat <= 100"`);
    expect((await session.read()).rigs.flatMap(({ points }) => points)).toEqual([]);
    expect((await session.measurements()).at(-1)).toMatchObject({ value: 0, state: "ok" });

    await session.do("resume");
    const avoiding = (x) => (expect(x).not.toEqual(point.vector), cool(x));
    expect((await session.run(avoiding, { rounds: 4 })).status).toBe("running");
    expect((await session.read()).best.vector).not.toEqual(point.vector);
  });

  test.each([
    ["an overload", { value: 1, outputs: { heat: 9.9e37 } }, "paused"],
    ["an infinity", { value: 1, outputs: { heat: "Inf" } }, "paused"],
    ["a negative infinity", { value: 1, outputs: { heat: "-Inf" } }, "running"],
    ["a NaN", { value: 1, outputs: { heat: "NaN" } }, "running"],
    [
      "a failed reading whose output is beyond it",
      { failed: true, outputs: { heat: 200 } },
      "paused",
    ],
    ["a value beyond it", { value: 1001, outputs: { heat: 0 } }, "paused"],
    ["a reading right at it", { value: 1000, outputs: { heat: 100 } }, "running"],
    ["an output that was not read", { value: 1, outputs: { heat: null } }, "running"],
  ])("after %s, the session is %3$s", async (_, reading, status) => {
    const pauseUnless = ["heat <= 100", "value <= 1000"];
    const session = await server.create(watched("spsa", { pauseUnless }));
    await session.ask();
    expect((await session.tell({ point: 1, ...reading })).status).toBe(status);
  });

  test("an output that comes late trips it, and an import does not", async () => {
    const session = await server.create(watched("spsa"));
    const row = { vector: [1, 1, 1], value: 1, outputs: { heat: 500 } };
    await session.do("measurements", { measurements: [row] });
    const [{ id }] = (await session.ask()).points;
    await session.tell({ point: id, value: 1, outputs: { heat: null } });
    const amended = await session.do(`measurements/${id}/amend`, { outputs: { heat: 500 } });
    expect(amended).toMatchObject({ status: "paused", pausedBy: "limit" });
  });

  test.each([
    [
      "an amendment",
      (session) => session.do("measurements/1/amend", { outputs: { heat: 9.9e37 } }),
    ],
    [
      "a worksheet",
      (session) => session.post("tell", "point,value,heat\n1,1,inf").type("text/csv"),
    ],
  ])("an overload that comes late in %s trips it", async (_, fillIn) => {
    const session = await server.create(watched("spsa"));
    await session.ask();
    await session.tell({ point: 1, value: 1, outputs: { heat: null } });
    await fillIn(session);
    expect(await session.read()).toMatchObject({ status: "paused", pausedBy: "limit" });
  });

  test("an overload's trip outlasts a new limit and an amendment of the value", async () => {
    const session = await server.create(watched("auto"));
    const [{ vector }] = (await session.ask()).points;
    await session.tell({ point: 1, value: 1, outputs: { heat: 9.9e37 } });
    await session.do("measurements/1/amend", { value: 2 });
    await session.do("changes", { pauseUnless: ["heat <= 100", "value <= 1e6"] });
    await session.do("resume");
    const { points } = await session.ask();
    expect(points.length).toBeGreaterThan(0);
    expect(points.map((point) => point.vector)).not.toContainEqual(vector);
  });

  test("a route steps round a setting that tripped", async () => {
    const parameters = [{ name: "a", min: 0, max: 10, step: 1, start: 2, maxMove: 2 }];
    const session = await server.create(watched("spsa", { parameters, constraints: [] }));
    const [{ id }] = (await session.ask()).points;
    await session.tell({ point: id, applied: { a: 4 }, value: 1, outputs: { heat: 200 } });
    await session.do("position", { at: { a: 8 } });
    const { stops } = (await session.get("route?to=start")).body;
    expect(stops.map(({ x }) => x.a)).toEqual([6, 5, 3, 2]);
  });

  test("it can be added and lifted in mid-run, and a trip on the last reading is still told", async () => {
    const session = await server.create(specFor("spsa", { budget: 2 }));
    await session.do("changes", { pauseUnless: ["value <= 5"] });
    await session.ask();
    expect((await session.tell({ point: 1, value: 6 })).status).toBe("paused");
    await session.do("changes", { pauseUnless: [] });
    await session.do("resume");
    const [last] = (await session.ask()).points;
    await session.do("changes", { pauseUnless: ["value <= 5"] });
    expect((await session.tell({ point: last.id, value: 6 })).reason).toMatch(/used up.*broke/);
  });
});

describe("safeConstraints", () => {
  const parameters = ["x", "y"].map((name) => ({ name, min: 0, max: 1, start: 0.2 }));
  const spec = { parameters, outputs: ["loss"], safeConstraints: ["loss <= 1"], budget: 24 };
  const rig = ([x, y]) => ({ value: -x - y, outputs: { loss: x + y } });
  const statusOf = async (session) => (await session.read()).diagnostics.safeConstraints;

  test("reports each limit's margin, and the breaches that still count", async () => {
    const session = await server.create(spec);
    const unknown = { constraint: "loss <= 1", margin: null, kept: null, breaches: 0 };
    expect(await statusOf(session)).toEqual([unknown]);
    const { estimate } = await session.run(rig);
    const log = await session.measurements();
    const over = (limit) => log.filter(({ outputs }) => outputs.loss > limit).length;
    const margin = expect.closeTo(1 - estimate.x.x - estimate.x.y, 1);
    expect(await statusOf(session)).toMatchObject([{ kept: true, margin, breaches: over(1) }]);

    await session.do("changes", { safeConstraints: ["loss <= 0.5"] });
    expect(over(0.5)).toBeGreaterThan(3);
    expect(await statusOf(session)).toMatchObject([{ kept: true, breaches: over(0.5) }]);
    await session.do(`measurements/${log.find(({ outputs }) => outputs.loss > 0.5).point}/retract`);
    expect(await statusOf(session)).toMatchObject([{ breaches: over(0.5) - 1 }]);
  });

  test("pauses if the start breaks one, having gone nowhere else", async () => {
    const session = await server.create({ ...spec, safeConstraints: ["loss <= 0.1"] });
    const turn = await session.run(rig);
    expect(turn).toMatchObject({ status: "paused", pausedBy: "limit" });
    expect(turn.reason).toMatch(/start breaks.*loss <= 0.1/);
    for (const { vector } of await session.measurements()) expect(vector).toEqual([0.2, 0.2]);
    await session.do("changes", { safeConstraints: ["loss <= 1"] });
    await session.do("resume");
    expect((await session.run(rig)).status).toBe("done");
  });

  test.each([
    ["overloads", { value: -0.4, outputs: { loss: 9.9e37 } }],
    ["overloads with another value", { value: 1, outputs: { loss: 9.9e37 } }],
    ["breaks it with another value", { value: 1, outputs: { loss: 2 } }],
    ["fails beyond it", { failed: true, outputs: { loss: 2 } }],
  ])("pauses if the start %s, and goes on once the rig is mended", async (_, reading) => {
    const session = await server.create(spec);
    expect((await session.run(() => reading)).reason).toMatch(/start breaks.*loss <= 1/);
    expect(await statusOf(session)).toMatchObject([{ breaches: 2 }]);
    await session.do("resume");
    const { status, estimate } = await session.run(rig);
    expect([status, estimate.x.x > 0.2]).toEqual(["done", true]);
  });

  test("a context that is known to break one pauses the session, with no point handed out", async () => {
    const room = { name: "room", min: 0, max: 1, start: 0, context: true };
    const limited = { parameters: [...parameters, room], safeConstraints: ["x + room <= 1"] };
    const session = await server.create({ ...spec, ...limited });
    await session.run(rig, { rounds: 3 });
    const turn = await session.do("ask", { context: { room: 0.95 } });
    expect(turn).toMatchObject({ status: "paused", pausedBy: "limit", points: [] });
  });

  test("the way back keeps it too", async () => {
    const slow = parameters.map((parameter) => ({ ...parameter, maxMove: 0.1 }));
    const session = await server.create({ ...spec, parameters: slow });
    await session.run(rig);
    const { stops } = await session.read("route?to=start");
    expect(stops.length).toBeGreaterThan(1);
    expect(stops.filter(({ x }) => x.x + x.y > 1)).toEqual([]);
  });

  test.each([
    [{ parameters: [{ name: "x", min: 0, max: 1 }] }, /parameters\[0\].start.*needs a start/],
    [{ method: { name: "spsa" } }, /safeConstraints.*"auto"/],
    [{ safeConstraints: ["los <= 1"] }, /Did you mean "loss"/],
    [{ constraints: ["loss <= 1"] }, /safeConstraints.*softConstraints/],
  ])("%j is refused", async (more, detail) => {
    expectProblem(await server.http.post("/v1/sessions").send({ ...spec, ...more }), 422, detail);
  });
});

test.each([1, 2])(
  "%i values of a late output show nothing of the other settings",
  async (known) => {
    const session = await server.create({
      parameters: [{ name: "x", min: 0, max: 10, start: 3 }],
      ...{ goal: "maximize", outputs: ["heat"], softConstraints: ["heat <= 4"] },
      ...{ stopWhen: { value: 8 }, budget: 14 },
    });
    await session.run(([x], { id }) => ({ value: x, outputs: { heat: id <= known ? x : null } }));
    const { used, estimate, diagnostics } = await session.read();
    expect(estimate.x.x).toBeGreaterThan(8);
    expect(diagnostics.softConstraints).toMatchObject([{ kept: null }]);
    expect(used).toBe(14);
  },
);
