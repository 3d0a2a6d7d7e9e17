import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { CLI } from "../support/process.js";

export const hasTerminals = /util-linux/.test(String(spawnSync("script", ["--version"]).stdout));

/** `tuneloop` on a real terminal, which `script` provides. */
export function onTerminal(folder, words) {
  const line = `echo pid $$; exec "${process.execPath}" "${CLI}" ${words}`;
  const env = { ...process.env, SHELL: "/bin/sh" };
  const child = spawn("script", ["-qec", line, "/dev/null"], { cwd: folder, env });
  onTestFinished(() => void child.kill("SIGKILL"));
  let screen = "";
  child.stdout.on("data", (text) => (screen += text));
  return {
    screen: () => screen,
    pid: () => Number(/pid (\d+)/.exec(screen)[1]),
    type: (keys) => child.stdin.write(keys),
    ended: once(child, "close").then(([code]) => code),
  };
}
