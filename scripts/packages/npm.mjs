// The npm package: from a tarball, from a git URL, and on each Node that is supported.
import assert from "node:assert/strict";
import { copyFileSync, realpathSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { npm, ROOT } from "../tools.mjs";
import { barePath, checkPages, clone, folderFor, onPath, run, withServer } from "./scratch.mjs";

/** It ends where it began, so that the oldest also opens what the newest wrote. */
const NODES = [20, 22, 24, 20];

const TYPED_USE = `import { startServer } from "tuneloop";
import { optimize, type Result } from "tuneloop/client";
const { url } = await startServer({ db: "typed.db" });
export const best: Result = await optimize(({ x }) => x, { x: [0, 1] }, { url });
// @ts-expect-error The types are real, not any.
await optimize(({ x }) => x, { x: [0, 1] }, { goal: "up" });
`;

/** Takes the database's one session five readings further, and prints all of its readings. */
const CARRY_ON = `import { Client, startServer } from "tuneloop";
const server = await startServer({ db: process.argv[2], port: 0 });
const client = new Client({ url: server.url });
const { value: found } = await client.sessions().next();
const parameters = [{ name: "a", min: 0, max: 1 }];
const session = found ? client.session(found.id) : await client.create({ parameters });
await session.change({ budget: (found?.used ?? 0) + 5 });
await session.run(({ a }) => (a - 0.3) ** 2 * 1e-18);
const log = [];
for await (const { x, value } of session.measurements()) log.push([x.a, value]);
await server.close();
console.log(JSON.stringify(log));
`;

const mainIn = (folder) => join(folder, "node_modules/tuneloop/dist/cli/main.js");

let packed;
function tarball() {
  packed ??= run(clone, ...npm("pack", "--loglevel=warn", "--prefix", clone));
  return join(clone, packed.trim().split("\n").at(-1));
}

export const checkTarball = () => checkInstall("tarball", tarball());
export const checkGit = () => checkInstall("git", `git+${pathToFileURL(clone)}`);

async function checkInstall(name, source) {
  const folder = folderFor(name);
  run(folder, ...npm("install", "--prefix", folder, source));
  assert.match(
    run(folder, ...npm("exec", "--no", "--", "tuneloop", "demo", "--exit", "--budget=6")),
    /optimum/,
  );

  await withServer([process.execPath, mainIn(folder)], join(folder, "check.db"), async (url) => {
    await checkPages(url);
    copyFileSync(join(clone, "examples/javascript/tune.mjs"), join(folder, "tune.mjs"));
    assert.match(run(folder, process.execPath, ["tune.mjs"], { TUNELOOP_URL: url }), /"feed"/);
  });

  writeFileSync(join(folder, "use.mts"), TYPED_USE);
  const types = ["--typeRoots", join(ROOT, "node_modules/@types"), "--types", "node"];
  const flags = ["--strict", "--noEmit", "--skipLibCheck", "--module", "nodenext", ...types];
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  run(folder, process.execPath, [tsc, ...flags, "use.mts"]);
}

/** Each Node installs the tarball with no compiler, and goes on with what the last one stored. */
export async function checkNodes() {
  const db = join(folderFor("nodes"), "passed-on.db");
  const npmScript = realpathSync(onPath("npm"));
  let before = [];
  for (const major of NODES) {
    const node = fetchNode(major);
    const [folder, env] = [folderFor(`on-node-${major}`), { PATH: barePath(node) }];
    // Older npms run this script unasked, and it compiles if it finds no binary that fits.
    const allowScripts = { "@photostructure/sqlite": true };
    writeFileSync(join(folder, "package.json"), JSON.stringify({ allowScripts }));
    run(
      folder,
      node,
      [npmScript, "install", "--loglevel=error", "--prefix", folder, tarball()],
      env,
    );

    writeFileSync(join(folder, "carry-on.mjs"), CARRY_ON);
    const log = JSON.parse(run(folder, node, ["carry-on.mjs", db], env));
    assert.equal(log.length, before.length + 5);
    assert.deepEqual(log.slice(0, before.length), before);
    for (const [a, value] of log) assert.equal(value, (a - 0.3) ** 2 * 1e-18);
    before = log;

    await withServer([node, mainIn(folder)], db, checkPages, env);
    assert.match(run(folder, node, [mainIn(folder), "list", `--db=${db}`], env), /done/);
    console.log(`  ${run(folder, node, ["--version"]).trim()} holds ${log.length} readings`);
  }
}

function fetchNode(major) {
  const folder = folderFor(`node-${major}`);
  const name = `node-${process.platform}-${process.arch}`.replace(/(?=darwin-arm64)/, "bin-");
  run(folder, ...npm("install", "--loglevel=error", "--prefix", folder, `${name}@${major}`));
  const node = join(folder, "node_modules", name, "bin/node");
  assert.match(run(folder, node, ["--version"]), new RegExp(`^v${major}\\.`));
  return node;
}
