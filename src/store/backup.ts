import { existsSync } from "node:fs";
import { Database } from "./driver.js";
import { checkHeader, UnusableDatabase } from "./inspect.js";
import { copyTo, readMigrations } from "./migrate.js";

/** Copies a database, which a server may be writing to, into one new file. */
export function backUp(path: string, target: string): void {
  if (!existsSync(path)) throw new UnusableDatabase(`${path} does not exist. Name it with --db.`);
  if (existsSync(target)) throw new UnusableDatabase(`${target} exists already. Name a new file.`);
  checkHeader(path, readMigrations().length);
  const database = new Database(path, { readonly: true });
  try {
    copyTo(database, target);
  } catch (error) {
    throw new UnusableDatabase(`${target} could not be written: ${(error as Error).message}.`);
  } finally {
    database.close();
  }
}
