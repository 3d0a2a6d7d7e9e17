import { describe, expect, test } from "vitest";
import { Random } from "../../src/maths/random.js";
import { range, sum } from "../../src/maths/vector.js";
import { bowl, expectProblem, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

describe.each(["auto", "spsa"])("%s", (method) => {
  test("a slip is amended in place: no budget is used, and the waiting points stay", async () => {
    const [right, slipped] = [
      await server.create(specFor(method)),
      await server.create(specFor(method)),
    ];
    const { estimate, used } = await right.run(bowl, { rounds: 6 });
    const turn = await slipped.run((x, { id }) => (id === used ? 10 : 1) * bowl(x), { rounds: 6 });
    const old = (await slipped.measurements()).at(-1);
    const amended = await slipped.do(`measurements/${used}/amend`, { value: bowl(old.vector) });
    expect(amended).toMatchObject({ used, rigs: [{ points: turn.points }] });
    expect(amended.estimate.vector).toEqual(estimate.vector);
    await server.restart();
    expect((await slipped.measurements()).at(-1)).toMatchObject({
      ...{ ...old, value: bowl(old.vector) },
      amendments: [{ value: old.value }],
    });
  });
});

test("an amendment changes only what it names, and sent again changes nothing", async () => {
  const session = await server.create(specFor("spsa", { outputs: ["purity", "mass"] }));
  await session.ask();
  const told = { point: 1, value: 3, stderr: 0.5, note: "n", outputs: { purity: null, mass: 2 } };
  await session.tell(told);
  const late = { outputs: { purity: 98 } };
  const { version } = await session.do("measurements/1/amend", late);
  expect((await session.do("measurements/1/amend", late)).version).toBe(version);
  // The reply to the tell may have been lost.
  await session.tell(told);
  expect(await session.measurements()).toMatchObject([
    { ...told, outputs: { purity: 98, mass: 2 } },
  ]);
  expectProblem(await session.post("tell", { ...told, value: 4 }), 409, "amend");
});

test("a failed reading can be given its value, and a good one marked as failed", async () => {
  const session = await server.create(specFor("spsa"));
  await session.run((x, { id }) => (id === 1 ? { failed: true } : bowl(x)), { rounds: 1 });
  await session.do("measurements/1/amend", { value: 7 });
  await session.do("measurements/2/amend", { value: null });
  expect((await session.measurements()).slice(0, 2)).toMatchObject([
    { state: "ok", value: 7 },
    { state: "failed", value: null },
  ]);
});

test("what cannot be amended is refused, with the cure", async () => {
  const session = await server.create(specFor("spsa"));
  await session.ask();
  await session.tell({ point: 1, value: 1 });
  expectProblem(await session.post("measurements/2/amend", { value: 1 }), 404, "still waiting");
  expectProblem(await session.post("measurements/1/amend", {}), 422, "Nothing to amend");
  await session.do("measurements/1/retract");
  expectProblem(await session.post("measurements/1/amend", { value: 1 }), 409, "retracted");
});

test("a reading with a wide error bar of its own counts for less", async () => {
  const expectedAtOutlier = async (stderr) => {
    const session = await server.create({ parameters: [{ name: "x", min: 0, max: 1 }] });
    const rows = range(9).map((i) => ({ vector: [i / 8], value: i / 8, stderr: 0.1 }));
    await session.do("measurements", {
      measurements: [...rows, { vector: [0.5], value: 0.75, stderr }],
    });
    return (await session.do("predict", { points: [{ x: { x: 0.5 } }] })).predictions[0].value;
  };
  expect(await expectedAtOutlier(5)).toBeCloseTo(0.5, 1);
  expect(await expectedAtOutlier(0.1)).toBeGreaterThan((await expectedAtOutlier(5)) + 0.01);
});

describe("an import", () => {
  const rowsOf = (n) => range(n).map((i) => ({ vector: [i % 10, 1, i / n], value: i }));
  const send = (session, measurements, key) =>
    session.post("measurements").set("idempotency-key", key).send({ measurements });

  test("with an Idempotency-Key is stored once, over a restart too", async () => {
    const session = await server.create(specFor("spsa"));
    const replies = await Promise.all([1, 2].map(() => send(session, rowsOf(3), "plate 1")));
    await server.restart();
    replies.push(await send(session, rowsOf(3), "plate 1"));
    for (const { body } of replies) expect(body).toMatchObject({ imported: 3 });
    expectProblem(await send(session, rowsOf(4), "plate 1"), 422, "Use a new key");
    await send(session, rowsOf(3), "plate 2");
    expect((await session.read()).stored).toBe(6);
  });

  test("that is long is seen whole or not at all, while other requests are answered", async () => {
    const session = await server.create(specFor("spsa"));
    let isOver = false;
    const importing = server.sessions
      .import(session.id, rowsOf(5000))
      .finally(() => (isOver = true));
    const seen = [];
    while (!isOver) {
      const { key } = server.sessions.store.find(session.id);
      seen.push(server.sessions.store.measurements(key).after(0, 1).length);
      await new Promise(setImmediate);
    }
    await importing;
    expect(seen.length).toBeGreaterThan(50);
    expect(new Set(seen)).toEqual(new Set([0]));
    expect(await session.measurements()).toHaveLength(5000);
  });

  test("of 2,000 rows of 40 knobs is learnt, and another session's tell overtakes it", async () => {
    const parameters = range(40).map((i) => ({ name: `x${i}`, min: 0, max: 1 }));
    const [large, small] = await Promise.all(
      [{ parameters }, specFor("auto")].map((spec) => server.create(spec)),
    );
    const random = new Random(1);
    const rows = range(2000)
      .map(() => parameters.map(() => random.uniform()))
      .map((vector) => ({ vector, value: sum(vector) }));
    const importing = large.do("measurements", { measurements: rows });
    const first = await Promise.race([importing, small.run(bowl, { rounds: 3 })]);
    expect(first).toMatchObject({ used: 6 });
    expect(await importing).toMatchObject({ imported: 2000, learnt: true });
    const { status, estimate } = await large.ask();
    expect(status).toBe("running");
    expect(sum(estimate.vector)).toBeLessThan(18);
  });

  test("of results for waiting points says that those go in the worksheet", async () => {
    const session = await server.create(specFor("spsa"));
    const { points } = await session.ask();
    const reply = await session.do("measurements", {
      measurements: [{ x: points[1].x, value: 1 }],
    });
    expect(reply).toMatchObject({ waiting: [2], message: expect.stringMatching("points.csv") });
  });
});
