import { readFileSync } from "node:fs";

const TICK_SECONDS = 0.25;
/** Linux counts a thread's time in these, whatever its kernel's own tick. */
const JIFFIES_PER_SECOND = 100;
/** Where a starved thread cannot be told from a stuck one, this share of the wait counts. */
const LEAST_SHARE = 0.1;

interface Usage {
  readonly seconds: number;
  /** It is not waiting for a processor, so the whole of the wait is its own doing. */
  readonly isAsleep: boolean;
}

/**
 * Calls `expire` once a worker has had so many seconds of its own. Time spent waiting for a processor
 * does not count, so a busy machine alone never makes a job late. Gives the function that cancels it.
 * `thread` holds the worker's id on Linux, once it has started, and else 0.
 */
export function startDeadline(seconds: number, thread: Int32Array, expire: () => void): () => void {
  let spent = 0;
  let last: (Usage & { id: number }) | undefined;
  const timer = setInterval(() => {
    const id = Atomics.load(thread, 0);
    const usage = usageOfThread(id) ?? usageOfProcess();
    const worked = last?.id === id ? Math.min(TICK_SECONDS, usage.seconds - last.seconds) : 0;
    const least = id === 0 ? LEAST_SHARE * TICK_SECONDS : 0;
    spent += usage.isAsleep ? TICK_SECONDS : Math.max(least, worked);
    last = { ...usage, id };
    if (spent >= seconds) expire();
  }, TICK_SECONDS * 1000);
  return () => clearInterval(timer);
}

function usageOfThread(id: number): Usage | undefined {
  if (id === 0) return undefined;
  try {
    const stat = readFileSync(`/proc/self/task/${id}/stat`, "utf8");
    // The fields after the thread's name, from the third of proc(5) on.
    const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
    const seconds = (Number(fields[11]) + Number(fields[12])) / JIFFIES_PER_SECOND;
    return { seconds, isAsleep: fields[0] === "S" };
  } catch {
    return undefined;
  }
}

function usageOfProcess(): Usage {
  const { user, system } = process.cpuUsage();
  return { seconds: (user + system) / 1e6, isAsleep: false };
}
