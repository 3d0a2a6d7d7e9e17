/**
 * SQLite with nothing to compile: Node's own module where there is one (from 22.13), and else a
 * package of the same interface that holds its binaries. Both write the same files.
 *
 * The package asks for Node 22, but is built on Node-API 8, which Node 20 has. Its 1.x releases,
 * which do name Node 20, store a reading of 1e-18 as 0 and keep a closed file locked.
 */
import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type * as Native from "@photostructure/sqlite";

export interface OpenOptions {
  readonly?: boolean;
  fileMustExist?: boolean;
  /** How many milliseconds to wait for another program's lock. */
  timeout?: number;
}

export interface RunResult {
  changes: number;
  lastInsertRowid: number | bigint;
}

/** Values go by position, or by name in one object. `undefined` is stored as null. */
export interface Statement {
  get(...values: unknown[]): unknown;
  all(...values: unknown[]): unknown[];
  run(...values: unknown[]): RunResult;
}

export class SqliteError extends Error {
  /** @param code As SQLite names it, such as `SQLITE_BUSY`. */
  constructor(
    message: string,
    readonly code: string,
  ) {
    super(message);
  }
}

/** The result codes that are told apart, from https://sqlite.org/rescode.html. */
const CODES: Record<number, string> = {
  1: "ERROR",
  3: "PERM",
  5: "BUSY",
  6: "LOCKED",
  8: "READONLY",
  10: "IOERR",
  11: "CORRUPT",
  13: "FULL",
  14: "CANTOPEN",
  15: "PROTOCOL",
  19: "CONSTRAINT",
  26: "NOTADB",
  266: "IOERR_READ",
  776: "READONLY_ROLLBACK",
};

const { DatabaseSync } = loadModule();

export class Database {
  private readonly native: InstanceType<typeof DatabaseSync>;
  private isOpen = true;

  constructor(
    readonly name: string,
    { readonly = false, fileMustExist = false, timeout = 5000 }: OpenOptions = {},
  ) {
    if (fileMustExist && !existsSync(name)) {
      throw new SqliteError("unable to open database file", "SQLITE_CANTOPEN");
    }
    // In full, since a name that begins with "file:" would be read as a URI.
    this.native = translated(() => new DatabaseSync(resolve(name), { readOnly: readonly }));
    this.exec(`PRAGMA busy_timeout = ${timeout}`);
  }

  exec(sql: string): void {
    translated(() => this.native.exec(sql));
  }

  prepare(sql: string): Statement {
    const statement = translated(() => this.native.prepare(sql));
    return {
      get: (...values) => translated(() => statement.get(...values.map(bindable))),
      all: (...values) => translated(() => statement.all(...values.map(bindable))),
      run: (...values) => translated(() => statement.run(...values.map(bindable))),
    };
  }

  /** Runs a pragma, and gives the first value of its answer. */
  pragma(text: string): unknown {
    const [row] = this.prepare(`PRAGMA ${text}`).all();
    return row && Object.values(row)[0];
  }

  /** Undoes the open transaction, unless the fault that calls for this has undone it already. */
  rollBack(): void {
    try {
      this.exec("ROLLBACK");
    } catch (error) {
      if (!(error instanceof SqliteError && /no transaction/.test(error.message))) throw error;
    }
  }

  close(): void {
    if (this.isOpen) this.native.close();
    this.isOpen = false;
  }
}

function bindable(value: unknown): unknown {
  if (typeof value !== "object" || !value || ArrayBuffer.isView(value)) return value ?? null;
  return Object.fromEntries(Object.entries(value).map(([name, each]) => [name, each ?? null]));
}

function translated<Result>(work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    const fault = error as Error & { errcode?: number; sqliteExtendedCode?: number };
    const code = fault.sqliteExtendedCode ?? fault.errcode;
    if (code === undefined) throw error;
    throw new SqliteError(fault.message, `SQLITE_${CODES[code] ?? CODES[code & 0xff] ?? code}`);
  }
}

function loadModule(): typeof Native {
  // Node 22 calls its module experimental on standard error, which no user can act on.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    const builtIn = process.getBuiltinModule?.("node:sqlite") as typeof Native | undefined;
    return builtIn ?? createRequire(import.meta.url)("@photostructure/sqlite");
  } finally {
    process.emitWarning = emitWarning;
  }
}
