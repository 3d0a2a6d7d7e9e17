import { existsSync, realpathSync } from "node:fs";
import { Database, SqliteError } from "./driver.js";
import { UnusableDatabase } from "./inspect.js";

export const lockFileOf = (path: string): string =>
  `${existsSync(path) ? realpathSync(path) : path}.lock`;

/**
 * Keeps a second server off a database, and returns the way to let go. The lock is the operating
 * system's, so it ends with the process; it is on a file beside the database, so backups can read.
 */
export function lock(path: string): () => void {
  const holder = new Database(lockFileOf(path), { timeout: 0 });
  try {
    holder.pragma("journal_mode = MEMORY");
    holder.exec("BEGIN EXCLUSIVE");
  } catch (error) {
    holder.close();
    if (!(error instanceof SqliteError && error.code === "SQLITE_BUSY")) throw error;
    throw new UnusableDatabase(
      `${path} is in use by another Tuneloop server. Stop that one, or name another file with --db.`,
    );
  }
  return () => holder.close();
}
