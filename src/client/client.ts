import { checkRig } from "./address.js";
import type { SettingsOf } from "./parameters.js";
import { Session } from "./session.js";
import { Transport, type ClientOptions } from "./transport.js";
import type { MixedSettings, Parameter, SessionState, Settings, Spec, Summary } from "./types.js";

export interface RigOptions {
  /** Which of several rigs this is. Each gets points of its own. */
  rig?: string;
}

type Page = { sessions: Summary[]; next: number | null };

/** One Tuneloop server. */
export class Client {
  private readonly transport: Transport;

  constructor(options: ClientOptions = {}) {
    this.transport = new Transport(options);
  }

  create<const Knobs extends readonly Parameter<MixedSettings>[] = Parameter[]>(
    spec: Omit<Spec, "parameters"> & { parameters: Knobs },
    options?: RigOptions,
  ): NoInfer<Promise<Session<SettingsOf<Knobs>>>>;
  create(spec: Spec, options?: RigOptions): Promise<Session>;
  async create<X>(spec: object, options: RigOptions = {}): Promise<Session<X>> {
    checkRig(options.rig);
    // With the key, a request that is sent again cannot make a second session.
    const request = { body: spec, headers: { "idempotency-key": crypto.randomUUID() } };
    const { id } = await this.transport.json<SessionState>("POST", "/v1/sessions", request);
    return this.session(id, options);
  }

  /** Attaches to a session that exists already. If it has choices, give the type of its settings. */
  session<X = Settings>(id: string, options?: RigOptions): Session<X>;
  session(id: string, options?: RigOptions): Session;
  session<X>(id: string, { rig }: RigOptions = {}): Session<X> {
    return new Session(this.transport, id, rig);
  }

  /** Every session, newest first. */
  async *sessions(): AsyncGenerator<Summary> {
    for (let query = ""; ;) {
      const page = await this.transport.json<Page>("GET", `/v1/sessions${query}`);
      yield* page.sessions;
      if (page.next === null) return;
      query = `?after=${page.next}`;
    }
  }
}
