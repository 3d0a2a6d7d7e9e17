import { closeSync, openSync, readSync, statSync } from "node:fs";
import { Database, SqliteError } from "./driver.js";
import { APPLICATION_ID } from "./migrate.js";

/** Why a database file cannot be used. Its message is for the person who runs the server. */
export class UnusableDatabase extends Error {}

/** A larger file is not read whole at each start; damage in it gives 503 where it is met. */
const FULL_CHECK_BYTES = 32 << 20;

const HEADER = { magic: "SQLite format 3\0", version: 60, application: 68, length: 100 };

/** Refuses a file that is not ours or is too new, from its first bytes: SQLite might write to it. */
export function checkHeader(path: string, knownVersion: number): void {
  const file = statSync(path, { throwIfNoEntry: false });
  if (!file || (file.isFile() && file.size === 0)) return;
  const header = Buffer.alloc(HEADER.length);
  if (file.isFile()) {
    const descriptor = openSync(path, "r");
    readSync(descriptor, header);
    closeSync(descriptor);
  }
  const isSqlite = header.toString("latin1").startsWith(HEADER.magic);
  if (!isSqlite || header.readInt32BE(HEADER.application) !== APPLICATION_ID) {
    throw new UnusableDatabase(`${path} is not a Tuneloop database. Name another file with --db.`);
  }
  checkVersion(path, header.readInt32BE(HEADER.version), knownVersion);
}

/** Refuses a damaged file, or a newer one whose version is still in its write-ahead log. */
export function checkContents(path: string, knownVersion: number): void {
  const size = statSync(path, { throwIfNoEntry: false })?.size;
  if (!size) return;
  const database = new Database(path, { readonly: true });
  try {
    checkVersion(path, database.pragma("user_version") as number, knownVersion);
    database.prepare("SELECT max(key) FROM sessions").get();
    if (size > FULL_CHECK_BYTES) return;
    const verdict = database.pragma("quick_check(1)") as string;
    if (verdict !== "ok") throw damaged(path, verdict);
  } catch (error) {
    if (!(error instanceof SqliteError)) throw error;
    // A journal left by a crash can only be rolled back by the connection that writes.
    if (error.code === "SQLITE_READONLY_ROLLBACK") return;
    throw /CORRUPT|NOTADB|ERROR/.test(error.code) ? damaged(path, error.message) : error;
  } finally {
    database.close();
  }
}

function checkVersion(path: string, version: number, knownVersion: number): void {
  if (version <= knownVersion) return;
  throw new UnusableDatabase(
    `${path} was written by a newer release (format ${version}; this one reads up to ` +
      `${knownVersion}). Upgrade Tuneloop.`,
  );
}

function damaged(path: string, cause: string): UnusableDatabase {
  const brief = cause.replaceAll(/\s+/g, " ");
  return new UnusableDatabase(`${path} is damaged (${brief}). Restore it from a backup.`);
}
