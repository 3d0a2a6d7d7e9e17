import { renameSync, writeFileSync } from "node:fs";

/** What Windows answers while a virus scanner or an indexer has the file open. */
const PASSING = ["EPERM", "EACCES", "EBUSY"];
const PAUSES_IN_MILLISECONDS = [10, 20, 50, 100, 200, 500, 1000, 2000];

/** Writes aside and renames, so that a crash leaves the old file or the new one. */
export function replaceFile(file: string, text: string): void {
  patiently(() => writeFileSync(`${file}.new`, text, { flush: true }));
  patiently(() => renameSync(`${file}.new`, file));
}

/** Tries again for a few seconds, if another program has the file open. */
export function patiently<Result>(use: () => Result): Result {
  for (const pause of PAUSES_IN_MILLISECONDS) {
    try {
      return use();
    } catch (error) {
      if (!PASSING.includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return use();
}
