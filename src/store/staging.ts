import { setImmediate as otherRequests } from "node:timers/promises";
import type { Connection } from "./connection.js";
import { MeasurementLog } from "./measurements.js";
import type { MeasurementRecord } from "./records.js";

/** In one transaction, for which every other request waits. */
const MOST = { rows: 1000, cells: 20_000 };

/**
 * Writes a long run of measurements in short transactions. They stay out of sight until the last
 * one commits, and what a crash or a fault leaves of them is dropped before the session's next write.
 */
export class Staging {
  /** By session, the last row of its log, if there may be staged rows beyond. */
  private readonly ends: Map<number, number>;

  constructor(private readonly sql: Connection) {
    const rows = sql.all<{ session: number; seq: number }>("SELECT session, seq FROM staging");
    this.ends = new Map(rows.map(({ session, seq }) => [session, seq]));
  }

  lastCommitted(session: number): number | undefined {
    return this.ends.get(session);
  }

  /** Writes all but the last piece, and gives that for `finish`. */
  async writeAhead(
    session: number,
    rows: readonly MeasurementRecord[],
  ): Promise<readonly MeasurementRecord[]> {
    const { sql, ends } = this;
    const log = new MeasurementLog(sql, session);
    if (ends.has(session)) this.finish(session, () => log.dropAfter(ends.get(session)!));
    const width = rows.length > 0 ? rows[0].x.length + rows[0].outputs.length : 1;
    const size = Math.min(MOST.rows, Math.ceil(MOST.cells / width));
    let first = 0;
    for (; rows.length - first > size; first += size) {
      ends.set(session, rows[0].seq - 1);
      sql.transaction(() => {
        sql.run("INSERT OR IGNORE INTO staging VALUES (?, ?)", session, ends.get(session));
        for (const row of rows.slice(first, first + size)) log.append(row);
      });
      await otherRequests();
    }
    return rows.slice(first);
  }

  /** Runs the transaction that makes the staged rows part of the log. */
  finish(session: number, write: () => void): void {
    const { sql, ends } = this;
    sql.transaction(() => {
      write();
      if (ends.has(session)) sql.run("DELETE FROM staging WHERE session = ?", session);
    });
    ends.delete(session);
  }
}
