import { describe, expect, test } from "vitest";
import {
  bowl,
  expectProblem,
  gap,
  ids,
  METHOD_NAMES,
  ONE_KNOB,
  OPTIMUM,
  specFor,
} from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const GAINS = { name: "spsa", a: 0.15, c: 0.5 };

async function asked(more = {}) {
  const session = await server.create(specFor("spsa", { method: GAINS, ...more }));
  return { session, turn: await session.ask() };
}

test("a first ask gives a pair, and asking again gives the same, restart or not", async () => {
  const { session, turn } = await asked();
  expect(turn).toMatchObject({
    ...{ status: "running", iteration: 1, used: 0 },
    points: [
      { id: 1, role: "plus" },
      { id: 2, role: "minus" },
    ],
    estimate: { x: { a: 2, b: 2, c: 8 }, vector: [2, 2, 8] },
  });
  expect(await session.ask()).toEqual(turn);
  await server.restart();
  expect(await session.ask()).toEqual(turn);
});

test("a pair told singly, backwards or together comes to the same", async () => {
  const [one, two] = [1, 2].map((point) => ({ point, value: 3 * point }));
  const ways = [[one, two], [two, one], [{ measurements: [two, one] }]];
  const lasts = [];
  for (const tells of ways) {
    const { session } = await asked();
    let turn;
    for (const body of tells) turn = await session.tell(body);
    expect(turn).toEqual(await session.ask());
    lasts.push(turn);
  }
  expect(lasts[0]).toMatchObject({ used: 2, iteration: 2, points: [{ id: 3 }, { id: 4 }] });
  expect(lasts).toEqual([lasts[0], lasts[0], lasts[0]]);
});

describe("a resent tell", () => {
  test("counts once, however often and however late it comes", async () => {
    const { session } = await asked({ budget: 2, outputs: ["y"] });
    const first = { point: 1, value: 0.1, outputs: { y: 2 }, applied: { a: 1.23 }, note: "n" };
    const replies = await Promise.all([1, 2, 3].map(() => session.tell(first)));
    expect(replies.map(({ used }) => used)).toEqual([1, 1, 1]);
    await session.tell({ measurements: [first, { point: 2, failed: true }] });
    const done = await session.read();
    await server.restart();
    expect(await session.tell(first)).toMatchObject({ status: "done", used: 2, points: [] });
    await session.tell({ point: 2, value: null });
    expect(await session.read()).toEqual(done);
  });

  test.each([
    [{ value: 1.0000000000000002 }],
    [{ value: undefined, failed: true }],
    [{ outputs: { y: 3 } }],
    [{ applied: { a: 9 } }],
  ])("is 409 if it differs by %j", async (difference) => {
    const { session } = await asked({ outputs: ["y"] });
    const told = { point: 1, value: 1, outputs: { y: 2 } };
    await session.tell(told);
    expectProblem(await session.post("tell", { ...told, ...difference }), 409, "retract");
    expect(await session.measurements()).toMatchObject([told]);
  });

  test("does not bring a retracted reading back", async () => {
    const { session } = await asked();
    await session.tell({ point: 1, value: 1 });
    await session.do("measurements/1/retract");
    await session.tell({ point: 1, value: 1 });
    expectProblem(await session.post("tell", { point: 1, value: 2 }), 409, "import");
    expect(await session.measurements()).toMatchObject([{ state: "retracted" }]);
  });
});

test.each([
  [{ point: 99, value: 1 }, 404, "no point 99"],
  [{ point: 0, value: 1 }, 404, "no point 0"],
  [{ point: 1, value: 2 }, 409, "different reading"],
  [{ point: 2 }, 422, "measurements[1].value"],
  [{ value: 1 }, 422, "measurements[1].point"],
  [{ point: 2, valeu: 1 }, 422, '"value"'],
  [{ point: 2, value: 1, applied: { aa: 1 } }, 422, /applied.*"a"/],
  [{ point: 2, value: 1, outputs: { y: 1 } }, 422, "outputs"],
])("a tell is all or nothing: %j spoils a good reading beside it", async (bad, status, detail) => {
  const { session } = await asked();
  const before = await session.read();
  const measurements = [{ point: 1, value: 1 }, bad];
  expectProblem(await session.post("tell", { measurements }), status, detail);
  expect(await session.read()).toEqual(before);
  expect(await session.measurements()).toEqual([]);
});

test("a reading beside a list of them is refused, not dropped", async () => {
  const { session } = await asked();
  const body = { point: 1, value: 1, measurements: [{ point: 2, value: 1 }] };
  expectProblem(await session.post("tell", body), 422, "measurements");
});

