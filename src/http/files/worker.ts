import { serialize } from "node:v8";
import { parentPort, workerData } from "node:worker_threads";
import { Refusal } from "../../refusal.js";
import type { Contents, SentFile } from "./open.js";
import { READERS } from "./readers.js";

export interface Job {
  readonly kind: keyof typeof READERS;
  readonly file: SentFile;
}

/** The rows come packed in pages, so that the server can unpack them between other requests. */
export type Answer =
  { contents: Contents<Uint8Array> } | { refusal: ConstructorParameters<typeof Refusal> };

const CELLS_PER_PAGE = 10_000;

function answer({ kind, file }: Job): Answer {
  try {
    const { rows, ...rest } = READERS[kind](file);
    const size = Math.ceil(
      CELLS_PER_PAGE / (5 + file.spec.parameters.length + file.spec.outputs.length),
    );
    const pages: Uint8Array[] = [];
    for (let first = 0; first < rows.length; first += size) {
      pages.push(serialize(rows.slice(first, first + size)));
    }
    return { contents: { rows: pages, ...rest } };
  } catch (error) {
    if (error instanceof Refusal) return { refusal: [error.status, error.message, error.extra] };
    throw error;
  }
}

parentPort!.postMessage(answer(workerData));
