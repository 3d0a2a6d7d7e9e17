// Python environments for the tests and the benchmarks, kept under .cache/.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withLock } from "./lock.mjs";
import { ROOT, succeeds, TO_STDERR } from "./tools.mjs";

const RECENT_ENOUGH = ["-c", "import sys; sys.exit(sys.version_info < (3, 9))"];
/** Most of what is installed is never imported, so it is not compiled ahead. */
const INSTALL = [
  ...["-m", "pip", "install", "-q", "--no-compile"],
  ...["--require-virtualenv", "--disable-pip-version-check"],
];

/**
 * Makes or reuses a named environment, and gives the path of its `python`. If something cannot be
 * had, the error names it. The variable PYTHON chooses the interpreter of a new environment.
 *
 * @param {string} name
 * @param {string[]} requirements As pip takes them, such as "numpy==2.0.2".
 * @returns {string}
 */
export function pythonWith(name, requirements) {
  const folder = join(ROOT, ".cache", "python", name);
  const python = pythonIn(folder);
  const receipt = join(folder, "installed.txt");
  const wanted = requirements.join("\n");
  const isCurrent = () =>
    existsSync(python) && existsSync(receipt) && readFileSync(receipt, "utf8") === wanted;
  if (isCurrent()) return python;

  // Benchmarks that start side by side want the same environment.
  withLock(`${folder}.lock`, () => {
    if (isCurrent()) return;
    console.error(`Installing Python packages into .cache/python/${name}…`);
    makeEnvironment(folder);
    if (wanted && !succeeds(python, [...INSTALL, ...requirements], { stdio: TO_STDERR })) {
      throw new Error(`pip could not install all of: ${requirements.join(", ")}.`);
    }
    writeFileSync(receipt, wanted);
  });
  return python;
}

/** The Python that tests and lints the client and the examples. */
export function developmentPython() {
  const list = readFileSync(join(ROOT, "clients/python/requirements-dev.txt"), "utf8");
  return pythonWith("development", list.match(/^[^#\s].*/gm));
}

/** Makes an empty environment, and gives the path of its `python`. */
export function makeEnvironment(folder) {
  const candidates = process.env.PYTHON ? [process.env.PYTHON] : ["python3", "python", "py"];
  const base = candidates.find((python) => succeeds(python, RECENT_ENOUGH, { stdio: "ignore" }));
  if (!base) throw new Error("Python 3.9 or later was not found. Install it, or set PYTHON.");
  if (!succeeds(base, ["-m", "venv", "--clear", folder], { stdio: TO_STDERR })) {
    throw new Error(`${base} could not make an environment. On Debian, install python3-venv.`);
  }
  return pythonIn(folder);
}

function pythonIn(folder) {
  return join(folder, process.platform === "win32" ? "Scripts/python.exe" : "bin/python");
}
