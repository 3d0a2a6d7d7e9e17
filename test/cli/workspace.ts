import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { CLI } from "../support/process.js";
import { scratchFolder } from "../support/server.js";

/** Waits for what another process is about to do, however busy the machine is. */
export const until = (isSo) => vi.waitUntil(isSo, { timeout: 60_000, interval: 20 });

/** An empty folder for one test, and a user who types commands in it. */
export function workspace(files = {}) {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  const write = (name, text) => writeFileSync(join(folder, name), text, { mode: 0o755 });
  const has = (name) => existsSync(join(folder, name));
  const lines = (name) => readFileSync(join(folder, name), "utf8").trimEnd().split("\n");
  for (const [name, text] of Object.entries(files)) write(name, text);

  const start = (args, env = {}) => {
    const child = spawn(process.execPath, [CLI, ...args], {
      cwd: folder,
      env: { ...process.env, ...env },
    });
    onTestFinished(() => void child.kill());
    const output = { stdout: "", stderr: "" };
    child.stdout.setEncoding("utf8").on("data", (text) => (output.stdout += text));
    child.stderr.setEncoding("utf8").on("data", (text) => (output.stderr += text));
    const ended = once(child, "close").then(([code]) => ({ code, ...output }));
    return { child, output, ended };
  };
  return { folder, write, has, lines, start, tuneloop: (...args) => start(args).ended };
}
