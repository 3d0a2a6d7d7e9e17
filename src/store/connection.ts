import { existsSync, mkdirSync, statSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { Refusal } from "../refusal.js";
import { Database, SqliteError, type RunResult, type Statement } from "./driver.js";
import { checkContents, checkHeader, UnusableDatabase } from "./inspect.js";
import { lock, lockFileOf } from "./lock.js";
import { migrate, readMigrations } from "./migrate.js";

/** Short, because the whole server waits with it. */
const BUSY_MILLISECONDS = 100;

const CAUSES: [code: RegExp, cause: string][] = [
  [/FULL/, "the disk is full. Free some space"],
  [/BUSY|LOCKED|PROTOCOL/, "another program has locked the database. Close that program"],
  [/READONLY|PERM/, "the database is read-only. Make its files and folder writable"],
  [/CORRUPT|NOTADB/, "the database is damaged. Restore it from a backup"],
  [/IOERR|CANTOPEN/, "the disk failed to read or write. Check that it is there and not full"],
];

/** The one connection to the database file. A fault of the disk leaves it as a 503. */
export class Connection {
  readonly path: string;
  private readonly unlock: () => void;
  private readonly inode?: bigint;
  private readonly statements = new Map<string, Statement>();
  private opened?: Database;
  private isClosed = false;

  constructor(path: string, migrations = readMigrations()) {
    this.path = resolve(path);
    let unlock: (() => void) | undefined;
    try {
      // Reading the header would drop the file locks of a server that runs in this same process.
      if (existsSync(lockFileOf(this.path))) unlock = lock(this.path);
      checkHeader(this.path, migrations.length);
      mkdirSync(dirname(this.path), { recursive: true });
      this.unlock = unlock ??= lock(this.path);
      checkContents(this.path, migrations.length);
      this.opened = connect(this.path, false);
      // Before WAL is set, so that a new file's own header names it as ours from the first.
      migrate(this.opened, migrations);
      this.opened.pragma("journal_mode = WAL");
      this.inode = inodeOf(this.path);
    } catch (error) {
      this.opened?.close();
      unlock?.();
      if (error instanceof UnusableDatabase) throw error;
      throw new UnusableDatabase(`${this.path} cannot be opened: ${(error as Error).message}.`);
    }
  }

  get database(): Database {
    if (this.isClosed) throw unavailable("the server is shutting down. Wait for it to start again");
    return (this.opened ??= connect(this.path, true));
  }

  get<Row>(sql: string, ...values: unknown[]): Row | undefined {
    return this.guarded(() => this.prepared(sql).get(...values) as Row | undefined);
  }

  all<Row>(sql: string, ...values: unknown[]): Row[] {
    return this.guarded(() => this.prepared(sql).all(...values) as Row[]);
  }

  /** For use inside `transaction`. */
  run(sql: string, ...values: unknown[]): RunResult {
    return this.prepared(sql).run(...values);
  }

  /** All of the writes are on disk when this returns, or none. */
  transaction<Result>(write: () => Result): Result {
    // Writes to a file that has been deleted succeed, and are gone at the next start.
    if (inodeOf(this.path) !== this.inode) {
      throw unavailable(
        "the database file was moved or deleted. Put it back, or restart the server",
      );
    }
    return this.guarded(() => {
      this.run("BEGIN IMMEDIATE");
      try {
        const result = write();
        this.run("COMMIT");
        return result;
      } catch (error) {
        this.database.rollBack();
        throw error;
      }
    });
  }

  close(): void {
    this.disconnect();
    if (!this.isClosed) this.unlock();
    this.isClosed = true;
  }

  private prepared(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.database.prepare(sql)));
    return statement;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof SqliteError)) throw error;
      // A connection that once found its file read-only stays so; the next request makes a new one.
      // Not after a failed write: on a full disk a new connection could not even read.
      if (/READONLY|IOERR_READ/.test(error.code)) this.disconnect();
      const cause = CAUSES.find(([code]) => code.test(error.code))?.[1];
      throw unavailable(cause ?? `the database refused it (${error.message}). Check its file`);
    }
  }

  private disconnect(): void {
    this.statements.clear();
    this.opened?.close();
    this.opened = undefined;
  }
}

function connect(path: string, fileMustExist: boolean): Database {
  const database = new Database(path, { fileMustExist, timeout: BUSY_MILLISECONDS });
  try {
    // Left alone, WAL mode falls back to NORMAL, which can lose commits in a power cut.
    database.pragma("synchronous = FULL");
    // On macOS, only this sync empties the drive's own cache.
    database.pragma("fullfsync = ON");
    database.pragma("foreign_keys = ON");
    database.pragma("cache_size = -4096");
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function inodeOf(path: string): bigint | undefined {
  try {
    return statSync(path, { bigint: true }).ino;
  } catch {
    return undefined;
  }
}

function unavailable(cause: string): Refusal {
  return new Refusal(503, `Nothing was changed, because ${cause}, then send the request again.`);
}
