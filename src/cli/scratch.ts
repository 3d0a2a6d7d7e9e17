import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Lends the path of a database that is deleted afterwards. */
export async function withScratchDatabase<Result>(
  use: (db: string) => Promise<Result>,
): Promise<Result> {
  const folder = mkdtempSync(join(tmpdir(), "tuneloop-"));
  try {
    return await use(join(folder, "scratch.db"));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
