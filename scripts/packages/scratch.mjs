// A clone of the last commit in a folder that is removed at the end, and ways to run things there.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, rmSync, symlinkSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { basename, delimiter, join } from "node:path";
import { createInterface } from "node:readline";
import { ROOT } from "../tools.mjs";

const scratch = mkdtempSync(join(tmpdir(), "tuneloop-packages-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

// No check may reach the user's own server or data.
for (const name of Object.keys(process.env)) {
  if (name.startsWith("TUNELOOP_")) delete process.env[name];
}

export const clone = join(scratch, "clone");
run(ROOT, "git", ["clone", "--quiet", ROOT, clone]);

/** With a space in its name, as many home folders have. */
export function folderFor(name) {
  const folder = join(scratch, "my lab", name);
  mkdirSync(folder, { recursive: true });
  return folder;
}

export function run(cwd, program, args, env = {}) {
  const stdio = ["ignore", "pipe", "inherit"];
  const all = { ...process.env, ...env };
  return execFileSync(program, args, { cwd, stdio, env: all, encoding: "utf8" });
}

/** A PATH on which there is git, a shell and the programs given: no compiler, and no other Node. */
export function barePath(...programs) {
  const folder = mkdtempSync(join(scratch, "path-"));
  for (const program of [onPath("git"), onPath("sh"), ...programs]) {
    symlinkSync(program, join(folder, basename(program)));
  }
  return folder;
}

export function onPath(name) {
  const places = process.env.PATH.split(delimiter).map((folder) => join(folder, name));
  return places.find(existsSync) ?? assert.fail(`${name} is not on the PATH.`);
}

export async function freePort() {
  const probe = createServer().listen(0, "127.0.0.1");
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");
  return port;
}

/** Runs `command serve` on a database for as long as `use` takes. It must be silent, and end well. */
export async function withServer([program, ...words], db, use, env = {}) {
  const args = [...words, "serve", "--port=0", "--log-level=warn", `--db=${db}`];
  const server = spawn(program, args, { env: { ...process.env, ...env } });
  const closed = once(server, "close");
  let complaints = "";
  server.stderr.on("data", (text) => (complaints += text));
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), "line"), closed]);
    await use(/http:\S+/.exec(line)?.[0] ?? assert.fail(`It did not start. ${complaints}`));
  } finally {
    server.kill();
  }
  assert.deepEqual([...(await closed), complaints], [0, null, ""]);
}

/** The dashboard and the API's reference need files that a package could leave out. */
export async function checkPages(url) {
  for (const path of ["/", "/assets/main.js", "/docs", "/docs/static/swagger-ui-bundle.js"]) {
    const reply = await fetch(url + path);
    assert.ok(reply.ok && (await reply.text()).length > 0, `${path} gave ${reply.status}`);
  }
}
