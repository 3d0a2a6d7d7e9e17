import { readlinkSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { afterEach, expect, test, vi } from "vitest";
import { spsa } from "../../src/methods/spsa.js";
import { startDeadline } from "../../src/sessions/engine/deadline.js";
import { bowl, expectProblem, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const script = new URL("faulty-worker.mjs", import.meta.url);
const server = useServer({ workers: { script, deadlineSeconds: 4 } });

afterEach(() => vi.restoreAllMocks());

/** A curved rule sends the work to a worker. */
const onWorker = (name) => specFor("spsa", { name, constraints: ["a^2 + b^2 <= 90"] });

async function expectPausedWithReadings(session, turn, cause) {
  expect(turn).toMatchObject({
    status: "paused",
    points: [],
    reason: expect.stringMatching(cause),
  });
  await server.restart();
  expect(await session.read()).toMatchObject({ status: "paused", used: turn.used });
  expect(await session.measurements()).toHaveLength(turn.used);
}

async function expectToResumeAsIfNothingHappened(session, spec) {
  const calm = await server.create({ ...spec, name: "" });
  await session.do("resume");
  expect(await session.ask()).toMatchObject({
    points: (await calm.run(bowl, { rounds: 3 })).points,
  });
}

test.each([
  ["throws", "out of ideas"],
  ["hangs", "no answer in 4 s"],
  ["dies", "worker died"],
])("a worker that %s pauses its own session alone, and keeps the reading", async (fault, cause) => {
  const trigger = join(server.folder, `worker.${fault}`);
  const [session, other] = await Promise.all(
    [trigger, ""].map((name) => server.create(onWorker(name))),
  );
  await session.run(bowl, { rounds: 2 });
  writeFileSync(trigger, "");
  const turns = await Promise.all([session, other].map((each) => each.run(bowl, { rounds: 1 })));
  expect(turns[1].status).toBe("running");
  await expectPausedWithReadings(session, turns[0], cause);
  rmSync(trigger);
  await expectToResumeAsIfNothingHappened(session, onWorker());
});

test.runIf(process.platform === "linux")("waiting for a processor makes no job late", () => {
  // This thread stands in for a starved worker: it is ready to run, and gets next to no time.
  const thread = Int32Array.of(Number(basename(readlinkSync("/proc/thread-self"))));
  const expire = vi.fn();
  vi.useFakeTimers();
  const cancel = startDeadline(25, thread, expire);
  vi.advanceTimersByTime(100_000);
  cancel();
  vi.useRealTimers();
  expect(expire).not.toHaveBeenCalled();
});

test("a worker that fails on a new or changed spec gives a refusal", async () => {
  const trigger = join(server.folder, "spec.dies");
  const session = await server.create(onWorker(trigger));
  writeFileSync(trigger, "");
  expectProblem(await server.http.post("/v1/sessions").send(onWorker(trigger)), 422, "died");
  expectProblem(await session.post("changes", { budget: 5 }), 422, "died");
  expect(await session.read()).toMatchObject({ status: "running", version: 1 });
});

const throwing = () => {
  throw new Error("out of ideas");
};

test.each([
  ["throws", "learn", throwing, "out of ideas"],
  ["strays", "propose", () => ({ probes: [{ role: "plus", x: [9, 9, 9] }] }), /held back.*2\*b/],
  ["gives NaN", "conclude", (_, state) => ({ state, report: { x: [NaN, 1, 1] } }), "held back"],
])("a method that %s gets no point out, and loses no reading", async (_, step, fault, cause) => {
  const session = await server.create(specFor("spsa"));
  const { estimate } = await session.run(bowl, { rounds: 2 });
  const spy = vi.spyOn(spsa, step).mockImplementation(fault);
  const turn = await session.run(bowl, { rounds: 1 });
  expect(turn.estimate).toEqual(estimate);
  await expectPausedWithReadings(session, turn, cause);
  expect((await session.do("resume")).status).toBe(step === "propose" ? "running" : "paused");
  expect((await session.ask()).status).toBe("paused");
  spy.mockRestore();
  await expectToResumeAsIfNothingHappened(session, specFor("spsa"));
});

test("a method that fails on the last of the budget says so, and can try again", async () => {
  const spec = specFor("spsa", { budget: 2, method: { name: "spsa", a: 0.1 } });
  const [calm, session] = [await server.create(spec), await server.create(spec)];
  const { estimate } = await calm.run(bowl);
  vi.spyOn(spsa, "learn").mockImplementationOnce(throwing);
  expect((await session.run(bowl)).reason).toMatch(/used up.*out of ideas/);
  expect(await session.do("resume")).toMatchObject({ status: "done", estimate });
});
