import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { uptime } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { say } from "../print.js";
import { listProcesses, signal } from "./processes.js";

/** Time enough for a run that was just interrupted to end its program. */
const PATIENCE_SECONDS = 5;
const POLL_SECONDS = 0.2;
/** `ps` gives ages in whole seconds, and takes a moment to do so. */
const AGE_SLACK_SECONDS = 3;

/**
 * Keeps two programs from driving one rig. Each process that may drive it, a run or its program,
 * has a file. A run writes its own before it looks for others, so that two cannot both go ahead.
 */
export class Claim {
  private readonly names: string[] = [];

  constructor(private readonly folder: string) {
    mkdirSync(folder, { recursive: true });
  }

  /** Claims the rig under one more name, and waits a little for whoever holds that. */
  async take(name: string, interruption: AbortSignal): Promise<void> {
    this.names.push(name);
    this.add(process.pid);
    for (let waited = 0; ; waited += POLL_SECONDS) {
      const holder = this.otherHolder(name);
      if (holder === undefined) return;
      const held = `Process ${holder}, of an earlier run, is still driving this rig.`;
      if (waited >= PATIENCE_SECONDS) {
        const file = this.fileOf(name, holder);
        throw new Error(`${held} End it first. If it is something else, delete ${file}.`);
      }
      if (waited === 0) say(`${held} Waiting for it to end…`);
      await sleep(POLL_SECONDS * 1000);
      interruption.throwIfAborted();
    }
  }

  add(pid: number): void {
    for (const name of this.names) writeFileSync(this.fileOf(name, pid), String(uptime()));
  }

  remove(pid: number): void {
    for (const name of this.names) discard(this.fileOf(name, pid));
  }

  private otherHolder(name: string): number | undefined {
    for (const file of readdirSync(this.folder)) {
      const [, claimed, digits] = /^(\w+)\.(\d+)\.pid$/.exec(file) ?? [];
      const pid = Number(digits);
      if (claimed !== name || pid === process.pid) continue;
      if (isStillRunning(pid, this.fileOf(name, pid))) return pid;
      discard(this.fileOf(name, pid));
    }
    return undefined;
  }

  private fileOf(name: string, pid: number): string {
    return join(this.folder, `${name}.${pid}.pid`);
  }
}

/** The file holds the machine's uptime when it was written, since process ids are used again. */
function isStillRunning(pid: number, file: string): boolean {
  if (!signal(pid, 0) && !signal(-pid, 0)) return false;
  const age = uptime() - uptimeIn(file);
  if (!(age >= 0)) return false;
  const family = listProcesses()?.filter((each) => each.pid === pid || each.group === pid);
  if (!family) return true;
  const isReused = family.some(
    (each) => each.pid === pid && each.ageSeconds < age - AGE_SLACK_SECONDS,
  );
  return family.length > 0 && !isReused;
}

/** A file that is still empty is being written now, and one that is gone was given up. */
function uptimeIn(file: string): number {
  try {
    return Number(readFileSync(file, "utf8")) || uptime() - 1;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "ENOENT") return NaN;
    throw error;
  }
}

/** A file that stays behind does no harm, as its process has gone. */
function discard(file: string): void {
  try {
    rmSync(file, { force: true });
  } catch {
    return;
  }
}
