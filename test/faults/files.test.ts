import { execFileSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { backUp } from "../../src/store/backup.js";
import { Connection } from "../../src/store/connection.js";
import { Database } from "../../src/store/driver.js";
import { readMigrations } from "../../src/store/migrate.js";
import { bowl, specFor } from "../support/problems.js";
import { CLI, serve } from "../support/process.js";
import { TestServer, TestSession, useServer } from "../support/server.js";

const server = useServer();
const inFolder = (name) => join(server.folder, name);
let session;

beforeAll(async () => {
  session = await server.create(specFor("spsa"));
  await session.run(bowl, { rounds: 40 });
});

function copy(name) {
  backUp(server.db, inFolder(name));
  return inFolder(name);
}

function withDatabase(path, use) {
  const database = new Database(path);
  const result = use(database);
  database.close();
  return result;
}

const rewrite = (path, edit) => writeFileSync(path, edit(readFileSync(path)));
const FILES = {
  "a text file": [(path) => writeFileSync(path, "feed,value\n1,2\n"), "not a Tuneloop database"],
  "another program's database": [
    (path) => (
      rmSync(path),
      withDatabase(path, (other) => other.exec("CREATE TABLE sessions (a)"))
    ),
    "not a Tuneloop database",
  ],
  "a truncated file": [(path) => rewrite(path, (bytes) => bytes.subarray(0, 20_000)), "damaged"],
  "a file with a page overwritten": [
    (path) => rewrite(path, (bytes) => bytes.fill(0x55, bytes.length - 4096)),
    "damaged",
  ],
  "a file from a newer release": [
    (path) => withDatabase(path, (newer) => newer.pragma("user_version = 999")),
    "newer release",
  ],
  "a newer file whose version is still in its log": [
    (path) =>
      withDatabase(copy("live.db"), (live) => {
        live.pragma("journal_mode = WAL");
        live.pragma("user_version = 999");
        for (const ending of ["", "-wal"]) copyFileSync(live.name + ending, path + ending);
      }),
    "newer release",
  ],
};

test.each(Object.keys(FILES))("%s is refused, and left byte for byte as it was", (kind) => {
  const [spoil, cause] = FILES[kind];
  const path = copy(`${kind}.db`);
  spoil(path);
  const before = readFileSync(path);
  expect(() => new Connection(path)).toThrow(cause);
  expect(readFileSync(path).equals(before)).toBe(true);
});

test("a second server is refused in one line, by any path to the file", async () => {
  symlinkSync(server.db, inFolder("link.db"));
  await expect(serve(inFolder("link.db"))).rejects.toThrow(/^exit 1: tuneloop: .* in use .*\n$/);
  expect(() => new Connection(server.db)).toThrow("in use");
  expect((await session.run(bowl, { rounds: 1 })).status).toBe("running");
});

test("`tuneloop backup` copies a live database, and the copy carries on the same", async () => {
  const db = inFolder("backup.db");
  execFileSync(process.execPath, [CLI, "backup", db, "--db", server.db]);
  const restored = await new TestServer({ db }).start();
  const twin = new TestSession(restored, session.id);
  expect(await twin.measurements()).toEqual(await session.measurements());
  expect(await twin.run(bowl, { rounds: 3 })).toEqual(await session.run(bowl, { rounds: 3 }));
  await restored.close();
});

test("a backup overwrites nothing, and makes no database where there was none", () => {
  expect(() => backUp(server.db, copy("taken.db"))).toThrow("exists already");
  expect(() => backUp(inFolder("typo.db"), inFolder("new.db"))).toThrow("does not exist");
  expect(["typo.db", "new.db"].map(inFolder).filter(existsSync)).toEqual([]);
});

const VERSION = readMigrations().length;
const versionAndRows = (path) =>
  withDatabase(path, (database) => [
    database.pragma("user_version"),
    database.prepare("SELECT count(*) AS rows FROM measurements").get().rows,
  ]);

test("a migration backs up first", () => {
  const path = copy("old.db");
  const before = versionAndRows(path);
  new Connection(path, [...readMigrations(), "DELETE FROM measurements"]).close();
  expect(versionAndRows(path)).toEqual([VERSION + 1, 0]);
  expect(versionAndRows(`${path}.v${VERSION}.backup`)).toEqual(before);
});

test("a migration that fails half way changes nothing", () => {
  const path = copy("stuck.db");
  const before = versionAndRows(path);
  const migrations = [...readMigrations(), "DELETE FROM measurements", "NOT SQL"];
  expect(() => new Connection(path, migrations)).toThrow("cannot be opened");
  expect(versionAndRows(path)).toEqual(before);
});
