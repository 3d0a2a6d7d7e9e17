import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import type { Readable } from "node:stream";
import { endGroup } from "./process-group.js";

export interface Call {
  command: readonly string[];
  input: string;
  variables: Record<string, string>;
  timeoutSeconds?: number;
  interruption: AbortSignal;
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

/** Runs a program to its end. It throws only if the program cannot be started. */
export async function runProgram(call: Call): Promise<Ending> {
  const child = await start(call);
  const output = tailOf(child.stdout!);
  const [exited, closed] = [once(child, "exit"), once(child, "close")];
  // A program need not read its input.
  child.stdin!.on("error", () => {}).end(call.input);

  const cutShort = await supervise(exited, call);
  if (cutShort) await endGroup(child);
  const [code, signal] = await exited;
  // Something that the program left running may hold its output open for good.
  const timer = setTimeout(() => setImmediate(() => child.stdout!.destroy()), GRACE_SECONDS * 1000);
  await closed;
  clearTimeout(timer);
  const fault = signal ? `was ended by ${signal}` : code !== 0 && `exited with code ${code}`;
  const failure = cutShort ?? fault;
  return { output: output(), failure: failure ? `The program ${failure}.` : undefined };
}

async function start({ command: [program, ...args], variables }: Call): Promise<ChildProcess> {
  try {
    const child = spawn(program, args, {
      env: { ...process.env, ...variables },
      stdio: ["pipe", "pipe", "inherit"],
      // In a process group of its own, so that all that it starts can be ended with it.
      detached: process.platform !== "win32",
    });
    await once(child, "spawn");
    return child;
  } catch (cause) {
    const { code = "", message } = cause as NodeJS.ErrnoException;
    throw new Error(`${program} cannot be started. ${CURES[code] ?? message}`, { cause });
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
