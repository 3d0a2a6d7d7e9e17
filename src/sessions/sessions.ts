import { createHash } from "node:crypto";
import { EventEmitter } from "node:events";
import { LIMITS } from "../limits.js";
import { Refusal } from "../refusal.js";
import { DEFAULT_RIG } from "../schemas/basics.js";
import type {
  Analysis,
  Front,
  Imported,
  Predictions,
  Route,
  Session,
  SessionPage,
  Summary,
  Turn,
} from "../schemas/replies.js";
import type {
  Amendment,
  Ask,
  EarlierReading,
  Position,
  Predict,
  Resume,
  Tell,
} from "../schemas/requests.js";
import type { Change, NewSession } from "../schemas/spec.js";
import type { Idempotency, MeasurementRecord, SessionRecord } from "../store/records.js";
import { Store } from "../store/store.js";
import { quote } from "../words.js";
import { ask } from "./commands/ask.js";
import { change } from "./commands/change.js";
import { locate, pause, releaseRig, resume, stop } from "./commands/control.js";
import { amend, amendAll, retract } from "./commands/correct.js";
import { newSession } from "./commands/create.js";
import { importOnce, importReadings } from "./commands/import.js";
import { tell } from "./commands/tell.js";
import { Draft } from "./draft.js";
import { Engine, orRefuse, type EngineOptions } from "./engine/engine.js";
import type { Work } from "./engine/work.js";
import { insightsOf } from "./insights/insights.js";
import { analysisOf, frontOf, predictionsOf } from "./queries/answers.js";
import { bestOf } from "./queries/best.js";
import { History } from "./queries/history.js";
import { routeOf, type RouteQuery } from "./queries/route.js";
import { sessionView, summaryView, turnView } from "./queries/views.js";
import { Queues } from "./queues.js";
import { Recent } from "./recent.js";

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
  private readonly engine: Engine;
  private readonly cache = new Recent<SessionRecord>(CACHED_SESSIONS);
  private readonly views = new WeakMap<SessionRecord, Session>();
  private readonly analyses = new WeakMap<SessionRecord, Analysis>();
  private readonly fronts = new WeakMap<SessionRecord, Front>();
  private readonly queues = new Queues();

  constructor(database: string, workers?: EngineOptions) {
    super();
    this.store = new Store(database);
    this.engine = new Engine(workers);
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
    if (!view) {
      view = sessionView(
        session,
        insightsOf(this.store.measurements(session.key), session),
        bestOf(this.store, session),
      );
      this.views.set(session, view);
    }
    return view;
  }

  summary(id: string): Summary {
    return summaryView(this.load(id));
  }

  history(id: string): History {
    return new History(this.store, this.load(id));
  }

  predict(id: string, request: Predict): Promise<Predictions> {
    return this.answer(id, (draft) => predictionsOf(draft, request));
  }

  analysis(id: string): Promise<Analysis> {
    return this.answer(id, analysisOf, this.analyses);
  }

  front(id: string): Promise<Front> {
    return this.answer(id, frontOf, this.fronts);
  }

  /** It waits for the writes before it, since those may move the rig. */
  route(id: string, query: RouteQuery): Promise<Route> {
    return this.queues.run(id, async () => {
      const draft = this.draft(id);
      const best = query.to === "best" ? bestOf(this.store, draft.before) : undefined;
      return this.engine.perform(orRefuse(routeOf(draft, query, best?.x), 409));
    });
  }

  async ask(id: string, request: Ask = {}): Promise<Turn> {
    const { session } = await this.write(id, (draft) => ask(draft, request));
    return turnView(session, request.rig ?? DEFAULT_RIG);
  }

  async tell(id: string, request: Tell): Promise<Turn> {
    const { session, result: rig } = await this.write(id, (draft) => tell(draft, request));
    return turnView(session, rig);
  }

  /** Corrects earlier readings and records new ones, if there are any, in one commit. */
  async amendAndTell(
    id: string,
    amendments: ReadonlyMap<number, Amendment>,
    request: Required<Pick<Tell, "measurements">> & Pick<Tell, "rig">,
  ): Promise<Turn> {
    const { session, result: rig } = await this.write(id, function* (draft) {
      yield* amendAll(draft, amendments);
      return yield* tell(draft, request);
    });
    return turnView(session, rig);
  }

  async import(
    id: string,
    rows: readonly EarlierReading[],
    idempotencyKey?: string,
  ): Promise<Imported> {
    const { result } = await this.write(id, (draft) => {
      if (idempotencyKey === undefined) return importReadings(draft, rows);
      const earlier = this.store.receipt(draft.before.key, idempotencyKey);
      return importOnce(draft, rows, idempotencyKey, earlier);
    });
    return result;
  }

  change(id: string, request: Change): Promise<Session> {
    return this.control(id, (draft) => change(draft, request));
  }

  retract(id: string, point: number): Promise<Session> {
    return this.control(id, (draft) => retract(draft, point));
  }

  amend(id: string, point: number, request: Amendment): Promise<Session> {
    return this.control(id, (draft) => amend(draft, point, request));
  }

  locate(id: string, request: Position): Promise<Session> {
    return this.control(id, (draft) => locate(draft, request));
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
    await this.engine.close();
  }

  private async insert(request: NewSession, idempotency?: Idempotency): Promise<Session> {
    const created = await this.engine.perform(orRefuse(newSession(request)));
    const session = this.store.create(created, idempotency);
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

  private draft(id: string): Draft {
    const session = this.load(id);
    const onFault = (error: unknown): boolean => this.emit("fault", id, error);
    return new Draft(session, this.store.log(session.key), onFault);
  }

  /** Questions queue apart from writes, so those who poll one session share an answer. */
  private answer<Answer>(
    id: string,
    question: (draft: Draft) => Work<Answer>,
    known?: WeakMap<SessionRecord, Answer>,
  ): Promise<Answer> {
    return this.queues.run(`question ${id}`, async () => {
      const draft = this.draft(id);
      const answer =
        known?.get(draft.before) ?? (await this.engine.perform(orRefuse(question(draft), 409)));
      known?.set(draft.before, answer);
      return answer;
    });
  }

  private async control(id: string, command: (draft: Draft) => Work): Promise<Session> {
    await this.write(id, command);
    return this.read(id);
  }

  private write<Result>(
    id: string,
    command: (draft: Draft) => Work<Result>,
  ): Promise<{ session: SessionRecord; result: Result }> {
    return this.queues.run(id, async () => {
      const draft = this.draft(id);
      const result = await this.engine.perform(command(draft));
      const { before, after: session, entries } = draft;
      if (session === before) return { session, result };
      try {
        await this.store.commit(before, session, entries);
      } catch (error) {
        // The next request reads what is really on disk.
        this.cache.delete(id);
        throw error;
      }
      this.cache.set(id, session);
      this.emit("changed", id, entries.measurements);
      return { session, result };
    });
  }
}
