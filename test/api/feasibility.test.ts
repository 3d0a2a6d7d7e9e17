import { describe, expect, test } from "vitest";
import { breach } from "../support/checker.js";
import { gap, guarded, noisy, ONE_KNOB } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

const knobs = (names, fields) => names.map((name) => ({ name, ...fields }));
const towards = (target) => (x) => gap(x, target) ** 2;

describe.each([
  ["spsa", 120],
  ["auto", 24],
])("%s", (name, budget) => {
  /** Runs to the end, with every point and the answer checked, and gives the session. */
  async function tuned(spec, read) {
    const session = await server.create({ budget, method: { name }, ...spec });
    const { status, estimate } = await session.run(guarded(spec, read));
    expect(status).toBe("done");
    expect(breach(spec, estimate.vector)).toBeUndefined();
    return { session, answer: estimate.vector };
  }

  test("four shares of at most 1 in all, with no start", async () => {
    const parameters = knobs(["a", "b", "c", "d"], { min: 0, max: 1 });
    const spec = { parameters, constraints: ["a + b + c + d <= 1"] };
    const { answer } = await tuned(spec, towards([0.7, 0.3, 0.3, 0.3]));
    expect(gap(answer, [0.55, 0.15, 0.15, 0.15])).toBeLessThan(0.15);
  });

  test("a band and an order, with the optimum on the edge of both", async () => {
    const parameters = knobs(["x", "y"], { min: 0, max: 10 });
    const spec = { parameters, constraints: ["10 <= x + y <= 15", "x <= y"] };
    const { answer } = await tuned(spec, towards([10, 8]));
    expect(gap(answer, [7.5, 7.5])).toBeLessThan(0.3);
  });

  test("a log scale with its optimum at the top", async () => {
    const parameters = [{ name: "rate", min: 1e-4, max: 0.1, scale: "log" }];
    const { answer } = await tuned({ parameters }, ([rate]) => -Math.log(rate));
    expect(answer[0]).toBeGreaterThan(0.09);
  });

  test.each([
    ["in a corner", [0, 0], [0.6, 0.3]],
    ["on a bound, with the optimum just inside", [1, 0.5], [0.95, 0.5]],
  ])("a start %s", async (_, start, optimum) => {
    const parameters = ["x", "y"].map((name, i) => ({ name, min: 0, max: 1, start: start[i] }));
    const { answer } = await tuned({ parameters }, towards(optimum));
    expect(gap(answer, optimum)).toBeLessThan(0.02);
  });

  test("twelve actuators, each within 300 V of its neighbours", async () => {
    const names = Array.from({ length: 12 }, (_, i) => `v${i + 1}`);
    const spec = {
      parameters: knobs(names, { min: -1000, max: 1000, start: 0 }),
      constraints: names.slice(1).map((next, i) => `abs(${names[i]} - ${next}) <= 300`),
    };
    const read = towards(names.map((_, i) => (i % 2 ? 800 : -400)));
    const { answer } = await tuned(spec, read);
    expect(read(answer)).toBeLessThan(read(Array(12).fill(0)));
  });

  test.each([
    [1, 0],
    [1e-9, 0],
    [1e6, 0],
    [1, 1e6],
  ])("one knob, with readings times %d plus %d", async (scale, offset) => {
    const read = noisy(([x]) => (x - 0.4) ** 2, 0.005);
    const { parameters } = ONE_KNOB;
    const { answer } = await tuned({ parameters }, (x) => scale * read(x) + offset);
    expect(Math.abs(answer[0] - 0.4)).toBeLessThan(0.03);
  });

  test("readings that never change cause no runaway, and a warning", async () => {
    const bounds = name === "auto" ? { min: -5, max: 5 } : {};
    const parameters = knobs(["x", "y"], { start: 1, ...bounds });
    const { session, answer } = await tuned({ parameters }, () => 7);
    expect(gap(answer, [1, 1])).toBeLessThan(9);
    const { warnings } = await session.read();
    expect(warnings).toEqual([{ code: "constant", message: expect.stringMatching(/no knob/) }]);
  });
});

test("an integer knob's two probes differ, though c is under half a step", async () => {
  const spec = { parameters: [{ name: "n", min: 0, max: 20, start: 5, step: 1 }] };
  const session = await server.create({ ...spec, method: { name: "spsa", a: 0.2, c: 0.1 } });
  await session.run(guarded(spec, towards([12])), { rounds: 20 });
  const probes = (await session.measurements()).map(({ x }) => x.n);
  expect(probes).toHaveLength(40);
  for (let i = 0; i < probes.length; i += 2) expect(probes[i]).not.toBe(probes[i + 1]);
});

describe.each([
  ["penalty", 300],
  ["auto", 20],
])("%s, where the best reading breaks a soft constraint,", (name, budget) => {
  async function finished(softConstraint) {
    const more = { outputs: ["waste"], softConstraints: [softConstraint], method: { name } };
    const session = await server.create({ ...ONE_KNOB, ...more, budget });
    await session.run(([x]) => ({ value: -x, outputs: { waste: x + 1 } }));
    return session.read();
  }

  test("keeps it", async () => {
    const { estimate, warnings } = await finished("waste <= 1.5");
    expect(estimate.x.x).toBeGreaterThan(0.4);
    expect(estimate.x.x).toBeLessThanOrEqual(0.5 + 1e-6);
    expect(warnings).toEqual([]);
  });

  test("or says that it cannot", async () => {
    const { warnings } = await finished("waste <= -1");
    expect(warnings.map(({ code }) => code)).toContain("soft-constraint");
  });
});
