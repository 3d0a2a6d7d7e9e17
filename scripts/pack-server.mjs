// node scripts/pack-server.mjs FOLDER: builds the server for the Python wheel, in an empty folder.
// It is plain JavaScript for a Node with SQLite of its own, so one wheel suits every system.
import { cpSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, relative, resolve } from "node:path";
import { fail, npm, ROOT, succeeds, TO_STDERR } from "./tools.mjs";

const ONLY_TO_BUILD = ["src", "scripts", "tsconfig.json", "package-lock.json"];
const NEVER_LOADED = {
  folder: /(^|\/node_modules\/)(@[^/]+\/)?[^/@]+\/(tests?|docs?|examples?|bench(marks?)?)$/,
  file: /(^|\/)\.[^/]*$|\.([cm]?ts|map|md)$/,
  butKept: /(licen[cs]e|notice|copying)[^/]*$/i,
};

const folder = resolve(process.argv[2] ?? fail("Name an empty folder."));
const filesIn = (path) => readdirSync(path, { recursive: true, withFileTypes: true });
const pathOf = (entry) => join(entry.parentPath, entry.name);

function run(program, args) {
  if (!succeeds(program, args, { cwd: folder, stdio: TO_STDERR })) fail("The build failed.");
}

function install(manifest) {
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
  const quietly = ["--no-audit", "--no-fund", "--loglevel=error", "--fetch-retries=1"];
  const wholly = ["--include=dev", "--include=optional", "--global=false", "--prefix", folder];
  run(...npm("install", "--ignore-scripts", "--no-bin-links", ...quietly, ...wholly));
}

/** Most development packages are for the tests, and would double the download. */
function neededToBuild(packages) {
  const sources = filesIn(join(ROOT, "src")).filter((entry) => entry.isFile());
  const code = sources.map((entry) => readFileSync(pathOf(entry), "utf8")).join("");
  const isNeeded = ([name]) => name === "esbuild" || new RegExp(`"${name}["/]`).test(code);
  return Object.fromEntries(Object.entries(packages).filter(isNeeded));
}

function trimPackages() {
  const packages = join(folder, "node_modules");
  for (const entry of filesIn(packages)) {
    const path = relative(packages, pathOf(entry)).replaceAll("\\", "/");
    const isIdle = entry.isDirectory()
      ? NEVER_LOADED.folder.test(path) || entry.name.startsWith(".")
      : NEVER_LOADED.file.test(path) && !NEVER_LOADED.butKept.test(path);
    if (isIdle) rmSync(pathOf(entry), { recursive: true, force: true });
  }
}

for (const part of [...ONLY_TO_BUILD, "migrations"]) {
  cpSync(join(ROOT, part), join(folder, part), { recursive: true });
}
const { name, version, type, engines, dependencies, devDependencies } = JSON.parse(
  readFileSync(join(ROOT, "package.json"), "utf8"),
);
delete dependencies["@photostructure/sqlite"];
const manifest = { name, version, type, engines, dependencies };

install({ ...manifest, devDependencies: neededToBuild(devDependencies) });
run(process.execPath, ["scripts/build.mjs", "--quick"]);
install(manifest);
for (const part of ONLY_TO_BUILD) rmSync(join(folder, part), { recursive: true });
trimPackages();
