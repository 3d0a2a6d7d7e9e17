import { renameSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { Database, SqliteError } from "../../src/store/driver.js";
import { bowl, expectProblem, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const connection = () => server.sessions.store.connection;

afterEach(() => vi.restoreAllMocks());

const TABLES = [
  "sessions",
  "revisions",
  "progress",
  "states",
  "measurements",
  "rounds",
  "withdrawn",
  "blocks",
];

/** The whole file, through a connection of its own. */
function contents() {
  const database = new Database(server.db, { readonly: true });
  const rows = TABLES.map((table) => database.prepare(`SELECT * FROM ${table}`).all());
  database.close();
  return rows;
}

/** A session in mid-run, and the tell that ends its round. The log's first block ends with it. */
async function midRun() {
  const session = await server.create(specFor("spsa", { method: { name: "spsa", a: 0.1 } }));
  const { points } = await session.run(bowl, { rounds: 15 });
  const note = "n".repeat(2000);
  const measurements = points.map(({ id, vector }) => ({ point: id, value: bowl(vector), note }));
  return { session, tell: { measurements } };
}

function failWrite(nth, code = "SQLITE_IOERR_WRITE") {
  const sql = connection();
  const run = sql.run.bind(sql);
  let writes = 0;
  return vi.spyOn(sql, "run").mockImplementation((...given) => {
    if (++writes === nth) throw new SqliteError("injected", code);
    return run(...given);
  });
}

test.each([
  ["a tell", (tell) => ["tell", tell], 7],
  ["a change", () => ["changes", { parameters: [{ name: "a", max: 1 }] }], 7],
  ["a retraction", () => ["measurements/3/retract"], 7],
  ["an import", () => ["measurements", "a,b,c,value\n1,1,1,1\n2,2,2,2\n"], 6],
])("%s that fails at each write in turn changes nothing", async (_, requestFor, fewestWrites) => {
  const [calm, { session, tell }] = [await midRun(), await midRun()];
  const request = requestFor(tell);
  const [file, view] = [contents(), await session.read()];
  let nth = 1;
  for (; ; nth++) {
    const fault = failWrite(nth);
    const reply = await session.post(...request);
    fault.mockRestore();
    if (reply.ok) break;
    expectProblem(reply, 503, "disk failed");
    expect([contents(), await session.read()]).toEqual([file, view]);
  }
  expect(nth).toBeGreaterThan(fewestWrites);
  await calm.session.do(...request);
  expect(await session.ask()).toEqual(await calm.session.ask());
});

/** Each sets a fault off, and gives the way to mend it. */
const FAULTS = {
  "the disk is full"() {
    const { database } = connection();
    database.exec("VACUUM");
    database.pragma("max_page_count = 1");
    return () => database.pragma("max_page_count = 1000000");
  },
  "another program has locked"() {
    const other = new Database(server.db);
    other.exec("BEGIN IMMEDIATE");
    return () => other.close();
  },
  "read-only"() {
    // File modes do not bind root, nor a file that is already open; SQLite's own refusal does.
    const sql = connection();
    const transaction = sql.transaction.bind(sql);
    const fault = vi.spyOn(sql, "transaction").mockImplementation((write) => {
      sql.database.pragma("query_only = ON");
      return transaction(write);
    });
    return () => fault.mockRestore();
  },
  "moved or deleted"() {
    renameSync(server.db, `${server.db}.away`);
    return () => renameSync(`${server.db}.away`, server.db);
  },
};

test.each(Object.keys(FAULTS))("503 says “%s”, and it recovers with no restart", async (cause) => {
  const { session, tell } = await midRun();
  const before = await session.read();
  const mend = FAULTS[cause]();
  const reply = await session.post("tell", tell);
  const during = await session.get();
  mend();
  expectProblem(reply, 503, cause);
  expect(reply.headers["retry-after"]).toBe("1");
  expect(during.body).toEqual(before);
  expect((await session.tell(tell)).used).toBe(before.used + 2);
  await server.restart();
  expect(await session.measurements()).toHaveLength(before.used + 2);
});

test("every connection syncs each commit, a reopened one too", async () => {
  failWrite(1, "SQLITE_READONLY");
  await server.http.post("/v1/sessions").send(specFor("spsa")).expect(503);
  const setting = (name) => connection().database.pragma(name);
  expect([setting("journal_mode"), setting("synchronous")]).toEqual(["wal", 2]);
});
