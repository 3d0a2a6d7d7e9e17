import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import type { Readable } from "node:stream";
import type { Claim } from "./claim.js";
import { end, groupOf, treeOf, type Family } from "./processes.js";
import { isBatchFile, taskOf, throughCmd } from "./windows.js";

/** What holds for every program of a run. */
export interface Supervision {
  timeoutSeconds?: number;
  /** The program keeps our terminal, so that it can prompt there. */
  sharesTerminal?: boolean;
  /** Made when the program is asked to end, which on Windows no signal can say. */
  stopFile: string;
  claim: Claim;
  interruption: AbortSignal;
}

export interface Call extends Supervision {
  /** A program and its arguments, or a line for the shell. */
  command: readonly string[] | string;
  input: string;
  variables: Record<string, string>;
}

export interface Ending {
  /** The end of what the program printed. */
  output: Buffer;
  /** Why the output does not count, if it does not. */
  failure?: string;
}

const KEPT_BYTES = 1 << 20;

/** How long a program gets to finish after Ctrl-C, and its output to arrive after it has exited. */
export const GRACE_SECONDS = 0.5;

const CURES: Record<string, string> = {
  ENOENT: "Check its path (./NAME for one in this folder) and its #! line, which must end in LF.",
  EACCES: "Make it executable with chmod +x, or name its interpreter first.",
};
const WINDOWS_CURE = "Check its path and its extension, or name its interpreter first.";

const isWindows = (): boolean => process.platform === "win32";

/** Runs a program to its end. It throws only if the program cannot be started. */
export async function runProgram(call: Call): Promise<Ending> {
  const child = await start(call);
  const output = tailOf(child.stdout!);
  const [exited, closed] = [once(child, "exit"), once(child, "close")];
  // A program need not read its input.
  child.stdin!.on("error", () => {}).end(call.input);

  const cutShort = await supervise(exited, call);
  if (cutShort) await stop(child.pid!, call);
  const [code, signal] = await exited;
  call.claim.remove(child.pid!);
  // Something that the program left running may hold its output open for good.
  const timer = setTimeout(() => setImmediate(() => child.stdout!.destroy()), GRACE_SECONDS * 1000);
  await closed;
  clearTimeout(timer);
  const fault = signal ? `was ended by ${signal}` : code !== 0 && `exited with code ${code}`;
  const failure = cutShort ?? fault;
  return { output: output(), failure: failure ? `The program ${failure}.` : undefined };
}

async function start(call: Call): Promise<ChildProcess> {
  const { command, variables, stopFile, sharesTerminal } = call;
  const shell = typeof command === "string";
  const words = shell ? [command] : command;
  let child: ChildProcess | undefined;
  try {
    rmSync(stopFile, { force: true });
    const isBatch = isWindows() && !shell && isBatchFile(words[0]);
    const [program, ...args] = isBatch ? throughCmd(words) : words;
    child = spawn(program, args, {
      env: { ...process.env, ...variables, TUNELOOP_STOP: stopFile },
      stdio: ["pipe", "pipe", "inherit"],
      // In a process group of its own, so that all that it starts can be ended with it.
      detached: !isWindows() && !sharesTerminal,
      shell,
      windowsVerbatimArguments: isBatch,
    });
    if (child.pid) call.claim.add(child.pid);
    await once(child, "spawn");
    return child;
  } catch (cause) {
    if (child?.pid) await end(familyOf(child.pid, call));
    const { code = "", message } = cause as NodeJS.ErrnoException;
    const cure = isWindows() && code ? WINDOWS_CURE : CURES[code];
    throw new Error(`${words[0]} cannot be started. ${cure ?? message}`, { cause });
  }
}

function familyOf(pid: number, { sharesTerminal }: Supervision): Family {
  if (isWindows()) return taskOf(pid);
  return sharesTerminal ? treeOf(pid) : groupOf(pid);
}

async function stop(pid: number, call: Supervision): Promise<void> {
  const ended = end(familyOf(pid, call));
  try {
    writeFileSync(call.stopFile, "");
  } finally {
    await ended;
  }
}

/** Waits for the program to exit, or else for a reason to end it. */
function supervise(
  exited: Promise<unknown>,
  { timeoutSeconds, interruption }: Call,
): Promise<string | undefined> {
  return new Promise((resolve) => {
    const timers: NodeJS.Timeout[] = [];
    const endAfter = (seconds: number, reason: string): void => {
      timers.push(setTimeout(resolve, seconds * 1000, reason));
    };
    const onInterruption = (): void => endAfter(GRACE_SECONDS, "was interrupted");
    interruption.addEventListener("abort", onInterruption);
    if (timeoutSeconds) endAfter(timeoutSeconds, `timed out after ${timeoutSeconds} s`);
    void exited.then(() => {
      timers.forEach(clearTimeout);
      interruption.removeEventListener("abort", onInterruption);
      resolve(undefined);
    });
  });
}

function tailOf(stream: Readable): () => Buffer {
  const chunks: Buffer[] = [];
  let size = 0;
  stream.on("data", (chunk: Buffer) => {
    chunks.push(chunk);
    size += chunk.length;
    while (size - chunks[0].length >= KEPT_BYTES) size -= chunks.shift()!.length;
  });
  return () => Buffer.concat(chunks);
}