test("maximize climbs, and reports values and gradients in the user's sign", async () => {
  const [up, down] = await Promise.all([asked({ goal: "maximize" }), asked()]);
  const top = await up.session.run((x) => -bowl(x), { rounds: 60 });
  const bottom = await down.session.run(bowl, { rounds: 60 });
  expect(gap(top.estimate.vector, OPTIMUM)).toBeLessThan(2.5);
  expect(top.estimate).toEqual({ ...bottom.estimate, value: -bottom.estimate.value });
  const [[step], [first, second]] = [
    (await up.session.read("iterations")).iterations,
    await up.session.measurements(),
  ];
  expect(step).toMatchObject({ iteration: 1, centre: [2, 2, 8], c: [0.5, 0.5, 0.5] });
  step.delta.forEach((sign, i) => {
    expect(first.vector[i]).toBeCloseTo(step.centre[i] + 0.5 * sign);
    expect(step.gradient[i]).toBeCloseTo((first.value - second.value) / sign);
  });
});

test.each([
  ["measurements", "point", 10],
  ["iterations", "iteration", 5],
])("%s come oldest first, a page at a time", async (route, key, total) => {
  const { session } = await asked();
  await session.run(bowl, { rounds: 5 });
  const seen = [];
  for (let after = 0; after !== null;) {
    const page = await session.read(`${route}?limit=2&after=${after}`);
    expect(page[route].length).toBeGreaterThan(0);
    seen.push(...page[route].map((row) => row[key]));
    after = page.next;
  }
  expect(seen).toEqual(Array.from({ length: total }, (_, i) => i + 1));
  expectProblem(await session.get(`${route}?limit=10001`), 422, "limit");
});

test("32 clients at once, on sessions of their own and on one they share, meet no error", async () => {
  const shared = await server.create(specFor("spsa", { method: GAINS }));
  const client = async (n) => {
    const own = await server.create(specFor("spsa", { budget: 6 }));
    await shared.run(bowl, { rounds: 2, rig: `rig ${n}` });
    return (await own.run(bowl)).used;
  };
  const used = await Promise.all(Array.from({ length: 32 }, (_, n) => client(n)));
  expect(used).toEqual(Array(32).fill(6));
  expect(await shared.measurements()).toHaveLength(32 * 4);
});

test("calibrated gains read back, and start a new session as they stand", async () => {
  const first = await server.create(specFor("spsa", { budget: 100 }));
  await first.run(bowl);
  const { method } = await first.read();
  const positives = Array(3).fill(expect.toSatisfy((gain) => gain > 0));
  expect(method).toMatchObject({ a: positives, c: positives });
  const second = await server.create(specFor("spsa", { budget: 100, method }));
  expect((await second.read()).method).toEqual(method);
  expect(gap((await second.run(bowl)).estimate.vector, OPTIMUM)).toBeLessThan(1);
});

describe.each(METHOD_NAMES)("%s", (method) => {
  test.each([1, 2, 3])("a budget of %i is never overrun, and ends done", async (budget) => {
    const session = await server.create(specFor(method, { budget }));
    const last = await session.run(bowl);
    expect(last).toMatchObject({ status: "done", used: budget, points: [] });
    expect(last.estimate.vector).toEqual(Array(3).fill(expect.any(Number)));
  });

  test("the same seed and readings give the same points across restarts", async () => {
    const spec = specFor(method);
    const [calm, restarted] = [await server.create(spec), await server.create(spec)];
    const expected = await calm.run(bowl, { rounds: 8 });
    await restarted.run(bowl, { rounds: 4 });
    await server.restart();
    expect(await restarted.run(bowl, { rounds: 4 })).toEqual(expected);
  });
});

test("another seed gives other points", async () => {
  const [a, b] = await Promise.all([1, 2].map((seed) => server.create(specFor("spsa", { seed }))));
  const turns = await Promise.all([a, b].map((session) => session.run(bowl, { rounds: 5 })));
  expect(ids(turns[0])).toEqual(ids(turns[1]));
  expect(turns[0].points).not.toEqual(turns[1].points);
});

test("a reading is stored to its last bit", async () => {
  const values = [0.1 + 0.2, 5e-324, -Math.PI * 1e-300, 2 ** 53 + 2, 9.89e37, 0];
  const session = await server.create({ ...ONE_KNOB, budget: values.length });
  await session.run((_, { id }) => values[id - 1]);
  await server.restart();
  expect((await session.measurements()).map(({ value }) => value)).toEqual(values);
});
