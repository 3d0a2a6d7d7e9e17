import type { SessionPage } from "../schemas/replies.js";
import { checkRig } from "./address.js";
import { Session } from "./session.js";
import { Transport, type ClientOptions } from "./transport.js";
import type { SessionState, Spec, Summary } from "./types.js";

export interface RigOptions {
  /** Which of several rigs this is. Each gets points of its own. */
  rig?: string;
}

/** One Tuneloop server. */
export class Client {
  private readonly transport: Transport;

  constructor(options: ClientOptions = {}) {
    this.transport = new Transport(options);
  }

  async create(spec: Spec, options: RigOptions = {}): Promise<Session> {
    checkRig(options.rig);
    // With the key, a request that is sent again cannot make a second session.
    const request = { body: spec, headers: { "idempotency-key": crypto.randomUUID() } };
    const { id } = await this.transport.json<SessionState>("POST", "/v1/sessions", request);
    return this.session(id, options);
  }

  /** Attaches to a session that exists already. */
  session(id: string, { rig }: RigOptions = {}): Session {
    return new Session(this.transport, id, rig);
  }

  /** Every session, newest first. */
  async *sessions(): AsyncGenerator<Summary> {
    for (let query = ""; ;) {
      const page = await this.transport.json<SessionPage>("GET", `/v1/sessions${query}`);
      yield* page.sessions;
      if (page.next === null) return;
      query = `?after=${page.next}`;
    }
  }
}
