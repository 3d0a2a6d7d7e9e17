import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { Database } from "../../src/store/driver.js";
import { scratchFolder } from "../support/server.js";

function openScratch() {
  const folder = scratchFolder();
  const database = new Database(join(folder, "driver.db"));
  onTestFinished(() => {
    database.close();
    rmSync(folder, { recursive: true });
  });
  database.pragma("journal_mode = WAL");
  database.exec("CREATE TABLE readings (value REAL UNIQUE) STRICT");
  return database;
}

test("every finite number comes back as it went in", () => {
  const echo = openScratch().prepare("SELECT ? AS value");
  const finite = fc.double({ noNaN: true, noDefaultInfinity: true }).filter(Boolean);
  fc.assert(
    fc.property(finite, (value) => echo.get(value).value === value),
    { seed: 1, numRuns: 2000, examples: [[1e-18], [-0.9999999999999999], [2 ** 53]] },
  );
});

test("closing lets go of the file at once, though a statement is still held", () => {
  const database = openScratch();
  const insert = database.prepare("INSERT INTO readings VALUES (@value)");
  insert.run({ value: undefined });
  database.close();
  expect(existsSync(`${database.name}-wal`)).toBe(false);
  expect(() => insert.run({ value: 1 })).toThrow();
});

test.each(["run", "get", "all"])("a fault in `%s` has SQLite's code", (call) => {
  const database = openScratch();
  const insert = database.prepare("INSERT INTO readings VALUES (1) RETURNING value");
  database.pragma("query_only = ON");
  expect(() => insert[call]()).toThrow(expect.objectContaining({ code: "SQLITE_READONLY" }));
});
