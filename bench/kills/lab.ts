import { Client, TuneloopError } from "../../src/client/index.js";
import type { MixedSettings, Point, Reading, Session } from "../../src/client/index.js";
import type { Random } from "../../src/maths/random.js";
import { bowl } from "../../test/support/bowl.js";
import { Ledger, type Entry } from "./ledger.js";
import type { LabSpec } from "./specs.js";

/** Requests are counted by their kind. */
export interface Tally {
  acknowledged: Record<string, number>;
  cutShort: Record<string, number>;
  readings: number;
}

type Handle = Session<MixedSettings>;

interface Write {
  kind: string;
  /** What the log holds once this is stored. */
  entries: Entry[];
  send(session: Handle): Promise<unknown>;
}

/** More than the store writes in one transaction. */
const LONG_IMPORT_ROWS = 2100;

/** Runs one session after another, in all the ways that store a reading. */
export class Lab {
  private readonly ledgers: Ledger[] = [];
  /** The write that got no reply, which a real client would send again. */
  private unanswered?: Write;
  private onReply = (): void => {};
  private importedRows = 0;

  constructor(
    private readonly spec: LabSpec,
    private readonly random: Random,
    private readonly tally: Tally,
  ) {}

  afterReplies(count: number): Promise<void> {
    return new Promise((resolve) => (this.onReply = () => void (--count === 0 && resolve())));
  }

  /** Works until the server goes. */
  async work(url: string): Promise<void> {
    try {
      for (const client = new Client({ url, retrySeconds: 0 }); ;) await this.step(client);
    } catch (error) {
      if (!(error instanceof TuneloopError) || error.status !== undefined) throw error;
      if (this.unanswered) count(this.tally.cutShort, this.unanswered.kind);
    }
  }

  /** What the server has lost, altered or doubled: in the last session, or in all. */
  async audit(url: string, all: boolean): Promise<string[]> {
    const faults = [];
    for (const ledger of this.ledgers.slice(all ? 0 : -1)) {
      const inDoubt = ledger === this.ledgers.at(-1) ? this.unanswered?.entries : undefined;
      faults.push(...(await ledger.audit(new Client({ url }), inDoubt)));
    }
    return faults;
  }

  private async step(client: Client): Promise<void> {
    const ledger = this.ledgers.at(-1);
    if (!ledger) return this.begin(client);
    const session = client.session<MixedSettings>(ledger.session);
    if (!this.unanswered) {
      const hasContext = this.spec.parameters.some(({ context }) => context);
      const turn = await session.ask(hasContext ? { context: { room: ledger.size % 10 } } : {});
      if (turn.status === "done") return this.begin(client);
      if (turn.status !== "running") throw new Error(`${session.id}: ${turn.reason}`);
      this.unanswered = this.choose(turn.points, ledger);
    }
    const { kind, entries, send } = this.unanswered;
    await send(session);
    this.unanswered = undefined;
    this.tally.readings += ledger.enter(entries);
    count(this.tally.acknowledged, kind);
    this.onReply();
  }

  private async begin(client: Client): Promise<void> {
    const { id } = await client.create({ ...this.spec, seed: this.ledgers.length });
    this.ledgers.push(new Ledger(id));
  }

  private choose(points: Point<MixedSettings>[], ledger: Ledger): Write {
    const draw = this.random.uniform();
    const told = ledger.told();
    if (draw < 0.12 && told.length > 0) return this.amendment(this.random.pick(told));
    if (draw < 0.16 && told.length > 0) return retraction(this.random.pick(told));
    if (draw < 0.24)
      return this.importAt(points[0], draw > 0.23 && this.spec.method?.name === "spsa");
    const some = points.slice(0, Math.ceil(points.length * this.random.uniform()));
    const entries = some.map(({ id, vector }) => this.entry(id, vector));
    if (draw < 0.45) return this.worksheet(entries);
    const readings = entries.map((entry) => ({ point: Number(entry.key), ...readingOf(entry) }));
    return { kind: "tell", entries, send: (session) => session.tellMany(readings) };
  }

  private entry(key: Entry["key"], vector: readonly number[]): Entry {
    const value = bowl(vector.slice(0, 3)) + this.random.normal();
    return { key, value, waste: vector[0], stderr: 1, isRetracted: false };
  }

  private worksheet(entries: Entry[]): Write {
    const titles = `point,${this.spec.objectives?.[0].name ?? "value"},waste,stderr`;
    const rows = entries.map(({ key, value, waste, stderr }) => [key, value, waste, stderr].join());
    const sheet = [titles, ...rows].join("\n");
    return { kind: "worksheet", entries, send: (session) => session.tellWorksheet(sheet) };
  }

  private amendment(old: Entry): Write {
    const entry = { ...old, value: old.value + this.random.normal(), stderr: 2 };
    const send: Write["send"] = (session) => session.amend(Number(old.key), readingOf(entry));
    return { kind: "amendment", entries: [entry], send };
  }

  private importAt({ vector }: Point<MixedSettings>, isLong: boolean): Write {
    const entries = Array.from({ length: isLong ? LONG_IMPORT_ROWS : 2 }, () =>
      this.entry(`row ${++this.importedRows}`, vector),
    );
    const rows = entries.map((entry) => ({ vector, note: String(entry.key), ...readingOf(entry) }));
    const send: Write["send"] = (session) => session.importReadings(rows, { key: rows[0].note });
    return { kind: isLong ? "long import" : "import", entries, send };
  }
}

function retraction(old: Entry): Write {
  const entries = [{ ...old, isRetracted: true }];
  return { kind: "retraction", entries, send: (session) => session.retract(Number(old.key)) };
}

function readingOf({ value, waste, stderr }: Entry): Pick<Reading, "value" | "outputs" | "stderr"> {
  return { value, outputs: { waste }, stderr };
}

function count(counts: Record<string, number>, kind: string): void {
  counts[kind] = (counts[kind] ?? 0) + 1;
}
