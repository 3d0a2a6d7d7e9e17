import { describe, expect, test } from "vitest";
import { range } from "../../src/maths/vector.js";
import {
  bowl,
  expectProblem,
  METHOD_NAMES,
  noisy,
  OPTIMUM,
  specFor,
  START,
} from "../support/problems.js";
import { TestServer, useServer } from "../support/server.js";

const server = useServer();

describe("the verdict", () => {
  test.each(METHOD_NAMES)(
    "of %s is the same in every reply, and gives the gain",
    async (method) => {
      const session = await server.create(
        specFor(method, { budget: method === "auto" ? 24 : 120 }),
      );
      const none = { code: "unknown", message: "There are no readings yet." };
      expect((await session.ask()).verdict).toEqual(none);
      const { verdict, estimate } = await session.run(noisy(bowl, 0.2));
      expect(verdict).toMatchObject({
        code: "better",
        message: expect.stringMatching(/better .* by/),
      });
      const gain = bowl(START) - bowl(estimate.vector);
      expect(Math.abs(verdict.gain - gain)).toBeLessThan(0.15 * gain);
      expect((await session.read()).verdict).toEqual(verdict);
      expect((await server.http.get("/v1/sessions?limit=1")).body.sessions[0].verdict).toEqual(
        verdict,
      );
    },
  );
});

describe("best", () => {
  const row = (a, value, more = {}) => ({ vector: [a, 1, 1], value, ...more });

  test("is the feasible setting with the best mean, of the readings that stand", async () => {
    const session = await server.create(specFor("spsa", { goal: "maximize" }));
    expect((await session.read()).best).toBeUndefined();
    const measurements = [row(1, 9), row(1, 1), row(2, 6), row(2, 8), row(11, 99), row(3, 50)];
    await session.do("measurements", { measurements });
    const { best } = await session.do("measurements/6/retract");
    expect(best).toEqual({
      x: { a: 2, b: 1, c: 1 },
      vector: [2, 1, 1],
      value: 7,
      stderr: 1,
      readings: 2,
    });
  });

  test.each([
    [{ goal: "minimize" }, -5],
    [{ goal: "maximize" }, 500],
    [{ objectives: [{ name: "pH", target: 7 }] }, 7.1],
  ])("is found far back in a long log, for %j", async (aim, value) => {
    const session = await server.create(specFor("spsa", aim));
    const measurements = range(2000).map((i) => row(i / 200, i === 700 ? value : 20 + (i % 50)));
    await session.do("measurements", { measurements });
    expect((await session.read()).best).toMatchObject({ x: { a: 3.5 }, value, readings: 1 });
  });
});

describe("stopWhen", () => {
  test.each(["auto", "spsa"])(
    "ends %s once the value is shown, and a change reopens it",
    async (method) => {
      const session = await server.create(specFor(method, { stopWhen: { value: 5 }, budget: 200 }));
      const { status, reason, used, estimate } = await session.run(noisy(bowl, 0.2));
      expect([status, reason]).toEqual(["done", expect.stringMatching("at least as good as 5")]);
      expect(used).toBeLessThan(200);
      expect(bowl(estimate.vector)).toBeLessThan(5);
      expectProblem(await session.post("resume"), 409, "stopWhen reopens");
      expect((await session.do("changes", { budget: 300 })).status).toBe("done");
      await session.do("changes", { stopWhen: null });
      expect((await session.ask()).status).toBe("running");
    },
  );

  test("is judged again when readings of withdrawn points come late", async () => {
    const session = await server.create(specFor("auto", { noise: 0.1 }));
    const { points } = await session.do("ask", { count: 16 });
    const early = noisy(() => 4, 0.1);
    await session.tell({
      measurements: points.splice(0, 4).map(({ id }) => ({ point: id, value: early() })),
    });
    const { reason } = await session.do("changes", { stopWhen: { value: 5 } });
    expect(reason).toMatch("at least as good as 5");
    const late = noisy(() => 9, 0.1);
    const measurements = points.map(({ id }) => ({ point: id, value: late() }));
    const turn = await session.tell({ measurements });
    expect([turn.status, turn.points.length]).toEqual(["running", 2]);
  });

  test("is not met by a lucky reading", async () => {
    const session = await server.create(specFor("auto", { stopWhen: { value: 8 }, budget: 20 }));
    expect((await session.run(noisy(() => 10, 2))).reason).toMatch("used up");
    expect((await session.measurements()).some(({ value }) => value < 8)).toBe(true);
  });

  test("`settled` ends a run that has found the optimum", async () => {
    const session = await server.create(
      specFor("auto", { stopWhen: { settled: true }, budget: 80 }),
    );
    const { reason, estimate } = await session.run(noisy(bowl, 0.05));
    expect(reason).toMatch("settled");
    expect(bowl(estimate.vector)).toBeLessThan(0.02 * bowl(START));
  });
});

