// The command line, straight from a clone.
import { setUp } from "./install.mjs";

// npm passes a signal to its shell, and dash dies without passing it on. The server must not linger.
const parent = process.ppid;
const watch = setInterval(() => {
  if (process.ppid === parent) return;
  clearInterval(watch);
  process.kill(process.pid, "SIGTERM");
}, 100).unref();

setUp();
await import("../dist/cli/main.js");
