import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { buildApp } from "../../src/http/app.js";
import { expectProblem, ONE_KNOB } from "../support/problems.js";
import { useServer } from "../support/server.js";

const PAGE = "http://panel.test:3000";
const server = useServer({ allowHosts: ["Bench.test"], allowOrigins: [`${PAGE}/`] });
const create = (headers) => server.http.post("/v1/sessions").set(headers).send(ONE_KNOB);
const count = async () => (await server.http.get("/v1/sessions")).body.sessions.length;

test.each(["localhost", "LOCALHOST:8470", "127.0.0.1:1", "[::1]:8470", "bench.test:8470"])(
  "the Host %s is served, and so is its own page",
  async (host) => {
    await create({ host }).expect(201);
    await create({ host, origin: `http://${host.toLowerCase()}` }).expect(201);
  },
);

test.each([
  ...["evil.test", "localhost.evil.test", "127.0.0.1.evil.test", "evil.test:80@localhost"],
  ...["localhost:80@evil.test", "192.0.2.1", "bench.test.evil.test"],
])("the Host %s is 403, even from its own page", async (host) => {
  const before = await count();
  expectProblem(await create({ host, origin: `http://${host}` }), 403, "--allow-host");
  expectProblem(await server.http.get("/v1/sessions").set({ host }), 403, "Host");
  expect(await count()).toBe(before);
});

test.each(["http://evil.test", "null", "http://localhost:1", "http://panel.test", "file://"])(
  "a page from %s cannot drive a rig, even by a plain form",
  async (origin) => {
    const session = await server.create(ONE_KNOB);
    await session.ask();
    const reply = await session.post("tell", "point=1&value=0").set({ origin });
    expectProblem(reply, 403, "--allow-origin");
    expect(reply.headers).not.toHaveProperty("access-control-allow-origin");
    expect((await session.read()).used).toBe(0);
  },
);

test("an allowed page passes its preflight, and may read the reply", async () => {
  const preflight = await server.http.options("/v1/sessions").set({ origin: PAGE }).expect(204);
  expect(preflight.headers["access-control-allow-headers"]).toMatch("authorization");
  await create({ origin: PAGE }).expect(201).expect("access-control-allow-origin", PAGE);
});

describe("beyond loopback", () => {
  /** The app is never made to listen. */
  async function built(options) {
    const app = await buildApp({ db: join(server.folder, "open.db"), host: "0.0.0.0", ...options });
    onTestFinished(() => app.close());
    return async (headers) => (await app.inject({ url: "/v1/sessions", headers })).statusCode;
  }

  test.each(["0.0.0.0", "::", "", "192.0.2.1", "lab-pc"])("%j needs a token", async (host) => {
    await expect(built({ host })).rejects.toThrow(/TUNELOOP_TOKEN.*--allow-anonymous/);
  });

  test("with a token, any name will do, but no foreign page", async () => {
    const statusOf = await built({ token: "secret" });
    const headers = { host: "lab-pc:8470", authorization: "Bearer secret" };
    expect(await statusOf(headers)).toBe(200);
    expect(await statusOf({ ...headers, origin: "http://evil.test" })).toBe(403);
  });

  test("with the token waived, an address will do, but no foreign name", async () => {
    const statusOf = await built({ allowAnonymous: true });
    expect(await statusOf({ host: "192.0.2.1:8470" })).toBe(200);
    expect(await statusOf({ host: "evil.test:8470" })).toBe(403);
  });

  test.each([
    [{ readToken: "r" }, "Set TUNELOOP_TOKEN too"],
    [{ token: "same", readToken: "same" }, "could write"],
    [{ token: "t", allowOrigins: ["*"] }, "--allow-origin"],
  ])("%j is refused at the start", async (options, cause) => {
    await expect(built(options)).rejects.toThrow(cause);
  });
});
