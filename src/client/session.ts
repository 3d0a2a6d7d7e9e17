import { checkRig, queryOf, segment } from "./address.js";
import { UndeliveredReading } from "./errors.js";
import { Loop, type RunOptions } from "./loop.js";
import type { Request, Transport } from "./transport.js";
import type {
  Amendment,
  Analysis,
  Change,
  Destination,
  EarlierReading,
  FrontPoint,
  Imported,
  Measure,
  Measurement,
  MixedSettings,
  Move,
  Point,
  Prediction,
  Reading,
  Result,
  SessionState,
  Settings,
  SomeOf,
  Stop,
  Told,
  Turn,
  Value,
} from "./types.js";

export interface AskOptions {
  /** Tops the waiting points up to this many. */
  count?: number;
  /** The present values of the context knobs. */
  context?: MixedSettings;
}

/** CSV as text, or the bytes of a CSV file or a workbook. */
export type Sheet = string | Uint8Array;

/** For a sheet that does not explain itself. */
export interface SheetOptions {
  /** The title of the readings' column. */
  value?: string;
  decimal?: "point" | "comma";
  /** Such as `windows-1251`. */
  encoding?: string;
}

/** What the server has yet to hear of. */
interface Untold<X> {
  readings: Told<X>[];
  /** Where the rig was sent for a reading that has not been stored. */
  begun?: X;
}

/** One rig's handle on a session. `Client.create` and `Client.session` make it. */
export class Session<X = Settings> {
  constructor(
    private readonly transport: Transport,
    readonly id: string,
    readonly rig?: string,
    private readonly untold: Untold<X> = { readings: [] },
  ) {
    checkRig(rig);
  }

  /** The address of the session's live page. */
  get page(): string {
    return `${this.transport.url}/#/sessions/${encodeURIComponent(this.id)}`;
  }

  /**
   * Measures and tells until the session is done. It waits through a pause, unless its readings
   * caused it. If `measure` throws, so does this, and the point still waits for the next run.
   */
  run(measure: Measure<X>, options: RunOptions<X> = {}): Promise<Result<X>> {
    return new Loop(this, this.transport, options).run(measure);
  }

  /** The points to measure. Readings that `tell` could not deliver go first. */
  async ask({ count, context }: AskOptions = {}): Promise<Turn<X>> {
    await this.deliver();
    return this.post("ask", { rig: this.rig, count, context });
  }

  /** Stores a reading. Take the next point from the reply, since earlier ones may be withdrawn. */
  async tell(point: Point<X> | number, seen: Value | Reading<X>): Promise<Turn<X>> {
    const id = typeof point === "number" ? point : point.id;
    return this.tellMany([{ ...readingOf(seen), point: id }]);
  }

  /** Stores several readings: all of them, or none. */
  async tellMany(readings: readonly Told<X>[]): Promise<Turn<X>> {
    const { untold } = this;
    const told = new Set(readings.map(({ point }) => point));
    const others = (): Told<X>[] => untold.readings.filter(({ point }) => !told.has(point));
    const body = readings.length === 1 ? readings[0] : { measurements: readings };
    try {
      const turn = await this.post<Turn<X>>("tell", { ...body, rig: this.rig });
      Object.assign(untold, { readings: others(), begun: undefined });
      return turn;
    } catch (cause) {
      if (readings.length === 0) throw cause;
      const error = UndeliveredReading.of(this.id, readings as Told[], cause);
      untold.readings = error.isFinal ? others() : [...others(), ...readings];
      throw error;
    }
  }

  /** Measures one point and tells its reading. */
  async measure(point: Point<X>, measure: Measure<X>, context?: MixedSettings): Promise<Turn<X>> {
    this.untold.begun = point.x;
    const reading = readingOf(await measure(point.x, point));
    return this.tell(
      point,
      context ? { ...reading, context: { ...context, ...reading.context } } : reading,
    );
  }

