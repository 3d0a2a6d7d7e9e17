import { toJson } from "./json.js";
import type { Problem, Reading, Told } from "./types.js";

/** A request that was refused or never answered. The message is the server's, where it gave one. */
export class TuneloopError extends Error {
  override name = "TuneloopError";

  constructor(
    message: string,
    /** The server's whole reply; undefined if there was none. */
    readonly problem?: Problem,
    options?: ErrorOptions,
  ) {
    super(message, options);
  }

  get status(): number | undefined {
    return this.problem?.status;
  }
}

/** A reading that the server has not acknowledged. It is in the message too, so a log keeps it. */
export class UndeliveredReading extends TuneloopError {
  override name = "UndeliveredReading";

  constructor(
    readonly session: string,
    readonly point: number,
    readonly reading: Reading,
    cause: unknown,
    /** All that were sent together, of which `reading` is the first. */
    readonly readings: readonly Told[] = [{ point, ...reading }],
  ) {
    const [these, were] =
      readings.length > 1 ? ["These readings", "were"] : ["This reading", "was"];
    super(
      `${cause instanceof Error ? cause.message : String(cause)} ${these} of session ` +
        `${session} ${were} not acknowledged: ${readings.map(({ point, ...rest }) => toJson({ point, ...rest })).join(", ")}`,
      cause instanceof TuneloopError ? cause.problem : undefined,
      { cause },
    );
  }

  static of(session: string, readings: readonly Told[], cause: unknown): UndeliveredReading {
    const [{ point, ...reading }] = readings;
    return new UndeliveredReading(session, point, reading, cause, readings);
  }

  /** The server refused the reading itself, so sending it again is no use. */
  get isFinal(): boolean {
    return [400, 404, 409, 413, 422].includes(this.status ?? 0);
  }
}

/** The session paused itself because the rig's readings keep failing, or one broke a limit. */
export class SessionPaused extends TuneloopError {
  override name = "SessionPaused";
}
