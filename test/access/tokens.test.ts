import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import supertest from "supertest";
import { expect, onTestFinished, test } from "vitest";
import { expectProblem, ONE_KNOB } from "../support/problems.js";
import { serve } from "../support/process.js";
import { useServer } from "../support/server.js";

const [FULL, READ] = ["full-4f1c9a", "read-77b2e0"];
const server = useServer({ token: FULL, readToken: READ });
const bearing = (token) => ({ authorization: `Bearer ${token}` });

test("every route of the API needs a token, and every write the full one", async () => {
  const { paths } = (await server.http.get("/openapi.json").expect(200)).body;
  const routes = Object.entries(paths)
    .filter(([path]) => path !== "/healthz")
    .flatMap(([path, verbs]) => Object.keys(verbs).map((verb) => [verb, path]));
  expect(routes.length).toBeGreaterThan(15);
  for (const [verb, path] of routes) {
    const request = () => server.http[verb](path.replaceAll(/\{\w+\}/g, "1"));
    const bare = await request();
    expectProblem(bare, 401, "Bearer");
    expect(bare.headers["www-authenticate"]).toBe("Bearer");
    const isWrite = verb !== "get" && !path.endsWith("/predict");
    expect((await request().set(bearing(READ))).status === 403, path).toBe(isWrite);
    expect([401, 403]).not.toContain((await request().set(bearing(FULL))).status);
  }
});

test("another spelling of a path is guarded too", async () => {
  for (const path of ["/v1/sessions/", "/%761/sessions", `/v1/sessions?token=${FULL}`]) {
    expectProblem(await server.http.get(path), 401);
  }
});

test("pages that hold no data need none", async () => {
  for (const path of ["/healthz", "/docs"]) await server.http.get(path).expect(200);
});

test("wrong tokens are soon turned away, and a right one still gets through", async () => {
  const list = (token) => server.http.get("/v1/sessions").set(bearing(token));
  for (const near of [FULL.slice(0, -1), `${FULL}0`, FULL.toUpperCase()]) {
    expectProblem(await list(near), 401, "wrong");
  }
  await Promise.all(Array.from({ length: 20 }, (_, i) => list(`guess-${i}`)));
  const refused = await list("one more");
  expectProblem(refused, 429, "wait");
  expect(refused.headers["retry-after"]).toBe("60");
  await list(FULL).expect(200);
});

test("a real server speaks TLS, takes its tokens from variables, and logs none", async () => {
  const [cert, key, db] = ["cert.pem", "key.pem", "tls.db"].map((name) =>
    join(server.folder, name),
  );
  const request = "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=tuneloop".split(" ");
  const names = ["-addext", "subjectAltName=IP:127.0.0.1"];
  execFileSync("openssl", [...request, ...names, "-out", cert, "-keyout", key], { stdio: "pipe" });
  const { url, output, end } = await serve(db, {
    flags: ["--tls-cert", cert, "--log-level", "debug"],
    env: { TUNELOOP_TLS_KEY: key, TUNELOOP_TOKEN: FULL, TUNELOOP_READ_TOKEN: READ },
  });
  onTestFinished(() => end("SIGKILL"));
  expect(url).toMatch(/^https:/);
  const create = (token) =>
    supertest(url).post(`/v1/sessions?t=${token}`).ca(readFileSync(cert)).set(bearing(token));
  await create(FULL).send(ONE_KNOB).expect(201);
  await create(READ).expect(403);
  await create("guess-9d03").expect(401);
  expect(await end()).toBe(0);
  expect(output.stderr).toMatch('"status":401');
  expect(output.stdout + output.stderr).not.toMatch(new RegExp(`${FULL}|${READ}|guess-9d03`));
});

test.each([
  [["--host", "0.0.0.0"], { TUNELOOP_ALLOW_ANONYMOUS: "0" }, "needs a token"],
  [["--tls-cert", "cert.pem"], {}, "--tls-key"],
])("`serve %j` refuses to start", async (flags, env, cause) => {
  await expect(serve(join(server.folder, "never.db"), { flags, env })).rejects.toThrow(cause);
});
