import type { Connection } from "./connection.js";
import type { IssuedPoint, RoundRecord, StepRecord } from "./records.js";

export interface NumberedStep extends StepRecord {
  readonly iteration: number;
}

const STEPS = "SELECT iteration, step FROM rounds WHERE session = ? AND step IS NOT NULL";

/** The log of one session's rounds, and of the points withdrawn from them. */
export class RoundLog {
  constructor(
    private readonly sql: Connection,
    private readonly session: number,
  ) {}

  append({ iteration, number, round, step }: RoundRecord): void {
    const row = [
      this.session,
      iteration,
      number,
      JSON.stringify(round),
      step && JSON.stringify(step),
    ];
    this.sql.run("INSERT INTO rounds VALUES (?, ?, ?, ?, ?)", ...row);
  }

  /** Rounds in the order in which they were learnt, without their steps. */
  after(last: Pick<RoundRecord, "iteration" | "number">, limit: number): RoundRecord[] {
    return this.sql
      .all<{ iteration: number; number: number; round: string }>(
        `SELECT iteration, number, round FROM rounds
         WHERE session = ? AND (iteration, number) > (?, ?) ORDER BY iteration, number LIMIT ?`,
        ...[this.session, last.iteration, last.number, limit],
      )
      .map((row) => ({ ...row, round: JSON.parse(row.round) }));
  }

  stepsAfter(iteration: number, limit: number): NumberedStep[] {
    return this.steps(`${STEPS} AND iteration > ? ORDER BY iteration LIMIT ?`, iteration, limit);
  }

  stepsAt(iterations: readonly number[]): NumberedStep[] {
    const query = `${STEPS} AND iteration IN (SELECT value FROM json_each(?)) ORDER BY iteration`;
    return this.steps(query, JSON.stringify(iterations));
  }

  withdraw(point: IssuedPoint): void {
    const insert = "INSERT INTO withdrawn VALUES (?, ?, ?)";
    this.sql.run(insert, this.session, point.id, JSON.stringify(point));
  }

  withdrawn(point: number): IssuedPoint | undefined {
    const query = "SELECT details FROM withdrawn WHERE session = ? AND point = ?";
    const row = this.sql.get<{ details: string }>(query, this.session, point);
    return row && JSON.parse(row.details);
  }

  private steps(query: string, ...values: unknown[]): NumberedStep[] {
    return this.sql
      .all<{ iteration: number; step: string }>(query, this.session, ...values)
      .map(({ iteration, step }) => ({ iteration, ...JSON.parse(step) }));
  }
}
