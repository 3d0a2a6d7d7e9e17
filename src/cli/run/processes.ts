// Finding and ending a program's processes.
import { spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a program gets to make its rig safe, between being asked to end and being killed. */
const TIDY_MILLISECONDS = 2000;
const POLL_MILLISECONDS = 20;

/** A program and all that it started. */
export interface Family {
  askToEnd(): void;
  isRunning(): boolean;
  kill(): void;
}

/** Returns once none of the family can drive the rig at the next point. */
export async function end(family: Family): Promise<void> {
  family.askToEnd();
  for (let waited = 0; waited < TIDY_MILLISECONDS; waited += POLL_MILLISECONDS) {
    await sleep(POLL_MILLISECONDS);
    if (!family.isRunning()) return;
  }
  family.kill();
}

export const groupOf = (leader: number): Family => signalled([-leader]);

/** For a program that shares our process group, and so can only be known by descent. */
export function treeOf(root: number): Family {
  const processes = listProcesses() ?? [];
  const tree = [root];
  for (const member of tree) {
    tree.push(...processes.filter(({ parent }) => parent === member).map(({ pid }) => pid));
  }
  return signalled(tree);
}

function signalled(pids: number[]): Family {
  return {
    askToEnd: () => pids.forEach((pid) => signal(pid, "SIGTERM")),
    isRunning: () => pids.some((pid) => signal(pid, 0)),
    kill: () => pids.forEach((pid) => signal(pid, "SIGKILL")),
  };
}

/** False if there is no such process. A negative id names a group. */
export function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

export interface Process {
  pid: number;
  parent: number;
  group: number;
  ageSeconds: number;
}

/** The living processes; undefined where there is no `ps` to ask. */
export function listProcesses(): Process[] | undefined {
  if (process.platform === "win32") return undefined;
  const columns = ["pid=", "ppid=", "pgid=", "stat=", "etime="].flatMap((name) => ["-o", name]);
  const { status, stdout } = spawnSync("ps", ["-A", ...columns], { encoding: "utf8" });
  if (status !== 0) return undefined;
  return stdout
    .trim()
    .split("\n")
    .map((line) => line.trim().split(/\s+/))
    .filter(([, , , state]) => !state.startsWith("Z"))
    .map(([pid, parent, group, , elapsed]) => ({
      pid: Number(pid),
      parent: Number(parent),
      group: Number(group),
      ageSeconds: secondsIn(elapsed),
    }));
}

/** `ps` writes [[days-]hours:]minutes:seconds. */
function secondsIn(elapsed: string): number {
  const [seconds, minutes, hours = 0, days = 0] = elapsed.split(/[-:]/).map(Number).reverse();
  return seconds + 60 * (minutes + 60 * (hours + 24 * days));
}
