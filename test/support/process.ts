import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";

export const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** `tuneloop serve` as a process of its own, on a free port. It rejects if the server does not start. */
export function serve(db, { flags = [], env = {}, command = [process.execPath] } = {}) {
  return launch([...command, CLI, "serve", "--port", "0", "--db", db, ...flags], env);
}

/** Any program that prints its address once it listens. */
export async function launch([program, ...words], env = {}) {
  const child = spawn(program, words, { env: { ...process.env, ...env } });
  const output = { stdout: "", stderr: "" };
  child.stderr.on("data", (chunk) => (output.stderr += chunk));
  const exited = once(child, "close").then(([code]) => code);
  const url = await new Promise<string>((resolve, reject) => {
    child.stdout.on("data", (chunk) => {
      const match = /https?:\/\/\S+(?=\n)/.exec((output.stdout += chunk));
      if (match) resolve(match[0]);
    });
    exited.then((code) => reject(new Error(`exit ${code}: ${output.stderr}`)), reject);
  });
  const end = (signal: NodeJS.Signals = "SIGTERM") => {
    child.kill(signal);
    return exited;
  };
  return { url, pid: child.pid, output, exited, end };
}
