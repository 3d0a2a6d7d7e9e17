// Each write of a request fails in turn. The answer is 503, and nothing acknowledged is lost.
import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import { afterEach, expect, test, vi } from "vitest";
import { Connection } from "../../src/store/connection.js";
import { Database, SqliteError } from "../../src/store/driver.js";
import { readMigrations } from "../../src/store/migrate.js";
import { Store } from "../../src/store/store.js";
import { bowl, expectProblem, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();

afterEach(() => vi.restoreAllMocks());

/** Throws at the nth statement, of which it counts at most `mostAlike` of a kind in a transaction. */
function failingAt(nth, mostAlike = Infinity) {
  let [count, seen] = [0, {}];
  return (statement) => {
    if (statement.startsWith("BEGIN")) seen = {};
    seen[statement] = (seen[statement] ?? 0) + 1;
    if (seen[statement] > mostAlike || ++count !== nth) return;
    throw new SqliteError("injected", "SQLITE_IOERR_WRITE");
  };
}

async function withFailedWrite(check, send) {
  const { connection } = server.sessions.store;
  const run = connection.run.bind(connection);
  const fault = vi
    .spyOn(connection, "run")
    .mockImplementation((statement, ...values) => (check(statement), run(statement, ...values)));
  const reply = await send();
  fault.mockRestore();
  return reply;
}

function withFile(path, use) {
  const database = new Database(path, { readonly: true });
  try {
    return use(database);
  } finally {
    database.close();
  }
}

/** Every row of every table, through a connection of its own. */
const contentsOf = (path) =>
  withFile(path, (database) =>
    database
      .prepare("SELECT name, sql FROM sqlite_schema WHERE type = 'table'")
      .all()
      .map((table) => [table, database.prepare(`SELECT * FROM ${table.name}`).all()]),
  );

/** The log that a server would find, were it started on the file as it is now. */
function logAfterCrash({ id }) {
  const copy = join(server.folder, "crashed.db");
  rmSync(copy, { force: true });
  withFile(server.db, (database) => database.prepare("VACUUM INTO ?").run(copy));
  const store = new Store(copy);
  const log = store.measurements(store.find(id).key).after(0, 10_000);
  store.connection.close();
  return log.map(({ point, value, state }) => ({ point, value, state }));
}

const read = (x) => ({ value: bowl(x), outputs: { waste: x[0] } });
const readingsFor = (points) => points.map(({ id, vector }) => ({ point: id, ...read(vector) }));
const withKey = (session, csv) => session.post("measurements", csv).set("idempotency-key", "once");

/** Each runs up to a tell that ends a round. With `spsa`, it ends the log's first block too. */
const SESSIONS = {
  spsa: { rounds: 15, method: { name: "spsa", a: 0.1 } },
  auto: { rounds: 1, batch: 3 },
};

async function midRun(method) {
  const { rounds, ...more } = SESSIONS[method];
  const fields = { ...more, outputs: ["waste"], pauseUnless: ["waste <= 99"] };
  const session = await server.create(specFor(method, fields));
  return { session, points: (await session.run(read, { rounds })).points };
}

const REQUESTS = {
  "a tell": ({ session, points }) => session.post("tell", { measurements: readingsFor(points) }),
  "a tell that trips": ({ session, points }) =>
    session.post("tell", { point: points[0].id, value: 1, outputs: { waste: 100 } }),
  "a worksheet": ({ session, points }) =>
    session
      .post("tell", ["point,value,waste", ...points.map(({ id }) => `${id},5,1`)].join("\n"))
      .type("text/csv"),
  "an import": ({ session }) => withKey(session, "a,b,c,value,waste\n1,1,1,1,1\n2,2,2,2,2\n"),
  "an amendment": ({ session }) => session.post("measurements/3/amend", { value: 7, stderr: 1 }),
  "a retraction": ({ session }) => session.post("measurements/3/retract"),
  "a change": ({ session }) => session.post("changes", { parameters: [{ name: "a", max: 1 }] }),
};

test.for(
  Object.keys(SESSIONS).flatMap((method) => Object.keys(REQUESTS).map((kind) => [kind, method])),
)("%s to %s changes nothing, whichever write fails", async ([kind, method]) => {
  const [calm, troubled] = [await midRun(method), await midRun(method)];
  const { session } = troubled;
  const standing = async () => [
    contentsOf(server.db),
    await session.read(),
    await session.measurements(),
  ];
  const before = await standing();
  let nth = 1;
  for (; ; nth++) {
    const reply = await withFailedWrite(failingAt(nth), () => REQUESTS[kind](troubled));
    if (reply.ok) break;
    expectProblem(reply, 503, "disk failed");
    expect(await standing()).toEqual(before);
  }
  // At the least: BEGIN, a reading or a revision, the progress and COMMIT.
  expect(nth).toBeGreaterThan(4);
  await REQUESTS[kind](calm).expect(200);
  expect(await session.ask()).toEqual(await calm.session.ask());
  expect(await calm.session.measurements()).toMatchObject(logAfterCrash(session));
  for (const each of [session, calm.session]) await server.http.delete(each.path);
});

test("an import that is written in pieces is stored whole and once, whichever write fails", async () => {
  const values = Array.from({ length: 1005 }, (_, k) => k);
  const csv = ["a,b,c,value", ...values.map((value) => `1,2,3,${value}`)].join("\n");
  const valuesIn = (log) => log.map(({ value }) => value);
  let nth = 1;
  for (; ; nth++) {
    const session = await server.create(specFor("spsa"));
    const [first, second] = (await session.ask()).points;
    await session.tell({ point: first.id, value: -1 });
    const reply = await withFailedWrite(failingAt(nth, 2), () => withKey(session, csv));
    if (reply.ok) break;
    expectProblem(reply, 503, "disk failed");
    expect(valuesIn(await session.measurements())).toEqual([-1]);
    expect(valuesIn(logAfterCrash(session))).toEqual([-1]);
    await session.tell({ point: second.id, value: -2 });
    await withKey(session, csv).expect(200);
    expect(valuesIn(logAfterCrash(session))).toEqual([-1, -2, ...values]);
    await server.http.delete(session.path);
  }
  // Two transactions, each with BEGIN, two rows, the note of what is staged and COMMIT.
  expect(nth).toBeGreaterThan(10);
});

/** Migrations are scripts, which are here run one statement at a time. */
function failMigrationAt(nth) {
  const [{ exec, prepare }, check] = [Database.prototype, failingAt(nth)];
  vi.spyOn(Database.prototype, "exec").mockImplementation(function (script) {
    for (const statement of script.split(/;\n/).filter((each) => each.trim())) {
      if (!/^(ROLLBACK|PRAGMA)/.test(statement) && !this.name.includes("lock")) check(statement);
      exec.call(this, statement);
    }
  });
  vi.spyOn(Database.prototype, "prepare").mockImplementation(function (statement) {
    if (/^(VACUUM|PRAGMA (application_id|user_version) =)/.test(statement)) check(statement);
    return prepare.call(this, statement);
  });
}

test("the migration of release 0.1.0's file changes nothing, whichever write fails", () => {
  const unpack = (kind) => gunzipSync(readFileSync(`test/fixtures/release-0.1.0.${kind}.gz`));
  const path = join(server.folder, "old.db");
  writeFileSync(path, unpack("sqlite"));
  const standing = (file) => [
    withFile(file, (old) => old.pragma("user_version")),
    contentsOf(file),
  ];
  const before = standing(path);
  let nth = 1;
  for (; ; nth++) {
    failMigrationAt(nth);
    try {
      new Connection(path).close();
      break;
    } catch (error) {
      expect(error.message).toContain("cannot be opened: injected");
    } finally {
      vi.restoreAllMocks();
    }
    expect(standing(path)).toEqual(before);
  }
  expect(nth).toBeGreaterThan(readMigrations().slice(1).join("").match(/;\n/g).length);
  expect(standing(`${path}.v1.backup`)).toEqual(before);
  const store = new Store(path);
  for (const { id, log } of JSON.parse(unpack("json"))) {
    const kept = log.map(({ vector, ...rest }) => ({ ...rest, x: vector }));
    expect(store.measurements(store.find(id).key).after(0, 10_000)).toMatchObject(kept);
  }
  store.connection.close();
});
