// What the scripts share: where the project is, and how to run a tool in it.
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Runs a program with its output on show, and says whether it succeeded. */
export function succeeds(program, args, options = {}) {
  return spawnSync(program, args, { cwd: ROOT, stdio: "inherit", ...options }).status === 0;
}

/** For set-up steps, whose chatter must stay out of the standard output of what follows them. */
export const TO_STDERR = ["ignore", 2, 2];

/** The program and arguments that run npm: on Windows `npm` is a batch file, which needs a shell. */
export function npm(...args) {
  const script = process.env.npm_execpath;
  return script?.endsWith("npm-cli.js") ? [process.execPath, [script, ...args]] : ["npm", args];
}

export function fail(message) {
  console.error(message);
  process.exit(1);
}
