// Lets one process at a time do a piece of work. It needs no package, as it runs before any is installed.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";

const POLL_MILLISECONDS = 200;

/**
 * Waits for the lock, which is a file that holds its owner's process id, and does the work.
 *
 * @param {string} path
 * @param {() => void} work
 */
export function withLock(path, work) {
  mkdirSync(dirname(path), { recursive: true });
  while (!take(path)) {
    if (isAbandoned(path)) rmSync(path, { force: true });
    else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, POLL_MILLISECONDS);
  }
  try {
    work();
  } finally {
    rmSync(path, { force: true });
  }
}

function take(path) {
  try {
    writeFileSync(path, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (error.code === "EEXIST") return false;
    throw error;
  }
}

/** Signal 0 only asks whether the process is there. */
function isAbandoned(path) {
  try {
    const owner = Number(readFileSync(path, "utf8"));
    if (owner > 0) process.kill(owner, 0);
    return owner === process.pid;
  } catch (error) {
    return error.code === "ESRCH";
  }
}
