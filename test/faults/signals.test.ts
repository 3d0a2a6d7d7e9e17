import { execFileSync, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, rmSync, statSync } from "node:fs";
import { connect } from "node:net";
import { join } from "node:path";
import { afterAll, expect, onTestFinished, test, vi } from "vitest";
import { BusyRig, call } from "../support/load.js";
import { serve } from "../support/process.js";
import { scratchFolder } from "../support/server.js";

const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

async function started(name) {
  const server = await serve(join(folder, name));
  onTestFinished(() => server.end("SIGKILL"));
  return server;
}

test("kills under load lose no reading, and the points are those of a calm run", async () => {
  let server = await started("killed.db");
  const methods = ["spsa", "penalty", "auto"];
  const joinAll = () => Promise.all(methods.map((method) => BusyRig.join(server.url, method)));
  const [rigs, calm] = [await joinAll(), await joinAll()];
  const READINGS = 30;
  for (const told of [5, 12, 20]) {
    const working = Promise.all(rigs.map((rig) => rig.work(server.url, READINGS)));
    await vi.waitUntil(() => rigs[0].acknowledged.size >= told, { interval: 1, timeout: 60_000 });
    await Promise.all([server.end("SIGKILL"), working]);
    server = await started("killed.db");
    for (const rig of rigs) expect(await rig.audit(server.url)).toEqual([]);
  }
  for (const [i, rig] of rigs.entries()) {
    expect(await rig.work(server.url, READINGS)).toEqual(await calm[i].work(server.url, READINGS));
    expect(rig.acknowledged).toEqual(calm[i].acknowledged);
  }
});

test("SIGTERM answers a tell under way, ends open streams, and exits cleanly", async () => {
  const server = await started("drained.db");
  const rig = await BusyRig.join(server.url, "auto");
  await rig.work(server.url, 0);
  const stream = await fetch(`${server.url}${rig.path}/events`);
  const body = '{"point": 1, "value": 2}';
  const [tell, silent] = [1, 2].map(() => connect(Number(new URL(server.url).port), "127.0.0.1"));
  tell.write(`POST ${rig.path}/tell HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n`);
  tell.write(`Content-Length: ${body.length}\r\n\r\n`);
  await once(tell, "data");

  const exited = server.end("SIGTERM");
  await Promise.all([stream.text(), silent.toArray()]);
  tell.write(body);
  expect((await tell.toArray()).join("")).toMatch(/^HTTP\/1.1 200/);
  expect(await exited).toBe(0);
  expect(existsSync(join(folder, "drained.db-wal"))).toBe(false);
  expect(server.output.stdout).toBe(`Tuneloop is listening on ${server.url}\n`);
  for (const line of server.output.stderr.trim().split("\n")) {
    expect(JSON.parse(line).level).toBeLessThan(40);
  }
  expect((await call((await started("drained.db")).url + rig.path)).used).toBe(1);
});

test("SIGTERM does not wait for a client that never finishes its request", async () => {
  const server = await started("stalled.db");
  const stalled = connect(Number(new URL(server.url).port), "127.0.0.1").on("error", () => {});
  stalled.write("POST /v1/sessions HTTP/1.1\r\nHost: localhost\r\nExpect: 100-continue\r\n");
  stalled.write("Content-Length: 100\r\n\r\n");
  await once(stalled, "data");
  expect(await server.end("SIGTERM")).toBe(0);
});

const hasPrlimit = spawnSync("prlimit", ["--version"]).status === 0;

test.runIf(hasPrlimit)("a file that really cannot grow gives 503, until it can", async () => {
  const server = await started("full.db");
  const rig = await BusyRig.join(server.url, "spsa");
  const limitTo = (bytes) => execFileSync("prlimit", [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
  await rig.work(server.url, 10);
  limitTo(statSync(join(folder, "full.db-wal")).size);
  await expect(rig.work(server.url, 100)).rejects.toThrow(/^503.*full/);
  limitTo(1);
  await expect(rig.work(server.url, 100)).rejects.toThrow(/^503.*full/);
  expect(await rig.audit(server.url)).toEqual([]);
  limitTo("unlimited");
  expect((await rig.work(server.url, 100)).used).toBe(100);
  expect(await rig.audit(server.url, 0)).toEqual([]);
});
