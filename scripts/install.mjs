// Installs what a clone lacks, and nothing that it has. It uses Node's own modules alone.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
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
  "--loglevel=error",
];

/** Takes a clone, fresh or not, to where dist/ runs. */
export function setUp() {
  checkNode();
  installPackages();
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

function isInstalled([name, version]) {
  const folder = join(ROOT, "node_modules", name);
  return existsSync(join(folder, "package.json")) && manifestIn(folder).version === version;
}
