// node scripts/check.mjs lint|typecheck|format: one job over all the TypeScript and all the Python.
import { join } from "node:path";
import { installPackages } from "./install.mjs";
import { developmentPython } from "./python.mjs";
import { fail, ROOT, succeeds } from "./tools.mjs";

const node = (script, ...args) =>
  succeeds(process.execPath, [join(ROOT, "node_modules", script), ...args]);
const python = (...args) => succeeds(developmentPython(), ["-m", ...args]);
const prettier = (...args) => node("prettier/bin/prettier.cjs", "--log-level=warn", ...args);
const tsc = (...args) => node("typescript/bin/tsc", "--noEmit", ...args);

const TYPED_PYTHON = [
  ...["src", "hatch_build.py", "tests/typed_use.py"].map((part) => `clients/python/${part}`),
  ...["epics", "pyvisa", "qcodes"].map((name) => `examples/${name}`),
];

const JOBS = {
  lint: {
    ESLint: () => node("eslint/bin/eslint.js", "."),
    Prettier: () => prettier("--check", "."),
    "ruff check": () => python("ruff", "check"),
    "ruff format": () => python("ruff", "format", "--check"),
  },
  typecheck: {
    tsc: () => tsc(),
    "tsc on the dashboard": () => tsc("--project", "src/dashboard"),
    mypy: () => python("mypy", "--config-file=clients/python/pyproject.toml", ...TYPED_PYTHON),
  },
  format: {
    Prettier: () => prettier("--write", "."),
    ruff: () => python("ruff", "format"),
  },
};

const steps = JOBS[process.argv[2]] ?? fail(`Name a job: ${Object.keys(JOBS).join(", ")}.`);
installPackages();
const failed = Object.keys(steps).filter((name) => {
  console.log(`> ${name}`);
  return !steps[name]();
});
if (failed.length > 0) fail(`Failed: ${failed.join(", ")}.`);
