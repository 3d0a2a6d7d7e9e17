import { once } from "node:events";
import { deserialize } from "node:v8";
import { Worker } from "node:worker_threads";
import { LIMITS } from "../../limits.js";
import { Refusal } from "../../refusal.js";
import { Queues } from "../../sessions/queues.js";
import { isWorkbook } from "../reading/upload.js";
import type { Contents, SentFile } from "./open.js";
import { READERS } from "./readers.js";
import type { Answer, Job } from "./worker.js";

/** The built script, whether this file runs from src/ or from dist/. */
const SCRIPT = new URL("../../../dist/http/files/worker.js", import.meta.url);
/** Less than this is read in less time than a thread takes to start. */
const SMALL_BYTES = 1 << 17;
const HEAP_MEGABYTES = 768;

type Read<Kind extends Job["kind"]> = ReturnType<(typeof READERS)[Kind]>;

const queues = new Queues();

/** Reads a file without holding up other requests. Large ones take turns, which bounds the memory. */
export async function readFile<Kind extends Job["kind"]>(
  kind: Kind,
  file: SentFile & { bytes: Buffer },
): Promise<Read<Kind>> {
  const { bytes } = file;
  if (bytes.length < SMALL_BYTES && !isWorkbook(bytes)) return READERS[kind](file) as Read<Kind>;
  // A rig's worksheet does not wait behind imports.
  const { rows: pages, ...rest } = await queues.run(kind, () => onThread({ kind, file }));
  const rows = [];
  for (const page of pages) {
    rows.push(...deserialize(page));
    await new Promise(setImmediate);
  }
  return { rows, ...rest } as Read<Kind>;
}

async function onThread(job: Job): Promise<Contents<Uint8Array>> {
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES };
  const worker = new Worker(SCRIPT, { workerData: job, resourceLimits, execArgv: [] });
  worker.unref();
  try {
    const signal = AbortSignal.timeout(4 * LIMITS.requestSeconds * 1000);
    const [answer]: Answer[] = await once(worker, "message", { signal });
    if ("refusal" in answer) throw new Refusal(...answer.refusal);
    return answer.contents;
  } catch (error) {
    const { code } = error as { code?: string };
    if (code !== "ABORT_ERR" && code !== "ERR_WORKER_OUT_OF_MEMORY") throw error;
    throw new Refusal(413, "The file takes too much time or memory to read. Split it.");
  } finally {
    await worker.terminate();
  }
}