describe("the model", () => {
  test.each(["auto", "spsa"])(
    "of a session of %s predicts and analyses the rig",
    async (method) => {
      const session = await server.create(specFor(method, { outputs: ["heat"], budget: 40 }));
      expectProblem(await session.get("analysis"), 409, "no model yet");
      const { estimate } = await session.run((x) => ({
        value: bowl(x),
        outputs: { heat: 2 * x[0] },
      }));
      const { version } = await session.read();

      const near = estimate.vector.with(0, 5.5);
      const points = [{ x: { a: 5.5 } }, { vector: near }, { x: { a: 10, b: 10 } }];
      const [byName, byVector, outside] = (await session.do("predict", { points })).predictions;
      expect(byName).toEqual(byVector);
      expect(byName).toMatchObject({
        feasible: true,
        outputs: { heat: { value: expect.closeTo(11, 0) } },
      });
      expect(Math.abs(byName.value - bowl(near))).toBeLessThan(1);
      expect(outside.feasible).toBe(false);

      const { slices, tolerances, crossValidation } = await session.read("analysis");
      expect(slices.map(({ parameter }) => parameter)).toEqual(["a", "b", "c"]);
      tolerances.forEach(({ low, high }, i) =>
        expect([low < OPTIMUM[i], OPTIMUM[i] < high]).toEqual([true, true]),
      );
      const log = await session.measurements();
      for (const { point, measured } of crossValidation)
        expect(measured).toBeCloseTo(log[point - 1].value);
      expect(crossValidation.length).toBeGreaterThan(30);
      expect((await session.read()).version).toBe(version);
    },
  );

  test("follows a correction at once, and calls choices by their names", async () => {
    const session = await server.create({
      parameters: [{ name: "base", choices: ["KOH", "TEA"] }],
    });
    const rows = [1, 1.1, 5, 5.1].map((value) => ({
      x: { base: value < 3 ? "KOH" : "TEA" },
      value,
    }));
    await session.do("measurements", { measurements: rows });
    const ranking = async () => (await session.read("analysis")).slices[0].points;
    const before = await ranking();
    expect(before.map(({ at }) => at)).toEqual(["KOH", "TEA"]);
    for (const point of [3, 4])
      await session.do(`measurements/${point}/amend`, { value: 10 + point / 10 });
    expect((await ranking())[1].value).toBeGreaterThan(before[1].value + 2);
    const misspelt = { points: [{ x: { base: "KHO" } }] };
    expectProblem(await session.post("predict", misspelt), 422, /points\[0\].x.base.*"KOH"/);
  });

  test("says why it has no answer", async () => {
    const parameters = range(300).map((i) => ({ name: `x${i}`, min: 0, max: 1 }));
    const session = await server.create({ parameters });
    expectProblem(await session.get("analysis"), 409, "free knobs");
    expectProblem(await session.get("front"), 409, "one objective");
  });

  test("answers the read token, which still cannot write", async () => {
    const guarded = await new TestServer({ token: "full", readToken: "read" }).start();
    const post = (path, token, body) =>
      guarded.http.post(path).auth(token, { type: "bearer" }).send(body);
    try {
      const path = `/v1/sessions/${(await post("/v1/sessions", "full", specFor("spsa"))).body.id}`;
      const measurements = range(4).map((a) => ({ vector: [a, 1, 1], value: a }));
      await post(`${path}/measurements`, "full", { measurements }).expect(200);
      await post(`${path}/predict`, "read", { points: [{}] }).expect(200);
      await post(`${path}/predict`, "wrong", { points: [{}] }).expect(401);
      await post(`${path}/measurements/1/amend`, "read", { value: 1 }).expect(403);
    } finally {
      await guarded.close();
    }
  });
});

test("`If-None-Match: *` gives 304", async () => {
  const session = await server.create(specFor("spsa"));
  await session.get().set("if-none-match", "*").expect(304);
});

test("a knob that was never varied has no tolerance", async () => {
  const session = await server.create(specFor("auto", { budget: 24 }));
  await session.run(bowl);
  await session.do("changes", { parameters: [{ name: "new", min: 0, max: 4, was: 2 }] });
  const { tolerances } = await session.read("analysis");
  expect(tolerances.map(({ parameter }) => parameter)).toEqual(["a", "b", "c"]);
});
