import { spawn } from "node:child_process";
import { once } from "node:events";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { Client, optimize, SessionPaused } from "../../src/client/index.js";
import { useServer } from "../support/server.js";
import { flakyProxy } from "./flaky-proxy.js";

const server = useServer();
const connect = (options = {}) => new Client({ url: server.url, onNotice() {}, ...options });

const parameters = [{ name: "a", min: 0, max: 99, start: 4, maxMove: 2 }];
const SPEC = {
  parameters,
  goal: "maximize",
  budget: 20,
  seed: 1,
  method: { name: "spsa", a: 9, c: 0.5 },
};

/** It reads higher the further it goes, and remembers each move. */
function slope() {
  const trail = [4];
  const move = ({ a }) => void trail.push(a);
  const longestMove = () => Math.max(...trail.slice(1).map((a, i) => Math.abs(a - trail[i])));
  return { trail, move, longestMove, measure: (x) => (move(x), x.a) };
}

const positionOf = async (session) => (await session.read()).rigs[0].position.a;

test("a run ends with the rig at the estimate, and a longer one goes on from there", async () => {
  const { trail, move, measure, longestMove } = slope();
  const session = await connect().create(SPEC, { rig: "east" });
  const { x, moved } = await session.run(measure, { move, retreat: true });
  expect([moved, trail.at(-1), await positionOf(session)]).toEqual([true, x.a, x.a]);
  await session.moveTo("start", move);
  await session.change({ budget: 24 });
  await session.run(measure);
  expect(longestMove()).toBeLessThanOrEqual(2);
});

test.each([true, false])("a trip ends the run, and with retreat %s", async (retreat) => {
  const { trail, move, measure, longestMove } = slope();
  const session = await connect().create({ ...SPEC, budget: 99, pauseUnless: ["value <= 11"] });
  await expect(session.run(measure, { move, retreat })).rejects.toThrow(SessionPaused);
  const end = retreat ? 4 : trail.find((a) => a > 11);
  expect([trail.at(-1), await positionOf(session)]).toEqual([end, end]);
  expect((await session.read()).status).toBe("paused");
  expect(longestMove()).toBeLessThanOrEqual(2);
});

test.each([true, false])("an abort retreats, whether or not the rig had moved: %s", async (had) => {
  const { trail, move, measure, longestMove } = slope();
  const stop = new AbortController();
  const session = await connect({ signal: stop.signal }).create({ ...SPEC, budget: 99 });
  const read = (x) => {
    if (x.a < 11) return measure(x);
    if (had) move(x);
    stop.abort();
    throw stop.signal.reason;
  };
  await expect(session.run(read, { move, retreat: true })).rejects.toThrow(/aborted/);
  expect([trail.at(-1), await positionOf(connect().session(session.id))]).toEqual([4, 4]);
  expect(longestMove()).toBeLessThanOrEqual(2);
});

test("Ctrl-C stores the reading under way, and retreats", async () => {
  const session = await connect().create({ ...SPEC, budget: 99 });
  const program = `
    import { Client } from "tuneloop/client";
    const measure = ({ a }, { id }) => (id === 9 && process.kill(process.pid, "SIGINT"), a);
    await new Client({ url: "${server.url}" }).session("${session.id}")
      .run(measure, { move: ({ a }) => console.log(a), retreat: true })
      .catch(({ message }) => console.log(message));`;
  const child = spawn(process.execPath, ["--input-type=module", "--eval", program]);
  onTestFinished(() => void child.kill());
  const [printed] = await Promise.all([text(child.stdout), once(child, "close")]);
  expect(printed).toMatch(/\n4\nInterrupted by Ctrl-C.\n$/);
  expect([(await session.read()).used, await positionOf(session)]).toEqual([9, 4]);
});

test("a move that fails half-way leaves the next point in reach of both places", async () => {
  const { trail, move, measure } = slope();
  const session = await connect().create(SPEC);
  await session.run(measure);
  const jam = vi.fn().mockImplementationOnce(move).mockRejectedValue(new Error("jammed"));
  await expect(session.moveTo("start", jam)).rejects.toThrow("jammed");
  await session.change({ budget: 22 });
  const [{ x }] = (await session.ask()).points;
  for (const place of [trail.at(-1), jam.mock.lastCall[0].a]) {
    expect(Math.abs(x.a - place)).toBeLessThanOrEqual(2);
  }
});

test("with no route to be had, the answer is returned, and says that the rig is elsewhere", async () => {
  const { move, measure } = slope();
  const url = await flakyProxy(server.url, (path) => path.includes("route") && 409);
  const onNotice = vi.fn();
  const result = await optimize(measure, parameters, { ...SPEC, url, move, onNotice });
  expect(result).toMatchObject({ used: 20, moved: false });
  expect(onNotice).toHaveBeenCalledWith(expect.stringMatching("not left at the estimate"));
});

test("retreat without move is refused before a session is made", async () => {
  const options = { url: await flakyProxy(server.url, () => 500), retreat: true };
  await expect(optimize(() => 1, parameters, options)).rejects.toThrow(/needs move/);
});
