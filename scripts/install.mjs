// Installs what a clone lacks, and nothing that it has. It uses Node's own modules alone.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fail, npm, ROOT, succeeds, TO_STDERR } from "./tools.mjs";

const manifestIn = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
const { engines, dependencies, devDependencies } = manifestIn(ROOT);

/** An npm that started this script passes its own flags down, such as --global or --omit=dev. */
const IN_THIS_PROJECT = [
  "--prefix",
  ROOT,
  "--global=false",
  "--dry-run=false",
  "--include=dev",
  "--no-audit",
  "--no-fund",
];

/** Takes a clone, fresh or not, to where dist/ runs. */
export function setUp() {
  checkNode();
  installPackages();
  installSqlite();
  if (!succeeds(process.execPath, ["scripts/build.mjs", "--quick"], { stdio: TO_STDERR })) {
    fail("The build failed.");
  }
}

function checkNode() {
  const oldest = engines.node.replace(">=", "");
  if (process.versions.node.localeCompare(oldest, "en", { numeric: true }) >= 0) return;
  fail(`Tuneloop needs Node ${oldest} or later, and this is ${process.version}.`);
}

export function installPackages() {
  if (Object.entries({ ...dependencies, ...devDependencies }).every(isInstalled)) return;
  console.error("Installing packages…");
  // Without scripts, or npm would run `prepare`, which may be the caller.
  const install = npm("install", "--no-save", "--ignore-scripts", ...IN_THIS_PROJECT);
  if (!succeeds(...install, { stdio: TO_STDERR })) {
    fail("The npm packages could not be installed. Check that npm can reach its registry.");
  }
}

function installSqlite() {
  if (sqliteLoads()) return;
  console.error("Setting up SQLite. Where it has to be compiled, this takes two minutes, once…");
  const rebuild = npm("rebuild", "better-sqlite3", "--ignore-scripts=false", ...IN_THIS_PROJECT);
  succeeds(...rebuild, {
    stdio: TO_STDERR,
    env: withLocalHeaders({ JOBS: "max", ...process.env }),
  });
  if (sqliteLoads()) return;
  fail(
    "better-sqlite3 could be neither downloaded nor compiled. Compiling needs Python 3, make " +
      "and a C++ compiler; on Debian or Ubuntu: apt-get install python3 make g++",
  );
}

/** node-gyp would download Node's headers, even where they came with Node and no download works. */
export function withLocalHeaders(env) {
  const prefix = dirname(dirname(process.execPath));
  const hasHeaders = existsSync(join(prefix, "include", "node", "node.h"));
  return hasHeaders ? { npm_config_nodedir: prefix, ...env } : env;
}

function isInstalled([name, version]) {
  const folder = join(ROOT, "node_modules", name);
  return existsSync(join(folder, "package.json")) && manifestIn(folder).version === version;
}

/** Opening a database also shows up a binary that was built for another release of Node. */
function sqliteLoads() {
  const probe = 'new (require("better-sqlite3"))(":memory:").close()';
  return succeeds(process.execPath, ["--eval", probe], { stdio: "ignore" });
}
