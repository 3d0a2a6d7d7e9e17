import { spawnSync, type ChildProcess } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";

/** How long a program gets to make its rig safe, between being asked to end and being killed. */
const TIDY_MILLISECONDS = 2000;
const POLL_MILLISECONDS = 20;

/** Ends a program and all that it started, so that none of it drives the rig at the next point. */
export async function endGroup({ pid }: ChildProcess): Promise<void> {
  if (process.platform === "win32") {
    spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"]);
    return;
  }
  signalGroup(pid!, "SIGTERM");
  for (let waited = 0; waited < TIDY_MILLISECONDS; waited += POLL_MILLISECONDS) {
    await sleep(POLL_MILLISECONDS);
    if (!signalGroup(pid!, 0)) return;
  }
  signalGroup(pid!, "SIGKILL");
}

/** False once the group is empty. */
function signalGroup(leader: number, signal: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(-leader, signal);
  } catch {
    return false;
  }
}
