import type { Connection } from "./connection.js";
import type { Checkpoint, Entries } from "./records.js";

/** Earlier states of one session's method. */
export class Checkpoints {
  constructor(
    private readonly sql: Connection,
    private readonly session: number,
  ) {}

  list(): Checkpoint[] {
    const columns = "number, seq, iteration, round, revision";
    const query = `SELECT ${columns} FROM checkpoints WHERE session = ? ORDER BY number`;
    return this.sql.all<Checkpoint>(query, this.session);
  }

  stateAt({ number }: Checkpoint): unknown {
    const query = "SELECT state FROM checkpoints WHERE session = ? AND number = ?";
    return JSON.parse(this.sql.get<{ state: string }>(query, this.session, number)!.state);
  }

  update({ checkpoints, voidFrom }: Entries): void {
    const { sql, session } = this;
    if (voidFrom !== undefined) {
      sql.run("DELETE FROM checkpoints WHERE session = ? AND seq >= ?", session, voidFrom);
    }
    for (const { number, seq, iteration, round, revision, state } of checkpoints) {
      const row = [session, number, seq, iteration, round, revision, JSON.stringify(state)];
      sql.run("INSERT OR REPLACE INTO checkpoints VALUES (?, ?, ?, ?, ?, ?, ?)", ...row);
      // Each lasts for twice the power of two in its number, which leaves about log2(n) of n.
      const thin =
        "DELETE FROM checkpoints WHERE session = ? AND ? - number > 2 * (number & -number)";
      sql.run(thin, session, number);
    }
  }
}
