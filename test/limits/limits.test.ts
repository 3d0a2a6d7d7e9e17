import { rmSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import supertest from "supertest";
import { afterAll, beforeAll, expect, test } from "vitest";
import { LIMITS } from "../../src/limits.js";
import { breach } from "../support/checker.js";
import { expectProblem } from "../support/problems.js";
import { serve } from "../support/process.js";
import { scratchFolder, TestServer } from "../support/server.js";
import { knobs, OVERSIZED, TARGET } from "./oversized.js";

const folder = scratchFolder();
/** A stand-in for a TestServer, in front of a real process whose heap is capped. */
const server = new TestServer();
let capped;

beforeAll(async () => {
  const command = [process.execPath, "--max-old-space-size=256"];
  capped = await serve(join(folder, "capped.db"), { command });
  Object.assign(server, { url: capped.url, http: supertest(capped.url) });
});

afterAll(async () => {
  await capped.end();
  rmSync(folder, { recursive: true });
});

test.each(Object.keys(OVERSIZED))("%s is refused clearly, and changes nothing", async (name) => {
  const [route, body, status, cause] = OVERSIZED[name];
  const session = await server.create(TARGET);
  await session.ask();
  const path = route ? `${session.path}/${route}` : "/v1/sessions";
  const reply = await server.http.post(path).send(body());
  expectProblem(reply, status, cause);
  expect(reply.text.length).toBeLessThan(5000);
  expect((await server.http.get("/v1/sessions?limit=1")).body.sessions).toMatchObject([
    { id: session.id, stored: 0 },
  ]);
});

test.each(["spsa", "auto"])("%s works on the most knobs there may be", async (name) => {
  const spec = { parameters: knobs(LIMITS.parameters), constraints: ["x0 + x1999 <= 1"] };
  const session = await server.create({ ...spec, method: { name }, budget: 12 });
  const { used } = await session.run((x) => {
    expect(breach(spec, x)).toBeUndefined();
    return x[0] - x[7];
  });
  expect(used).toBe(12);
  const resent = Array(1000).fill({ point: 1, value: 1 });
  expectProblem(await session.post("tell", { measurements: resent }), 413, "Split");
});

test("the largest import is taken, and pages out again", async () => {
  const session = await server.create(TARGET);
  const csv = `x0,x1,value\n${"0.5,0.25,1\n".repeat(LIMITS.importRows)}`;
  expect((await session.do("measurements", csv)).imported).toBe(LIMITS.importRows);
  const page = await session.read(`measurements?limit=${LIMITS.pageRows}`);
  expect([page.measurements.length, page.next]).toEqual([LIMITS.pageRows, LIMITS.pageRows]);
});

test("one rig too many is refused, until another is deleted", async () => {
  const session = await server.create(TARGET);
  for (let rig = 0; rig < LIMITS.rigs; rig++) await session.ask(`rig${rig}`);
  expectProblem(await session.post("ask", { rig: "late" }), 422, `${LIMITS.rigs} rigs`);
  await server.http.delete(`${session.path}/rigs/rig7`).expect(200);
  expect((await session.ask("late")).status).toBe("running");
});

test("one stream too many is refused, until another is closed", async () => {
  const session = await server.create(TARGET);
  const open = () => fetch(`${capped.url}${session.path}/events`);
  const streams = await Promise.all(Array.from({ length: LIMITS.streams }, open));
  expectProblem(await session.get("events"), 429, `${LIMITS.streams} streams`);
  await Promise.all(streams.map(({ body }) => body.cancel()));
  await expect.poll(async () => (await open()).status, { timeout: 30_000 }).toBe(200);
});

test.each([
  ["what is not HTTP", "*IDN?\r\n\r\n", 400],
  ["a header of 20 kB", `GET / HTTP/1.1\r\nCookie: ${"a".repeat(20_000)}\r\n\r\n`, 431],
])("%s gets a problem too", async (_, request, status) => {
  const socket = connect(Number(new URL(capped.url).port), "127.0.0.1");
  socket.write(request);
  const [head, body] = (await socket.toArray()).join("").split("\r\n\r\n");
  expect(head).toMatch(new RegExp(`^HTTP/1.1 ${status} .*problem\\+json`, "s"));
  expect(JSON.parse(body).status).toBe(status);
});
