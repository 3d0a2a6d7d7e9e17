// Runs both test suites, and ends with one line of their counts.
// With arguments it runs vitest alone, and passes them on: npm test -- test/cli
import "./setup.mjs";
import { existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { developmentPython } from "./python.mjs";
import { ROOT, succeeds } from "./tools.mjs";

const REPORTS = join(ROOT, ".cache", "reports");
const VITEST = join(ROOT, "node_modules", "vitest", "vitest.mjs");
const filters = process.argv.slice(2);
const total = { passed: 0, failed: 0, skipped: 0 };
const missing = [];

/** Adds up a suite's JUnit report. A suite that fails outside any test counts as one failure. */
function runSuite(name, program, argsFor) {
  const report = join(REPORTS, `${name}.xml`);
  rmSync(report, { force: true });
  const isGreen = succeeds(program, argsFor(report));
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

mkdirSync(REPORTS, { recursive: true });
const python = filters.length === 0 ? getPython() : undefined;
runSuite("vitest", process.execPath, (report) => [
  ...[VITEST, "run", "--reporter=default", "--reporter=junit", `--outputFile=${report}`],
  ...filters,
]);
if (python) {
  runSuite("pytest", python, (report) => [
    "-m",
    "pytest",
    "clients/python",
    `--junitxml=${report}`,
  ]);
}

const { passed, failed, skipped } = total;
for (const line of missing) console.log(line);
if (skipped > 0) console.log(`${skipped} skipped`);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed > 0 || missing.length > 0 ? 1 : 0;
