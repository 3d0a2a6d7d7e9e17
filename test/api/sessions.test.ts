import { describe, expect, test } from "vitest";
import { bowl, expectProblem, ONE_KNOB, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const create = (spec) => server.http.post("/v1/sessions").send(spec);
const list = async (query = "") => (await server.http.get(`/v1/sessions${query}`)).body;

describe("creating a session", () => {
  test("only parameters are required, and the rest read back filled in", async () => {
    const reply = await create({ parameters: [{ name: "x", min: 0, max: 4 }] });
    expect(reply.status).toBe(201);
    expect(reply.body).toMatchObject({
      goal: "minimize",
      parameters: [{ name: "x", min: 0, max: 4, start: 2, scale: "linear" }],
      constraints: [],
      track: false,
      seed: expect.any(Number),
      method: { name: "auto" },
      ...{ status: "running", reason: null, used: 0 },
      estimate: { x: { x: 2 }, vector: [2] },
    });
    expect((await server.http.get(reply.headers.location)).body).toEqual(reply.body);
  });

  test("a start that misses by rounding alone is mended", async () => {
    const parameters = [{ name: "x", min: 0, max: 1, step: 0.1, start: 0.1 + 0.2 }];
    expect((await create({ parameters })).body.parameters[0].start).toBe(0.3);
  });

  test("any other infeasible start is refused with the nearest feasible point", async () => {
    const parameters = ["x", "y"].map((name) => ({ name, min: 0, max: 1, start: 1 }));
    const reply = await create({ parameters, constraints: ["x + y <= 1"] });
    expectProblem(reply, 422, /start.*nearest/);
    expect(reply.body.nearest).toEqual({ x: expect.closeTo(0.5), y: expect.closeTo(0.5) });
  });

  const x = { name: "x", min: 0, max: 1 };
  test.each([
    [{ parameters: undefined }, "parameters: is missing"],
    [{ parameters: [] }, "parameters: must not be empty"],
    [{ budgte: 5 }, /budgte.*"budget"/],
    [{ parameters: [{ ...x, maxmove: 1 }] }, /parameters\[0\].maxmove.*"maxMove"/],
    [{ parameters: [{ ...x, min: 2 }] }, /parameters\[0\].min.*above max/],
    [{ parameters: [x, x] }, "parameters[1].name"],
    [{ parameters: [{ ...x, step: 0 }] }, "parameters[0].step"],
    [{ parameters: [{ ...x, scale: "log" }] }, /min above 0/],
    [{ parameters: [{ ...x, step: 0.5, maxMove: 0.1 }] }, "parameters[0].maxMove"],
    [{ parameters: [{ ...x, name: "__proto__" }] }, "reserved"],
    [{ constraints: ["x + * 2 <= 1"] }, /constraints\[0\].*5/],
    [{ constraints: ["xx <= 1"] }, /"xx".*"x"/],
    [{ constraints: ["x*x == 0.5"] }, "linear"],
    [{ constraints: ["x >= 0.7", "x <= 0.6"] }, "no feasible point"],
    [{ outputs: ["x"] }, "outputs[0]"],
    [{ outputs: ["y"], constraints: ["y <= 1"] }, "constraints[0]"],
    [{ softConstraints: ["y <= 1"] }, "softConstraints[0]"],
    [{ goal: "maximise" }, /goal.*"maximize"/],
    [{ budget: 0 }, "budget: must be at least 1"],
    [{ budget: 2.5 }, "budget: must be a whole number"],
    [{ method: { name: "spas" } }, /method.name.*"spsa"/],
    [{ method: { name: "spsa", beta: 0.5 } }, /method.beta.*fixed-gain/],
    [{ method: { name: "spsa", a: [1, 2] } }, "method.a"],
    [{ method: { name: "spsa", c: -1 } }, "method.c"],
  ])("%j is refused, and leaves nothing behind", async (fault, detail) => {
    const before = await list();
    expectProblem(await create({ parameters: [x], ...fault }), 422, detail);
    expect(await list()).toEqual(before);
  });

  test("names that JavaScript objects have of their own are names like any other", async () => {
    const names = ["constructor", "toString", "length", "7", "QUAD:01:B", "温度"];
    const parameters = names.map((name) => ({ name, min: 0, max: 1 }));
    const session = await server.create({ ...ONE_KNOB, parameters, outputs: ["valueOf"] });
    const [point] = (await session.ask()).points;
    expect(names.map((name) => point.x[name])).toEqual(point.vector);
    expectProblem(await session.post("tell", { point: 1, value: 1 }), 422, "valueOf");
    const told = { point: 1, value: 1, outputs: { valueOf: 2 }, applied: { constructor: 0.25 } };
    await session.tell(told);
    expect((await session.measurements())[0].vector).toEqual(point.vector.with(0, 0.25));
  });

  test("an Idempotency-Key makes one session, at once or after a restart", async () => {
    const keyed = (spec) => create(spec).set("Idempotency-Key", "run 7");
    const replies = await Promise.all([keyed(ONE_KNOB), keyed(ONE_KNOB)]);
    await server.restart();
    replies.push(await keyed(ONE_KNOB));
    expect(replies.map(({ status }) => status)).toEqual([201, 201, 201]);
    expect(new Set(replies.map(({ body }) => body.id)).size).toBe(1);
    expectProblem(await keyed({ ...ONE_KNOB, budget: 5 }), 422, "Idempotency-Key");
  });
});

test("sessions list newest first, a page at a time", async () => {
  for (const n of [1, 2, 3, 4]) await server.create({ ...ONE_KNOB, name: `Paged ${n}` });
  const first = await list("?search=paged&limit=2");
  const second = await list(`?search=paged&limit=2&after=${first.next}`);
  const names = [...first.sessions, ...second.sessions].map(({ name }) => name);
  expect(names).toEqual(["Paged 4", "Paged 3", "Paged 2", "Paged 1"]);
  expect(second.next).toBeNull();
});

test("the ETag holds until something changes", async () => {
  const session = await server.create(ONE_KNOB);
  await session.ask();
  const { etag } = (await session.get()).headers;
  await session.ask();
  expect((await session.get().set("If-None-Match", etag)).status).toBe(304);
  await session.tell({ point: 1, value: 1 });
  expect((await session.get().set("If-None-Match", etag)).body.used).toBe(1);
});

test("a deleted session is gone from every route, and from the file", async () => {
  const session = await server.create(specFor("spsa"));
  await session.run(bowl, { rounds: 3 });
  const rows = () => server.sessions.store.connection.all("SELECT 1 FROM measurements").length;
  const left = rows() - (await session.read()).stored;
  expect((await server.http.delete(session.path)).status).toBe(204);
  expect(rows()).toBe(left);
  for (const route of ["", "measurements", "measurements.csv", "iterations", "events", "changes"]) {
    expectProblem(await session.get(route), 404, session.id);
  }
  for (const route of ["ask", "tell", "pause", "resume", "stop", "measurements/1/retract"]) {
    expectProblem(await session.post(route), 404, session.id);
  }
  expectProblem(await server.http.delete(session.path), 404);
});

test("an unknown route is 404, and a wrong verb is 405 with the right ones", async () => {
  expectProblem(await server.http.get("/v1/session"), 404, "/docs");
  expectProblem(await server.http.get("/v1/sessions/%E0%A4%A"), 400);
  const reply = await server.http.get("/v1/sessions/any/ask");
  expectProblem(reply, 405, "POST");
  expect(reply.headers.allow).toBe("POST");
});

test("health and metrics report what the server has done", async () => {
  await server.restart();
  const session = await server.create(ONE_KNOB);
  await session.ask();
  await session.tell({ point: 1, failed: true });
  expect((await server.http.get("/healthz")).body.status).toBe("ok");
  const { text } = await server.http.get("/metrics");
  expect(text).toContain("tuneloop_sessions_created_total 1\n");
  expect(text).toContain('tuneloop_measurements_total{state="failed"} 1\n');
  expect(text).toMatch(/tuneloop_request_seconds_count\{.*:id\/tell",status="200"\} 1\n/);
  expect(text).not.toContain(session.id);
});