  /** The waiting points as CSV, with empty columns for their readings. */
  async worksheet({ decimal }: Pick<SheetOptions, "decimal"> = {}): Promise<string> {
    const path = this.pathTo("points.csv", { rig: this.rig, decimal });
    const bytes = await this.transport.bytes("GET", path);
    // The byte-order mark tells a spreadsheet that this is UTF-8.
    return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes);
  }

  /** Stores the rows of a worksheet that are filled in. The rest go on waiting. */
  async tellWorksheet(
    sheet: Sheet,
    { value, decimal, encoding }: SheetOptions = {},
  ): Promise<Turn<X>> {
    const path = this.pathTo("tell", { rig: this.rig, value, decimal, encoding });
    return this.transport.json("POST", path, { sheet });
  }

  /** Stores earlier readings. Those sent again with the same `key` are stored only once. */
  async importReadings(
    readings: readonly EarlierReading<X>[] | Sheet,
    { key = crypto.randomUUID(), value, decimal, encoding }: SheetOptions & { key?: string } = {},
  ): Promise<Imported> {
    const request: Request = Array.isArray(readings)
      ? { body: { measurements: readings } }
      : { sheet: readings as Sheet };
    const path = this.pathTo("measurements", { value, decimal, encoding });
    return this.transport.json("POST", path, { ...request, headers: { "idempotency-key": key } });
  }

  /** Corrects a reading, or fills in an output that came late. */
  async amend(point: number, amendment: Amendment): Promise<SessionState<X>> {
    return this.post(`measurements/${segment(point, "point")}/amend`, amendment);
  }

  async retract(point: number): Promise<SessionState<X>> {
    return this.post(`measurements/${segment(point, "point")}/retract`);
  }

  /** With `once`, a lost server is not waited for. */
  async read({ once }: { once?: boolean } = {}): Promise<SessionState<X>> {
    return this.transport.json("GET", this.path, { once });
  }

  /** Every reading, oldest first. */
  async *measurements(): AsyncGenerator<Measurement<X>> {
    for (let after: number | null = 0; after !== null;) {
      const page: { measurements: Measurement<X>[]; next: number | null } = await this.get(
        `measurements?limit=1000&after=${after}`,
      );
      yield* page.measurements;
      after = page.next;
    }
  }

  /** The reading to expect at each setting. Knobs that are left out are as in the estimate. */
  async predict(settings: readonly Partial<X>[]): Promise<Prediction[]> {
    const points = settings.map((x) => ({ x }));
    return (await this.post<{ predictions: Prediction[] }>("predict", { points })).predictions;
  }

  /** The response along each knob, how far each may stray, and how well the model predicts. */
  analysis(): Promise<Analysis> {
    return this.get("analysis");
  }

  /** With several objectives: the settings of which none is beaten on every count. */
  async front(): Promise<FrontPoint<X>[]> {
    return (await this.get<{ front: FrontPoint<X>[] }>("front")).front;
  }

  /** The stops from where the rig stands, each within `maxMove` of the one before. */
  async route(to: Destination): Promise<Stop<X>[]> {
    const path = this.pathTo("route", { to, rig: this.rig });
    return (await this.transport.json<{ stops: Stop<X>[] }>("GET", path)).stops;
  }

  /** Takes the rig along the route. However this ends, the server knows where the rig may be. */
  async moveTo(to: Destination, move: Move<X>): Promise<void> {
    await this.deliver();
    if (this.untold.begun) await this.place(this.untold.begun, { unsure: true });
    for (const stop of await this.route(to)) {
      await this.place(stop.x, { unsure: true });
      await move(stop.x, stop);
      await this.place(stop.x);
    }
  }

  /** Says where the rig stands; with `unsure`, that it was sent there and may not have arrived. */
  async place(at: Partial<X>, { unsure }: { unsure?: boolean } = {}): Promise<SessionState<X>> {
    const state = await this.post<SessionState<X>>("position", { at, unsure, rig: this.rig });
    if (!unsure) this.untold.begun = undefined;
    return state;
  }

  change(change: Change): Promise<SessionState<X>> {
    return this.post("changes", change);
  }

  pause(): Promise<SessionState<X>> {
    return this.post("pause");
  }

  /** `at` says where the rig now stands, if something has moved it. */
  async resume(at?: SomeOf<X>): Promise<SessionState<X>> {
    const state = await this.post<SessionState<X>>("resume", { at, rig: this.rig });
    if (at) this.untold.begun = undefined;
    return state;
  }

  stop(): Promise<SessionState<X>> {
    return this.post("stop");
  }

  /** This handle, but deaf to the client's `signal`, for tidying up after an abort. */
  despiteAbort(): Session<X> {
    return new Session(this.transport.despiteAbort(), this.id, this.rig, this.untold);
  }

  private async deliver(): Promise<void> {
    // One by one, so that a reading which is refused does not take the others with it.
    for (const reading of this.untold.readings) await this.tellMany([reading]);
  }

  private get path(): string {
    return `/v1/sessions/${segment(this.id, "id")}`;
  }

  private pathTo(route: string, fields: Record<string, string | undefined>): string {
    return `${this.path}/${route}${queryOf(fields)}`;
  }

  private async get<Reply>(route: string): Promise<Reply> {
    return this.transport.json("GET", `${this.path}/${route}`);
  }

  private async post<Reply>(route: string, body: object = {}): Promise<Reply> {
    return this.transport.json("POST", `${this.path}/${route}`, { body });
  }
}

function readingOf<X>(seen: Value | Reading<X>): Reading<X> {
  if (seen === undefined) {
    throw new TypeError("The reading is undefined. Return a number, or NaN if it failed.");
  }
  const isReading = typeof seen === "object" && seen !== null && !Array.isArray(seen);
  return isReading ? seen : { value: seen as Value };
}
