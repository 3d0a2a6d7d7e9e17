import { describe, expect, test } from "vitest";
import { bowl, expectProblem, gap, METHOD_NAMES, OPTIMUM, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

const parameters = [{ name: "x", min: 0, max: 1, start: 0.1 }];
const objectives = [
  { name: "yield", goal: "maximize", unit: "%" },
  { name: "cost", goal: "minimize" },
];
const tradeOff = ([x]) => ({ outputs: { yield: 100 * x, cost: x ** 2 } });

test.each(METHOD_NAMES)(
  "%s takes one named objective, by its name or as `value`",
  async (method) => {
    const more = { objectives: [objectives[0]], budget: method === "auto" ? 24 : 120 };
    const session = await server.create(specFor(method, more));
    const read = (x, { id }) => (id % 2 ? -bowl(x) : { outputs: { yield: -bowl(x) } });
    const { estimate, verdict } = await session.run(read);
    expect(gap(estimate.vector, OPTIMUM)).toBeLessThan(1.5);
    expect(estimate.outputs.yield.value).toBe(estimate.value);
    expect(verdict.message).toMatch(/ %\.$/);
    for (const { value, outputs } of await session.measurements())
      expect(outputs).toEqual({ yield: value });
  },
);

describe("with two objectives,", () => {
  test("new weights move the estimate along the front, with no new reading", async () => {
    const session = await server.create({
      parameters,
      objectives,
      constraints: ["x <= 0.9"],
      budget: 16,
    });
    const { estimate } = await session.run(tradeOff);
    const { front } = await session.read("front");
    expect(front.length).toBeGreaterThan(5);
    for (const { x, outputs } of [...front, estimate]) {
      expect(x.x).toBeLessThanOrEqual(0.9);
      expect(outputs.yield.value / 100).toBeCloseTo(x.x, 1);
      expect(outputs.cost.value).toBeCloseTo(x.x ** 2, 1);
    }
    const weighted = (weight) => session.do("changes", { objectives: [{ name: "cost", weight }] });
    const [thrifty, lavish] = [await weighted(5), await weighted(0.1)];
    expect(thrifty.estimate.x.x).toBeLessThan(estimate.x.x);
    expect(lavish.estimate.x.x).toBeGreaterThan(estimate.x.x);
    expect(lavish).toMatchObject({
      used: 16,
      objectives: [objectives[0], { goal: "minimize", weight: 0.1 }],
    });
  });

  test.each([0, 2])("no compromise is called better on %i readings of one", async (known) => {
    const session = await server.create({ parameters, objectives, budget: 14 });
    const late = ([x], { id }) => ({ outputs: { yield: 100 * x, cost: id <= known ? x : null } });
    const { estimate, verdict } = await session.run(late);
    expect(estimate.x.x).toBeGreaterThan(0.5);
    expect(verdict.code).toBe("unknown");
  });

  test("a reading that lacks one still counts, and one that lacks both has failed", async () => {
    const session = await server.create({ parameters, objectives, batch: 3 });
    await session.ask();
    await session.tell({ point: 1, outputs: { cost: 2 } });
    await session.tell({ point: 2, outputs: { yield: null, cost: null } });
    expectProblem(await session.post("tell", { point: 3 }), 422, "each objective");
    const twice = { point: 3, value: 1, outputs: { yield: 2 } };
    expectProblem(await session.post("tell", twice), 422, "Send one of the two");
    expect(await session.measurements()).toMatchObject([
      { state: "ok", value: null, outputs: { yield: null, cost: 2 } },
      { state: "failed" },
    ]);
    const { sessions } = (await server.http.get("/v1/sessions")).body;
    expect(sessions.find(({ id }) => id === session.id).trend).toEqual([]);
  });
});

describe("a target", () => {
  const tuned = async (target) => {
    const session = await server.create({
      parameters,
      objectives: [{ name: "pH", target }],
      budget: 16,
    });
    await session.run(([x]) => 4 + 5 * x);
    return session.read();
  };

  test("is hit", async () => {
    const { estimate, verdict, warnings } = await tuned(7);
    expect([estimate.x.x, estimate.value]).toEqual([0.6, 7].map((n) => expect.closeTo(n, 1)));
    expect(verdict.message).toMatch("nearer the target");
    expect(warnings).toEqual([]);
  });

  test("out of reach is said to be so, with the nearest value", async () => {
    const { estimate, warnings } = await tuned(12);
    expect(estimate.value).toBeCloseTo(9, 1);
    const message = expect.stringMatching(/pH.*\b(9|8\.9\d*)\b/);
    expect(warnings).toContainEqual(expect.objectContaining({ code: "unreachable", message }));
  });
});

test.each([
  [{ objectives: [{ name: "pH" }] }, /neither a goal nor a target/],
  [{ objectives: [{ name: "pH", goal: "minimize", target: 7 }] }, /both/],
  [{ objectives: [{ name: "x", goal: "minimize" }] }, /already names/],
  [{ objectives, goal: "minimize" }, /^goal/],
  [{ objectives, method: { name: "spsa" } }, /objectives.*"auto"/],
])("%j is refused", async (more, detail) => {
  expectProblem(await server.http.post("/v1/sessions").send({ parameters, ...more }), 422, detail);
});

test("a change may not alter what an objective aims at", async () => {
  const session = await server.create({ parameters, objectives });
  const change = { objectives: [{ name: "cost", goal: "maximize" }] };
  expectProblem(await session.post("changes", change), 422, "cannot change in mid-run");
});
