import { readdirSync, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import type { Database } from "./driver.js";

export const MIGRATIONS_FOLDER = fileURLToPath(new URL("../../migrations", import.meta.url));

/** "TUNE" in ASCII, which marks a database file as ours. */
export const APPLICATION_ID = 0x54554e45;

/** The SQL of each migration. A file's format version is the number of them that it has had. */
export function readMigrations(folder = MIGRATIONS_FOLDER): string[] {
  return readdirSync(folder)
    .filter((name) => /^\d+-.*\.sql$/.test(name))
    .sort()
    .map((name) => readFileSync(join(folder, name), "utf8"));
}

/** Brings a database up to date in one transaction, after a backup beside it. */
export function migrate(database: Database, migrations: readonly string[]): void {
  const version = database.pragma("user_version") as number;
  if (version === migrations.length) return;
  if (version > 0) copyTo(database, `${database.name}.v${version}.backup`);
  // In pages of the default size a typical round overflows, which doubles the file.
  else database.pragma("page_size = 8192");
  database.exec("BEGIN IMMEDIATE");
  try {
    for (const sql of migrations.slice(version)) database.exec(sql);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
    database.exec("COMMIT");
  } catch (error) {
    database.rollBack();
    throw error;
  }
}

/** A consistent copy, which gets its name only once it is whole, and `finish` has been at it. */
export function copyTo(database: Database, target: string, finish?: (path: string) => void): void {
  const partial = `${target}.partial`;
  rmSync(partial, { force: true });
  try {
    database.pragma("synchronous = FULL");
    database.prepare("VACUUM INTO ?").run(partial);
    finish?.(partial);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
  }
}
