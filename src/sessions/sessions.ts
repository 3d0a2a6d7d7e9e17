import { createHash } from "node:crypto";
import { EventEmitter } from "node:events";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";
import { DEFAULT_RIG } from "../schemas/basics.js";
import type { Imported, Session, SessionPage, Summary, Turn } from "../schemas/replies.js";
import type { EarlierReading, Resume, Tell } from "../schemas/requests.js";
import type { Change, NewSession } from "../schemas/spec.js";
import type { MeasurementRecord, SessionRecord } from "../store/records.js";
import { Store } from "../store/store.js";
import { quote } from "../words.js";
import { advance } from "./learning/advance.js";
import { change } from "./commands/change.js";
import { pause, releaseRig, resume, retract, stop } from "./commands/control.js";
import { newSession } from "./commands/create.js";
import { Draft, type Services } from "./draft.js";
import { Engine, orRefuse, type EngineOptions } from "./engine/engine.js";
import { History } from "./queries/history.js";
import { importReadings } from "./commands/import.js";
import { insightsOf } from "./insights/insights.js";
import { Queues } from "./queues.js";
import { Recent } from "./recent.js";
import { tell } from "./commands/tell.js";
import { sessionView, summaryView, turnView } from "./queries/views.js";

interface Events {
  created: [id: string];
  changed: [id: string, stored: readonly MeasurementRecord[]];
  deleted: [id: string];
  fault: [id: string, error: unknown];
}

const CACHED_SESSIONS = 256;

/** Every session of one database. Writes queue by session: compute first, then commit once. */
export class Sessions extends EventEmitter<Events> {
  readonly store: Store;
  private readonly services: Services;
  private readonly cache = new Recent<SessionRecord>(CACHED_SESSIONS);
  private readonly views = new WeakMap<SessionRecord, Session>();
  private readonly queues = new Queues();

  constructor(database: string, workers?: EngineOptions) {
    super();
    this.store = new Store(database);
    const onFault = (id: string, error: unknown): boolean => this.emit("fault", id, error);
    this.services = { store: this.store, engine: new Engine(workers), onFault };
  }

  async create(request: NewSession, idempotencyKey?: string): Promise<Session> {
    if (idempotencyKey === undefined) return this.insert(request);
    const hash = createHash("sha256").update(JSON.stringify(request)).digest("hex");
    return this.queues.run(`key ${idempotencyKey}`, async () => {
      const earlier = this.store.createdWith(idempotencyKey);
      if (!earlier) return this.insert(request, { key: idempotencyKey, hash });
      if (earlier.hash === hash) return this.read(earlier.id);
      const cure = "Use a new key for a new session.";
      throw new Refusal(
        422,
        `Idempotency-Key: it made session ${earlier.id} from another body. ${cure}`,
      );
    });
  }

  list({ after, search, limit }: { after?: number; search: string; limit: number }): SessionPage {
    const sessions: SessionPage["sessions"] = [];
    let [cells, last] = [0, 0];
    for (const session of this.store.list(after ?? Number.MAX_SAFE_INTEGER, search, limit + 1)) {
      if (sessions.length === limit || cells > LIMITS.cells) return { sessions, next: last };
      const trend = new History(this.store, session).trend();
      sessions.push({ ...summaryView(session), trend });
      cells += session.spec.parameters.length * (1 + trend.length);
      last = session.key;
    }
    return { sessions, next: null };
  }

  read(id: string): Session {
    const session = this.load(id);
    let view = this.views.get(session);
    if (!view)
      this.views.set(session, (view = sessionView(session, insightsOf(this.store, session))));
    return view;
  }

  summary(id: string): Summary {
    return summaryView(this.load(id));
  }

  history(id: string): History {
    return new History(this.store, this.load(id));
  }

  async ask(id: string, rig = DEFAULT_RIG): Promise<Turn> {
    const { session } = await this.write(id, (draft) => advance(draft, { rig }));
    return turnView(session, rig);
  }

  async tell(id: string, request: Tell): Promise<Turn> {
    const { session, result: rig } = await this.write(id, (draft) => tell(draft, request));
    return turnView(session, rig);
  }

  async import(id: string, rows: readonly EarlierReading[]): Promise<Imported> {
    return (await this.write(id, (draft) => importReadings(draft, rows))).result;
  }

  change(id: string, request: Change): Promise<Session> {
    return this.control(id, (draft) => change(draft, request));
  }

  retract(id: string, point: number): Promise<Session> {
    return this.control(id, (draft) => retract(draft, point));
  }

  releaseRig(id: string, rig: string): Promise<Session> {
    return this.control(id, (draft) => releaseRig(draft, rig));
  }

  pause(id: string): Promise<Session> {
    return this.control(id, pause);
  }

  resume(id: string, request: Resume): Promise<Session> {
    return this.control(id, (draft) => resume(draft, request));
  }

  stop(id: string): Promise<Session> {
    return this.control(id, stop);
  }

  delete(id: string): Promise<void> {
    return this.queues.run(id, async () => {
      const { key } = this.load(id);
      this.cache.delete(id);
      this.store.delete(key);
      this.emit("deleted", id);
    });
  }

  /** The store closes first, so that a job cut short is not recorded as a method's failure. */
  async close(): Promise<void> {
    this.store.connection.close();
    await this.services.engine.close();
  }

  private async insert(request: NewSession, key?: { key: string; hash: string }): Promise<Session> {
    const session = this.store.create(
      await orRefuse(newSession(request, this.services.engine)),
      key,
    );
    this.cache.set(session.id, session);
    this.emit("created", session.id);
    return this.read(session.id);
  }

  private load(id: string): SessionRecord {
    const session = this.cache.get(id) ?? this.store.find(id);
    if (session) return this.cache.set(id, session);
    const cure = "GET /v1/sessions lists them, and so does `tuneloop list`.";
    throw new Refusal(404, `id: there is no session ${quote(id)}. ${cure}`);
  }

  private async control(id: string, edit: (draft: Draft) => Promise<void>): Promise<Session> {
    await this.write(id, edit);
    return this.read(id);
  }

  private write<Result>(
    id: string,
    edit: (draft: Draft) => Promise<Result>,
  ): Promise<{ session: SessionRecord; result: Result }> {
    return this.queues.run(id, async () => {
      const draft = new Draft(this.load(id), this.services);
      const result = await edit(draft);
      if (!draft.isChanged) return { session: draft.before, result };
      const { before, spec, progress, state, entries } = draft;
      progress.version++;
      const session = { ...before, spec, progress, state };
      // Should the commit fail, the next request reads what is really on disk.
      this.cache.delete(id);
      this.store.commit(before, session, entries);
      this.cache.set(id, session);
      this.emit("changed", id, entries.measurements);
      return { session, result };
    });
  }
}
