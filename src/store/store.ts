import type { Spec } from "../schemas/spec.js";
import { Checkpoints } from "./checkpoints.js";
import { Connection } from "./connection.js";
import { MeasurementLog } from "./measurements.js";
import type {
  Entries,
  Idempotency,
  Log,
  Receipt,
  RevisionRecord,
  SessionRecord,
} from "./records.js";
import { RoundLog } from "./rounds.js";
import { Staging } from "./staging.js";

interface Row {
  key: number;
  id: string;
  createdAt: string;
  spec: string;
  progress: string;
  state?: string;
  open?: string;
}

const COLUMNS = `key, id, created_at AS createdAt, progress,
  (SELECT spec FROM revisions WHERE session = key ORDER BY revision DESC LIMIT 1) AS spec`;
const SESSIONS = "sessions JOIN progress ON progress.session = key";

const recordOf = (row: Row): SessionRecord => ({
  ...row,
  spec: JSON.parse(row.spec),
  progress: JSON.parse(row.progress),
  state: row.state && JSON.parse(row.state),
  open: JSON.parse(row.open ?? "[]"),
});

const folded = (name: string): string => name.normalize().toLowerCase();

/** Every session, in one SQLite file. */
export class Store {
  readonly connection: Connection;
  private readonly staging: Staging;

  constructor(path: string) {
    this.connection = new Connection(path);
    this.staging = new Staging(this.connection);
  }

  create(session: Omit<SessionRecord, "key">, idempotency?: Idempotency): SessionRecord {
    const { connection: sql } = this;
    const { id, createdAt, spec, progress, state } = session;
    return sql.transaction(() => {
      const row = [id, createdAt, folded(spec.name), idempotency?.key, idempotency?.hash];
      const inserted = sql.run("INSERT INTO sessions VALUES (NULL, ?, ?, ?, ?, ?)", ...row);
      const key = Number(inserted.lastInsertRowid);
      this.revise(key, { revision: 0, at: createdAt, used: 0, spec });
      sql.run("INSERT INTO progress VALUES (?, ?)", key, JSON.stringify(progress));
      sql.run("INSERT INTO states (session, state) VALUES (?, ?)", key, JSON.stringify(state));
      return { ...session, key };
    });
  }

  /** One transaction makes a request's readings, the new state and the next points count. */
  async commit(before: SessionRecord, session: SessionRecord, entries: Entries): Promise<void> {
    const { connection: sql, staging } = this;
    const { key, progress, state, open } = session;
    const [measurements, rounds] = [this.measurements(key), this.rounds(key)];
    const unwritten = await staging.writeAhead(key, entries.measurements);
    staging.finish(key, () => {
      for (const measurement of unwritten) measurements.append(measurement);
      for (const measurement of entries.corrected) measurements.correct(measurement);
      for (const round of entries.rounds) rounds.append(round);
      for (const point of entries.withdrawn) rounds.withdraw(point);
      for (const revision of entries.revisions) this.revise(key, revision);
      new Checkpoints(sql, key).update(entries);
      if (entries.receipt) {
        const { key: name, hash, reply } = entries.receipt;
        sql.run("INSERT INTO receipts VALUES (?, ?, ?, ?)", key, name, hash, JSON.stringify(reply));
      }
      sql.run("UPDATE progress SET progress = ? WHERE session = ?", JSON.stringify(progress), key);
      if (state === before.state && open === before.open) return;
      const row = [state === before.state ? null : JSON.stringify(state), JSON.stringify(open)];
      sql.run(
        "UPDATE states SET state = coalesce(?, state), open = ? WHERE session = ?",
        ...row,
        key,
      );
    });
  }

  delete(key: number): void {
    this.connection.transaction(() =>
      this.connection.run("DELETE FROM sessions WHERE key = ?", key),
    );
  }

  find(id: string): SessionRecord | undefined {
    const query = `SELECT ${COLUMNS}, state, open FROM ${SESSIONS} JOIN states USING (session) WHERE id = ?`;
    const row = this.connection.get<Row>(query, id);
    return row && recordOf(row);
  }

  createdWith(idempotencyKey: string): { id: string; hash: string } | undefined {
    const query = "SELECT id, request_hash AS hash FROM sessions WHERE idempotency_key = ?";
    return this.connection.get(query, idempotencyKey);
  }

  /** Newest first, without their methods' state or open rounds. Each is read only when it is reached. */
  *list(beforeKey: number, search: string, limit: number): Generator<SessionRecord> {
    const keys = this.connection.all<{ key: number }>(
      "SELECT key FROM sessions WHERE key < ? AND instr(search_name, ?) > 0 ORDER BY key DESC LIMIT ?",
      ...[beforeKey, folded(search), limit],
    );
    const query = `SELECT ${COLUMNS} FROM ${SESSIONS} WHERE key = ?`;
    for (const { key } of keys) yield recordOf(this.connection.get<Row>(query, key)!);
  }

  receipt(key: number, idempotencyKey: string): Receipt | undefined {
    const query = "SELECT key, hash, reply FROM receipts WHERE session = ? AND key = ?";
    const row = this.connection.get<Idempotency & { reply: string }>(query, key, idempotencyKey);
    return row && { ...row, reply: JSON.parse(row.reply) };
  }

  log(key: number): Log {
    const checkpoints = new Checkpoints(this.connection, key);
    return {
      measurement: (point) => this.measurements(key).ofPoint(point),
      measurementsAfter: (seq, limit) => this.measurements(key).after(seq, limit),
      withdrawn: (point) => this.rounds(key).withdrawn(point),
      roundsAfter: (last, limit) => this.rounds(key).after(last, limit),
      specAt: (revision) => this.specAt(key, revision),
      checkpoints: () => checkpoints.list(),
      stateAt: (checkpoint) => checkpoints.stateAt(checkpoint),
    };
  }

  changes(key: number): Required<Pick<RevisionRecord, "at" | "used" | "change">>[] {
    const query = `SELECT at, used, change FROM revisions
      WHERE session = ? AND revision > 0 ORDER BY revision`;
    return this.connection
      .all<{ at: string; used: number; change: string }>(query, key)
      .map((row) => ({ ...row, change: JSON.parse(row.change) }));
  }

  measurements(key: number): MeasurementLog {
    return new MeasurementLog(this.connection, key, this.staging.lastCommitted(key));
  }

  rounds(key: number): RoundLog {
    return new RoundLog(this.connection, key);
  }

  /** Throws a 503 if the database cannot be read. */
  check(): void {
    this.connection.get("SELECT max(key) FROM sessions");
  }

  private specAt(key: number, revision: number): Spec {
    const query = "SELECT spec FROM revisions WHERE session = ? AND revision = ?";
    return JSON.parse(this.connection.get<{ spec: string }>(query, key, revision)!.spec);
  }

  private revise(key: number, { revision, at, used, change, spec }: RevisionRecord): void {
    const { connection: sql } = this;
    const row = [key, revision, at, used, change && JSON.stringify(change), JSON.stringify(spec)];
    sql.run("INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?)", ...row);
    if (change?.name === undefined) return;
    sql.run("UPDATE sessions SET search_name = ? WHERE key = ?", folded(spec.name), key);
  }
}
