import { describe, expect, test } from "vitest";
import { breach } from "../support/checker.js";
import {
  bowl,
  expectProblem,
  gap,
  guarded,
  ids,
  METHOD_NAMES,
  OPTIMUM,
  specFor,
  withChange,
} from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

describe.each(METHOD_NAMES)("%s", (method) => {
  test("a pause hands out no points, takes readings in hand, and alters nothing", async () => {
    const [calm, session] = await Promise.all([1, 2].map(() => server.create(specFor(method))));
    const { points } = await session.ask();
    expect(await session.do("pause")).toMatchObject({ status: "paused" });
    expect(await session.ask()).toMatchObject({ status: "paused", points: [] });
    const measurements = points.map(({ id, vector }) => ({ point: id, value: bowl(vector) }));
    expect(await session.tell({ measurements })).toMatchObject({ status: "paused", points: [] });
    expect(await session.do("resume")).toMatchObject({ status: "running", reason: null });
    expect(await session.run(bowl, { rounds: 2 })).toEqual(await calm.run(bowl, { rounds: 3 }));
  });

  test("shrunk bounds replace waiting points, and a reading taken for one is kept", async () => {
    const spec = specFor(method, { budget: 20 });
    const session = await server.create(spec);
    const [old] = (await session.ask()).points;
    const change = { parameters: [{ name: "c", max: 3 }] };
    const changed = withChange(spec, change);
    expect(breach(changed, old.vector)).toBeDefined();
    expect(breach(changed, (await session.do("changes", change)).estimate.vector)).toBeUndefined();
    const fresh = await session.ask();
    expect(ids(fresh)).not.toContain(old.id);
    const late = await session.tell({ point: old.id, value: bowl(old.vector) });
    expect(late).toMatchObject({ used: 0, points: fresh.points });
    expect(await session.measurements()).toMatchObject([{ vector: old.vector, state: "imported" }]);
    expect((await session.run(guarded(changed, bowl))).used).toBe(20);
  });

  test("a knob is frozen from the next point on, and thaws again", async () => {
    const session = await server.create(specFor(method));
    await session.run(bowl, { rounds: 3 });
    const valuesOfB = async (bounds) => {
      await session.do("changes", { parameters: [{ name: "b", ...bounds }] });
      const seen = new Set();
      await session.run((x) => (seen.add(x[1]), bowl(x)), { rounds: 5 });
      return [...seen];
    };
    expect(await valuesOfB({ min: 3.5, max: 3.5 })).toEqual([3.5]);
    expect((await valuesOfB({ min: 0, max: 10 })).length).toBeGreaterThan(1);
  });

  test("new constraints and a larger budget reopen it with what it has learnt", async () => {
    const budget = method === "auto" ? 30 : 120;
    const spec = specFor(method, { budget });
    const session = await server.create(spec);
    const done = await session.run(bowl);
    const change = { budget: budget + 12, constraints: [...spec.constraints, "a + b <= 11"] };
    const reopened = await session.do("changes", change);
    expect(reopened).toMatchObject({ status: "running", ...change });
    expect(gap(reopened.estimate.vector, done.estimate.vector)).toBeLessThan(0.5);
    const last = await session.run(guarded(withChange(spec, change), bowl));
    expect(last).toMatchObject({ status: "done", used: budget + 12 });
    expect(gap(last.estimate.vector, OPTIMUM)).toBeLessThan(1.5);
  });
});

test("a stop is for good, yet a reading in hand is still kept", async () => {
  const session = await server.create(specFor("spsa", { budget: 10 }));
  await session.ask();
  expect(await session.do("stop")).toMatchObject({ status: "done", reason: expect.any(String) });
  expect(await session.tell({ point: 1, value: 4 })).toMatchObject({ status: "done", points: [] });
  expect(await session.measurements()).toMatchObject([{ point: 1, value: 4 }]);
  expect((await session.do("changes", { budget: 50 })).status).toBe("done");
  expect((await session.do("stop")).status).toBe("done");
  expectProblem(await session.post("resume"), 409, "new session");
  expectProblem(await session.post("pause"), 409, "new session");
});

test("a smaller budget takes back the points that it has no room for", async () => {
  const session = await server.create(specFor("spsa", { budget: 50 }));
  const { used } = await session.run(bowl, { rounds: 2 });
  await session.ask("B");
  await session.do("changes", { budget: used + 1 });
  expect(await session.run(bowl)).toMatchObject({ status: "done", used: used + 1 });
  expectProblem(await session.post("resume"), 409, "larger budget");
  expect(await session.do("changes", { budget: null })).not.toHaveProperty("budget");
  expect((await session.ask()).status).toBe("running");
});

test("each change is logged with its time, and points that still fit stay", async () => {
  const session = await server.create(specFor("spsa"));
  const turn = await session.run(bowl, { rounds: 1 });
  const changes = [{ budget: 90 }, { parameters: [{ name: "a", max: 12 }], constraints: [] }];
  const began = new Date().toISOString();
  for (const change of changes) await session.do("changes", change);
  await server.restart();
  const at = expect.toSatisfy((time) => time >= began);
  expect((await session.read("changes")).changes).toEqual(
    changes.map((change) => ({ at, used: turn.used, change })),
  );
  expect(await session.read()).toMatchObject({
    ...{ budget: 90, constraints: [] },
    parameters: [{ min: 0, max: 12 }, { max: 10 }, { max: 10 }],
  });
  expect((await session.ask()).points).toEqual(turn.points);
});

test.each([
  [{}, "Nothing to change"],
  [{ goal: "maximize" }, "goal"],
  [{ budget: 1 }, "budget"],
  [{ parameters: [{ name: "aa", max: 1 }] }, /parameters\[0\].name.*"a"/],
  [{ parameters: [{ name: "c", min: 11 }] }, "parameters[0].min"],
  [{ parameters: [{ name: "a" }, { name: "a" }] }, "twice"],
  [{ constraints: ["a + b >= 21"] }, "no feasible point"],
  [{ constraints: ["a <"] }, "constraints[0]"],
  [{ softConstraints: ["a <= 3"] }, "softConstraints"],
])("the change %j is refused, and changes nothing", async (change, detail) => {
  const session = await server.create(specFor("spsa"));
  await session.run(bowl, { rounds: 1 });
  const before = await session.read();
  expectProblem(await session.post("changes", change), 422, detail);
  expect(await session.read()).toEqual(before);
});
