import type { MeasurementPage } from "../schemas/replies.js";
import { checkRig, segment } from "./address.js";
import { SessionPaused, UndeliveredReading } from "./errors.js";
import { sleep } from "./sleep.js";
import type { Transport } from "./transport.js";
import type {
  Change,
  Measure,
  Measurement,
  Point,
  Reading,
  Result,
  SessionState,
  Settings,
  Turn,
  Value,
} from "./types.js";

export interface RunOptions {
  /** Called each time that the server has acknowledged a reading. */
  onProgress?: (turn: Turn) => void;
}

const POLL_SECONDS = 0.5;

/** One rig's handle on a session. `Client.create` and `Client.session` make it. */
export class Session {
  private inHand?: { point: number; reading: Reading };

  constructor(
    private readonly transport: Transport,
    readonly id: string,
    readonly rig?: string,
  ) {
    checkRig(rig);
  }

  /** The address of the session's live page. */
  get page(): string {
    return `${this.transport.url}/#/sessions/${encodeURIComponent(this.id)}`;
  }

  /** The points to measure. A reading that `tell` could not deliver goes first. */
  async ask(): Promise<Turn> {
    if (this.inHand) return this.tell(this.inHand.point, this.inHand.reading);
    return this.post("ask", { rig: this.rig });
  }

  /** Stores a reading. Take the next point from the reply, since earlier ones may be withdrawn. */
  async tell(point: Point | number, seen: Value | Reading): Promise<Turn> {
    const id = typeof point === "number" ? point : point.id;
    const reading = readingOf(seen);
    try {
      const turn = await this.post<Turn>("tell", { ...reading, point: id, rig: this.rig });
      if (this.inHand?.point === id) this.inHand = undefined;
      return turn;
    } catch (cause) {
      const error = new UndeliveredReading(this.id, id, reading, cause);
      this.inHand = error.isFinal ? undefined : { point: id, reading };
      throw error;
    }
  }

  /**
   * Measures and tells until the session is done. It waits through a pause, unless failed readings
   * caused it. If `measure` throws, so does this, and the point still waits for the next run.
   */
  async run(measure: Measure, { onProgress }: RunOptions = {}): Promise<Result> {
    let turn = await this.ask();
    while (turn.status !== "done") {
      if (turn.status !== "running") {
        turn = await this.waitOut(turn);
        continue;
      }
      const [point] = turn.points;
      turn = await this.tell(point.id, await measure(point.x as Settings, point));
      onProgress?.(turn);
      if (turn.status === "paused" && /in a row failed/.test(turn.reason ?? "")) {
        throw new SessionPaused(`Session ${this.id} is paused. ${turn.reason}`);
      }
    }
    return { ...turn.estimate, session: this.id, used: turn.used, reason: turn.reason };
  }

  /** With `once`, a lost server is not waited for. */
  async read({ once }: { once?: boolean } = {}): Promise<SessionState> {
    return this.transport.json("GET", this.path, { once });
  }

  /** Every measurement, oldest first. */
  async *measurements(): AsyncGenerator<Measurement> {
    for (let after: number | null = 0; after !== null;) {
      const path = `${this.path}/measurements?limit=1000&after=${after}`;
      const page: MeasurementPage = await this.transport.json("GET", path);
      yield* page.measurements;
      after = page.next;
    }
  }

  change(change: Change): Promise<SessionState> {
    return this.post("changes", change);
  }

  retract(point: number): Promise<SessionState> {
    return this.post(`measurements/${segment(point, "point")}/retract`);
  }

  pause(): Promise<SessionState> {
    return this.post("pause");
  }

  /** `at` says where the rig now stands, if something has moved it. */
  resume(at?: Settings): Promise<SessionState> {
    return this.post("resume", { at, rig: this.rig });
  }

  stop(): Promise<SessionState> {
    return this.post("stop");
  }

  private get path(): string {
    return `/v1/sessions/${segment(this.id, "id")}`;
  }

  private post<Reply>(route: string, body: object = {}): Promise<Reply> {
    return this.transport.json("POST", `${this.path}/${route}`, { body });
  }

  private async waitOut({ status, reason }: Turn): Promise<Turn> {
    this.transport.notify(`${reason} Waiting; see ${this.page}`);
    for (;;) {
      await sleep(POLL_SECONDS, this.transport.signal);
      const turn = await this.ask();
      if (turn.status !== status || turn.reason !== reason) return turn;
    }
  }
}

function readingOf(seen: Value | Reading): Reading {
  if (seen === undefined) {
    throw new TypeError("The reading is undefined. Return a number, or NaN if it failed.");
  }
  const isReading = typeof seen === "object" && seen !== null && !Array.isArray(seen);
  return isReading ? seen : { value: seen as Value };
}
