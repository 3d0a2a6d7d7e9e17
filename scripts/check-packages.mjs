// Installs the last commit in each way that users do, and tries each install. Name some of the
// checks to run only those: npm run check:packages -- wheel nodes
import "./setup.mjs";
import { checkGit, checkNodes, checkTarball } from "./packages/npm.mjs";
import { checkClient, checkPipGit, checkWheel } from "./packages/pip.mjs";
import { fail } from "./tools.mjs";

const CHECKS = {
  tarball: checkTarball,
  git: checkGit,
  nodes: checkNodes,
  wheel: checkWheel,
  "pip-git": checkPipGit,
  pip: checkClient,
};

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
if (!names.every((name) => name in CHECKS))
  fail(`Name some of: ${Object.keys(CHECKS).join(", ")}.`);
for (const name of names) {
  console.log(`Checking ${name}…`);
  await CHECKS[name]();
  console.log(`${name}: works`);
}
