// Installs the last commit as users do (from a tarball, from a git URL, and with pip), and tries
// each install. Name some of tarball, git and pip to check only those.
import "./setup.mjs";
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { pathToFileURL } from "node:url";
import { makeEnvironment } from "./python.mjs";
import { fail, npm, ROOT } from "./tools.mjs";

const TYPED_USE = `import { startServer } from "tuneloop";
import { optimize, type Result } from "tuneloop/client";
const { url } = await startServer({ db: "typed.db" });
export const best: Result = await optimize(({ x }) => x, { x: [0, 1] }, { url });
// @ts-expect-error The types are real, not any.
await optimize(({ x }) => x, { x: [0, 1] }, { goal: "up" });
`;

const scratch = mkdtempSync(join(tmpdir(), "tuneloop-packages-"));
const clone = join(scratch, "clone");

function run(cwd, program, args, env = {}) {
  const stdio = ["ignore", "pipe", "inherit"];
  const all = { ...process.env, ...env };
  return execFileSync(program, args, { cwd, stdio, env: all, encoding: "utf8" });
}

async function withServer(cli, use) {
  const args = [cli, "serve", "--port=0", "--log-level=warn", `--db=${join(scratch, "check.db")}`];
  const server = spawn(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] });
  const exited = once(server, "exit");
  try {
    const [line] = await Promise.race([once(createInterface(server.stdout), "line"), exited]);
    await use(/http:\S+/.exec(line)?.[0] ?? assert.fail("The server did not start."));
  } finally {
    server.kill();
    await exited;
  }
}

async function checkInstall(name, source) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  run(folder, ...npm("install", "--prefix", folder, source));
  assert.match(run(folder, ...npm("exec", "--no", "--", "tuneloop", "demo", "--exit")), /optimum/);

  await withServer(join(folder, "node_modules/tuneloop/dist/cli/main.js"), async (url) => {
    for (const path of ["/", "/assets/main.js", "/docs", "/docs/static/swagger-ui-bundle.js"]) {
      const reply = await fetch(url + path);
      assert.ok(reply.ok && (await reply.text()).length > 0, `${path} gave ${reply.status}`);
    }
    copyFileSync(join(clone, "examples/javascript/tune.mjs"), join(folder, "tune.mjs"));
    assert.match(run(folder, process.execPath, ["tune.mjs"], { TUNELOOP_URL: url }), /"feed"/);
  });

  writeFileSync(join(folder, "use.mts"), TYPED_USE);
  const types = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", ...types];
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  run(folder, process.execPath, [tsc, ...flags, "use.mts"]);
}

const CHECKS = {
  tarball() {
    const packed = run(clone, ...npm("pack", "--loglevel=warn", "--prefix", clone));
    return checkInstall("tarball", join(clone, packed.trim().split("\n").at(-1)));
  },
  git: () => checkInstall("git", `git+${pathToFileURL(clone)}`),
  async pip() {
    const python = makeEnvironment(join(scratch, "python"));
    run(clone, python, ["-m", "pip", "install", "--disable-pip-version-check", "./clients/python"]);
    const tune =
      "import tuneloop; print(tuneloop.optimize(lambda x: x['a'], {'a': (0, 1)}, 6).used)";
    await withServer(join(ROOT, "dist/cli/main.js"), (url) => {
      assert.equal(run(scratch, python, ["-c", tune], { TUNELOOP_URL: url }).trim(), "6");
    });
  },
};

process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
run(ROOT, "git", ["clone", "--quiet", ROOT, clone]);
for (const name of names) {
  console.log(`Checking ${name}…`);
  await (CHECKS[name] ?? fail(`Name some of: ${Object.keys(CHECKS).join(", ")}.`))();
  console.log(`${name}: works`);
}
