// The Python package: built and installed on a PATH that has no Node and no compiler.
import assert from "node:assert/strict";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { makeEnvironment } from "../python.mjs";
import { ROOT } from "../tools.mjs";
import { barePath, checkPages, clone, folderFor, freePort, run, withServer } from "./scratch.mjs";
import { checkWheelContents } from "./wheel-contents.mjs";

/** pip's names for the systems that the server is to install on. */
const PLATFORMS = ["win_amd64", "win_arm64", "macosx_13_0_arm64", "macosx_13_0_x86_64"];

const TUNE = `import json, tuneloop
def measure(x):
    return (x["feed"] - 5.2) ** 2 + (x["temp"] - 88) ** 2 / 80
best = tuneloop.optimize(measure, {"feed": (4, 7), "temp": (70, 100)}, 24, name="check", seed=1)
print(json.dumps({"used": best.used, "miss": measure(best.x)}))`;

const TUNE_AND_SAY_WHY_NOT = `import tuneloop
try:
    tuneloop.optimize(print, {"a": (0, 1)}, retry_seconds=0)
except tuneloop.TuneloopError as error:
    print(error)`;

/** A Python with nothing in it, whose home for data and whose default port are its own. */
async function newMachine(name) {
  const folder = folderFor(name);
  const python = makeEnvironment(join(folder, "python"));
  const env = {
    PATH: barePath(),
    npm_execpath: undefined,
    TUNELOOP_PORT: String(await freePort()),
    TUNELOOP_DB: join(folder, "data", "tuneloop.db"),
    PIP_DISABLE_PIP_VERSION_CHECK: "1",
  };
  const runPython = (args, more) => run(folder, python, args, { ...env, ...more });
  const pip = (...args) => runPython(["-m", "pip", ...args]);
  return { folder, env, runPython, pip, command: join(dirname(python), "tuneloop") };
}

function checkTuned(printed) {
  const { used, miss } = JSON.parse(printed);
  assert.ok(used === 24 && miss < 0.05, printed);
}

async function checkServer({ folder, env, runPython, command }) {
  checkTuned(runPython(["-c", TUNE]));
  const isServing = () =>
    fetch(`http://127.0.0.1:${env.TUNELOOP_PORT}/healthz`).then(Boolean, () => false);
  for (let tries = 0; (await isServing()) || existsSync(`${env.TUNELOOP_DB}-wal`); tries++) {
    assert.ok(tries < 100, "The server outlived the program that started it.");
    await sleep(200);
  }
  assert.match(run(folder, command, ["list", `--db=${env.TUNELOOP_DB}`], env), /check/);
  assert.match(run(folder, command, ["demo", "--exit", "--budget=6"], env), /optimum/);
  await withServer([command], env.TUNELOOP_DB, checkPages, env);
}

export async function checkWheel() {
  const machine = await newMachine("wheel");
  const { folder, pip } = machine;
  pip("wheel", "--no-deps", "--wheel-dir=built", join(clone, "clients/python"));
  const wheel = join(folder, "built", readdirSync(join(folder, "built"))[0]);
  console.log(`  ${checkWheelContents(wheel, readFileSync(wheel))}`);
  for (const platform of PLATFORMS) {
    const foreign = [`--platform=${platform}`, "--only-binary=:all:", `--dest=${platform}`];
    pip("download", ...foreign, `${wheel}[server]`);
  }
  pip("install", `${wheel}[server]`);
  await checkServer(machine);

  // The database of the wheel's server opens under this Node, whichever it is.
  const fromClone = [join(ROOT, "dist/cli/main.js"), "list", `--db=${machine.env.TUNELOOP_DB}`];
  assert.match(run(folder, process.execPath, fromClone), /check/);
}

export async function checkPipGit() {
  const machine = await newMachine("pip-git");
  const url = `git+${pathToFileURL(clone)}#subdirectory=clients/python`;
  machine.pip("install", `tuneloop[server] @ ${url.replace("file://", "file://localhost")}`);
  await checkServer(machine);
}

/** With no extra, nothing else is installed, and the client says how to get a server. */
export async function checkClient() {
  const { folder, pip, runPython } = await newMachine("pip");
  const installed = () => JSON.parse(pip("list", "--format=json")).map(({ name }) => name);
  const before = installed();
  pip("install", join(clone, "clients/python"));
  assert.deepEqual(installed().sort(), [...before, "tuneloop"].sort());
  assert.match(runPython(["-c", TUNE_AND_SAY_WHY_NOT]), /pip install .*\[server\]/);

  const server = [process.execPath, join(ROOT, "dist/cli/main.js")];
  await withServer(server, join(folder, "check.db"), (url) => {
    checkTuned(runPython(["-c", TUNE], { TUNELOOP_URL: url }));
  });
}
