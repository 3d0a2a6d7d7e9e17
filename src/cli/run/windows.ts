// What Windows needs for starting and ending a program.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, resolve } from "node:path";
import { quote } from "../../words.js";
import { signal, type Family } from "./processes.js";

export const isBatchFile = (program: string): boolean => /\.(bat|cmd)$/i.test(program);

/** The command that runs a batch file, to be passed on verbatim. Node will not start one itself. */
export function throughCmd([program, ...args]: readonly string[]): string[] {
  const folders = [".", ...(process.env.PATH ?? "").split(delimiter)];
  const file = folders.map((folder) => resolve(folder, program)).find(existsSync);
  // cmd.exe would start all the same, and its complaint would count as a failed reading.
  if (!file) throw new Error("There is no such file.");
  const words = [file, ...args].map((word) => {
    // Between quotes, these alone still mean something to cmd.exe, and nothing escapes them.
    if (!/["%\r\n]/.test(word)) return `"${word}"`;
    throw new Error(`A batch file cannot be given ${quote(word)}, which holds " or %.`);
  });
  return [process.env.ComSpec ?? "cmd.exe", "/d", "/v:off", "/s", "/c", `"${words.join(" ")}"`];
}

/** Without /f, taskkill closes a program's windows. A console program has only its stop file. */
export function taskOf(pid: number): Family {
  const taskkill = (...flags: string[]): void => {
    spawnSync("taskkill", ["/pid", String(pid), "/t", ...flags]);
  };
  return { askToEnd: taskkill, isRunning: () => signal(pid, 0), kill: () => taskkill("/f") };
}
