import { describe, expect, test, vi } from "vitest";
import { collect } from "../../src/cli/source.js";
import { Client, optimize, SessionPaused, UndeliveredReading } from "../../src/client/index.js";
import { useServer } from "../support/server.js";
import { flakyProxy } from "./flaky-proxy.js";

const server = useServer();
const guarded = useServer({ token: "secret" });

const parameters = [{ name: "a", min: 0, max: 10, start: 8 }];
const SPEC = { parameters, budget: 6, seed: 1, method: { name: "spsa", a: 0.1, c: 0.5 } };
const bowl = ({ a }) => (a - 3) ** 2;
const connect = (options = {}) => new Client({ url: server.url, onNotice() {}, ...options });
const log = (session) => collect<Record<string, unknown>>(session.measurements());

describe("optimize", () => {
  test("finds the best setting that keeps the rules", async () => {
    const best = await optimize(
      async ({ a, b }) => -((a - 3) ** 2) - (b - 9) ** 2,
      { a: [0, 10], b: { min: 0, max: 10, step: 0.5 } },
      { url: server.url, goal: "maximize", constraints: ["b <= 7"], budget: 24, seed: 1 },
    );
    expect(best.used).toBe(24);
    expect(Math.hypot(best.x.a - 3, best.x.b - 7)).toBeLessThan(1);
  });

  test.each([500, 503, "lose reply"])(
    "keeps the answer if its last request meets %s",
    async (fault) => {
      const url = await flakyProxy(server.url, (path) => /\w{16}$/.test(path) && fault);
      const onNotice = vi.fn();
      expect((await optimize(bowl, parameters, { ...SPEC, url, onNotice })).used).toBe(6);
      expect(onNotice).toHaveBeenCalledWith(expect.stringMatching("could not be read"));
    },
  );

  test("stops when measure throws, and says how to carry on with the same point", async () => {
    const [notices, seen] = [[], []];
    const measure = (x, point) => {
      if (seen.push(point.id) === 4) throw new RangeError("unplugged");
      return bowl(x);
    };
    const options = { ...SPEC, url: server.url, onNotice: (text) => notices.push(text) };
    await expect(optimize(measure, parameters, options)).rejects.toThrow(RangeError);
    const [, id] = /session\("(\w+)"/.exec(notices[0]);
    await connect().session(id).run(measure);
    expect(seen).toEqual([1, 2, 3, 4, 4, 5, 6]);
  });
});

describe("readings", () => {
  test("may be text, NaN, an overload, or carry outputs and applied values", async () => {
    const session = await connect().create({ ...SPEC, budget: 4, outputs: ["heat"] });
    const outputs = { heat: 2 };
    const readings = [
      { value: "+1.5E-03\r\n", outputs, applied: { a: 7.25 }, note: "warm" },
      { value: NaN },
      { failed: true },
      "9.9E37",
    ];
    await session.run((_x, point) => readings[point.id - 1]);
    expect(await log(session)).toMatchObject([
      { value: 0.0015, outputs, x: { a: 7.25 }, note: "warm", state: "ok" },
      ...Array(3).fill({ value: null, state: "failed" }),
    ]);
  });

  test("that are missing stop the loop, and use no budget", async () => {
    const session = await connect().create(SPEC);
    await expect(session.run(() => undefined)).rejects.toThrow(/Return a number/);
    expect((await session.read()).used).toBe(0);
  });

  test("that the server refuses come back in the error, and are not sent again", async () => {
    const session = await connect().create({ ...SPEC, outputs: ["heat"] });
    const error = await session.run(() => 4.25).catch((thrown) => thrown);
    expect(error).toMatchObject({ status: 422, point: 1, reading: { value: 4.25 } });
    expect(error.message).toMatch(/"heat" is missing.*4\.25/);
    expect((await session.ask()).points[0].id).toBe(1);
  });
});

describe("errors", () => {
  test("a NaN bound is refused, not left out", async () => {
    const spec = { ...SPEC, parameters: [{ name: "a", min: 0, max: NaN, start: 1 }] };
    await expect(connect().create(spec)).rejects.toThrow(/parameters\[0\]\.max/);
  });

  test("a token is sent, and its lack is explained", async () => {
    await expect(connect({ url: guarded.url }).create(SPEC)).rejects.toMatchObject({ status: 401 });
    const session = await connect({ url: `${guarded.url}/`, token: "secret" }).create(SPEC);
    expect((await session.run(bowl)).used).toBe(6);
  });

  test.each([".", ".."])("%s is never sent as a rig, a session or a point", async (name) => {
    const sent = vi.fn();
    const client = connect({ url: await flakyProxy(server.url, sent) });
    for (const attempt of [
      () => client.create(SPEC, { rig: name }),
      () => client.session("abc", { rig: name }).ask(),
      () => client.session(name).read(),
      () => client.session("abc").retract(name),
    ]) {
      await expect(async () => attempt()).rejects.toThrow(`cannot be "${name}"`);
    }
    expect(sent).not.toHaveBeenCalled();
  });

  test("an address with no scheme is refused", () => {
    expect(() => connect({ url: "localhost:8470" })).toThrow(/http:\/\/127/);
  });
});

describe("on a bad connection", () => {
  test.each(["lose reply", 503, 429])("%s: one session, each point once", async (fault) => {
    let requests = 0;
    const url = await flakyProxy(server.url, () => (requests++ % 2 === 0 ? fault : undefined));
    const [name, measure] = [`fault ${fault}`, vi.fn(bowl)];
    const session = await connect({ url }).create({ ...SPEC, name, budget: 3 });
    expect((await session.run(measure)).used).toBe(3);
    expect(measure).toHaveBeenCalledTimes(3);
    expect((await collect(connect().sessions())).filter((s) => s.name === name)).toHaveLength(1);
  });

  test("a reading outlasts a restart of the server", async () => {
    const port = Number(new URL(server.url).port);
    Object.assign(server.options, { port });
    const session = await connect({ onNotice: () => server.start() }).create(SPEC);
    const seen = [];
    await session.run(async (_x, { id }) => {
      if (seen.push(id) === 3) await server.running.close();
      return id;
    });
    expect(seen).toEqual([1, 2, 3, 4, 5, 6]);
    expect((await log(session)).map(({ value }) => value)).toEqual(seen);
  });

  test("a reading that was given up on goes first in the next run", async () => {
    let isDown = true;
    const url = await flakyProxy(server.url, (path) => isDown && path.endsWith("tell") && 503);
    const session = await connect({ url, retrySeconds: 0 }).create(SPEC);
    const measure = vi.fn(bowl);
    await expect(session.run(measure)).rejects.toThrow(UndeliveredReading);
    isDown = false;
    await session.run(measure);
    expect(measure).toHaveBeenCalledTimes(6);
  });
});

describe("the loop", () => {
  test("never measures a point that was withdrawn", async () => {
    const session = await connect().create(SPEC);
    const visited = [];
    await session.run(async (x) => {
      if (visited.push(x.a) === 1) await session.change({ parameters: [{ name: "a", max: 5 }] });
      return bowl(x);
    });
    expect(Math.max(...visited.slice(1))).toBeLessThanOrEqual(5);
  });

  test("waits through a pause, saying why", async () => {
    const onNotice = vi.fn(() => session.resume());
    const session = await connect({ onNotice }).create(SPEC);
    await session.pause();
    expect((await session.run(bowl)).used).toBe(6);
    expect(onNotice).toHaveBeenCalledExactlyOnceWith(expect.stringContaining("Paused on request"));
  });

  test("stops waiting when it is aborted", async () => {
    const stop = new AbortController();
    const session = await connect({ signal: stop.signal, onNotice: () => stop.abort() }).create(
      SPEC,
    );
    await session.pause();
    await expect(session.run(bowl)).rejects.toMatchObject({ name: "AbortError" });
  });

  test("ends when failed readings pause the session", async () => {
    const session = await connect().create({ ...SPEC, budget: 40 });
    await expect(session.run(() => NaN)).rejects.toThrow(SessionPaused);
  });

  test("waits while another rig holds the rest of the budget", async () => {
    const first = await connect().create({ ...SPEC, budget: 4 }, { rig: "A" });
    await first.ask();
    const client = connect({ onNotice: () => first.run(bowl) });
    await client.session(first.id, { rig: "B" }).run(bowl);
    expect((await log(first)).map(({ rig }) => rig)).toEqual(["B", "B", "A", "A"]);
  });
});

test("a reading can be retracted, and a session stopped", async () => {
  const session = await connect().create(SPEC);
  await session.tell((await session.ask()).points[0], 0);
  await session.retract(1);
  expect(await session.stop()).toMatchObject({ status: "done", used: 1 });
  expect(await log(session)).toMatchObject([{ state: "retracted" }]);
});
