// Runs both test suites, and ends with one line of their counts.
// With arguments it runs vitest alone, and passes them on: npm test -- test/cli
import "./setup.mjs";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, openSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { developmentPython } from "./python.mjs";
import { ROOT } from "./tools.mjs";

const VITEST = join(ROOT, "node_modules", "vitest", "vitest.mjs");
const reports = mkdtempSync(join(tmpdir(), "tuneloop-reports-"));
const filters = process.argv.slice(2);
const total = { passed: 0, failed: 0, skipped: 0 };
const missing = [];

/** Adds up a suite's JUnit report. A suite that fails outside any test counts as one failure. */
async function runSuite(name, program, argsFor, output) {
  const report = join(reports, `${name}.xml`);
  const suite = spawn(program, argsFor(report), { cwd: ROOT, stdio: ["ignore", output, output] });
  const isGreen = (await once(suite, "exit"))[0] === 0;
  const xml = existsSync(report) ? readFileSync(report, "utf8") : "";
  const cases = xml.split("<testcase ").slice(1);
  const failed = cases.filter((test) => /<(failure|error)\b/.test(test)).length;
  const skipped = cases.filter((test) => /<skipped\b/.test(test)).length;
  total.passed += cases.length - failed - skipped;
  total.failed += isGreen ? failed : Math.max(1, failed);
  total.skipped += skipped;
}

function getPython() {
  try {
    return developmentPython();
  } catch (error) {
    missing.push(`The Python client's tests were not run. ${error.message}`);
    return undefined;
  }
}

const vitest = (report) => [
  ...[VITEST, "run", "--reporter=default", "--reporter=junit", `--outputFile=${report}`],
  ...filters,
];
const pytest = (report) => ["-m", "pytest", "clients/python", `--junitxml=${report}`];

// Side by side, since the Python tests mostly wait. Their output is shown afterwards.
const python = filters.length === 0 ? getPython() : undefined;
const pythonLog = join(reports, "pytest.log");
await Promise.all([
  runSuite("vitest", process.execPath, vitest, "inherit"),
  python && runSuite("pytest", python, pytest, openSync(pythonLog, "w")),
]);
if (python) console.log(readFileSync(pythonLog, "utf8"));
rmSync(reports, { recursive: true, force: true });

const { passed, failed, skipped } = total;
for (const line of missing) console.log(line);
if (skipped > 0) console.log(`${skipped} skipped`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || missing.length > 0 ? 1 : 0;
