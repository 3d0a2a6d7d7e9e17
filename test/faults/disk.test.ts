import { renameSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { Database, SqliteError } from "../../src/store/driver.js";
import { bowl, expectProblem, specFor } from "../support/problems.js";
import { useServer } from "../support/server.js";

const server = useServer();
const connection = () => server.sessions.store.connection;

afterEach(() => vi.restoreAllMocks());

/** A session in mid-run, and the tell that ends its round. */
async function midRun() {
  const session = await server.create(specFor("spsa", { method: { name: "spsa", a: 0.1 } }));
  const { points } = await session.run(bowl, { rounds: 15 });
  const note = "n".repeat(2000);
  const measurements = points.map(({ id, vector }) => ({ point: id, value: bowl(vector), note }));
  return { session, tell: { measurements } };
}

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
  vi.spyOn(connection(), "run").mockImplementationOnce(() => {
    throw new SqliteError("injected", "SQLITE_READONLY");
  });
  await server.http.post("/v1/sessions").send(specFor("spsa")).expect(503);
  const setting = (name) => connection().database.pragma(name);
  expect([setting("journal_mode"), setting("synchronous")]).toEqual(["wal", 2]);
});
