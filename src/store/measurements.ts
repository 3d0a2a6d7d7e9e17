import type { Connection } from "./connection.js";
import type { MeasurementRecord } from "./records.js";

export const BLOCK = 32;

type Row = Pick<MeasurementRecord, "seq" | "point" | "state" | "value"> & { details: string };

const SELECT = "SELECT seq, point, state, value, details FROM measurements";

const recordOf = ({ details, ...columns }: Row): MeasurementRecord => ({
  ...columns,
  ...JSON.parse(details),
});

/** The log of one session's readings. */
export class MeasurementLog {
  constructor(
    private readonly sql: Connection,
    private readonly session: number,
    /** Rows beyond this one belong to an import that is not committed, and are never shown. */
    private readonly last = Infinity,
  ) {}

  append({ seq, point, state, value, ...details }: MeasurementRecord): void {
    const row = [this.session, seq, point, state, value, JSON.stringify(details)];
    this.sql.run("INSERT INTO measurements VALUES (?, ?, ?, ?, ?, ?)", ...row);
    if (seq % BLOCK === 0) this.summarise(seq / BLOCK - 1);
  }

  correct({ seq, point: _point, state, value, ...details }: MeasurementRecord): void {
    this.sql.run(
      "UPDATE measurements SET state = ?, value = ?, details = ? WHERE session = ? AND seq = ?",
      ...[state, value, JSON.stringify(details), this.session, seq],
    );
    this.summarise(Math.floor((seq - 1) / BLOCK));
  }

  dropAfter(seq: number): void {
    const { sql, session } = this;
    sql.run("DELETE FROM measurements WHERE session = ? AND seq > ?", session, seq);
    const block = Math.floor(seq / BLOCK);
    sql.run("DELETE FROM blocks WHERE session = ? AND block >= ?", session, block);
  }

  ofPoint(point: number): MeasurementRecord | undefined {
    const row = this.sql.get<Row>(
      `${SELECT} WHERE session = @session AND seq = @point AND point = seq UNION ALL
       ${SELECT} INDEXED BY measurements_out_of_order
       WHERE session = @session AND point = @point AND point <> seq`,
      { session: this.session, point },
    );
    return row && this.recordsOf([row])[0];
  }

  after(seq: number, limit: number): MeasurementRecord[] {
    const query = `${SELECT} WHERE session = ? AND seq > ? ORDER BY seq LIMIT ?`;
    return this.recordsOf(this.sql.all<Row>(query, this.session, seq, limit));
  }

  at(seqs: readonly number[]): MeasurementRecord[] {
    const query = `${SELECT} WHERE session = ? AND seq IN (SELECT value FROM json_each(?)) ORDER BY seq`;
    return this.recordsOf(this.sql.all<Row>(query, this.session, JSON.stringify(seqs)));
  }

  /** In each run of blocks, the seq of the lowest, the highest, and one failed or retracted reading. */
  extremes(blocksPerRun: number): number[] {
    const runs = "FROM blocks WHERE session = @session GROUP BY block / CAST(@size AS INTEGER)";
    const rows = this.sql.all<{ seq: number | null }>(
      `SELECT low_seq AS seq, min(low) ${runs} UNION ALL
       SELECT high_seq, max(high) ${runs} UNION ALL
       SELECT odd_seq, max(odd_seq) ${runs}`,
      { session: this.session, size: blocksPerRun },
    );
    return rows.flatMap(({ seq }) => seq ?? []);
  }

  /** The rows of the blocks whose values come nearest a level. */
  around(level: number, blocks: number): MeasurementRecord[] {
    return this.sql
      .all<{ block: number }>(
        `SELECT block FROM blocks WHERE session = @session AND low IS NOT NULL
         ORDER BY max(low - @level, @level - high, 0), iif(@level < low, low, -high) LIMIT @blocks`,
        { session: this.session, level, blocks },
      )
      .flatMap(({ block }) => this.after(block * BLOCK, BLOCK));
  }

  private recordsOf(rows: readonly Row[]): MeasurementRecord[] {
    return rows.filter(({ seq }) => seq <= this.last).map(recordOf);
  }

  private summarise(block: number): void {
    const rows = "FROM measurements WHERE session = @session AND seq BETWEEN @first AND @last";
    const usable = "state IN ('ok', 'imported')";
    this.sql.run(
      `INSERT OR REPLACE INTO blocks SELECT @session, @block, * FROM
         (SELECT min(value), seq ${rows} AND ${usable}),
         (SELECT max(value), seq ${rows} AND ${usable}),
         (SELECT max(seq) ${rows} AND NOT ${usable})`,
      { session: this.session, block, first: block * BLOCK + 1, last: (block + 1) * BLOCK },
    );
  }
}
