import type { Session } from "../../schemas/replies.js";
import { Shared } from "../shared.js";
import { Refresher } from "./refresher.js";
import { ApiError, pathOf, post, read } from "./request.js";
import { Stream } from "./stream.js";

/** One session, kept up to date until `close`. */
export class LiveSession {
  readonly state = new Shared<Session | "loading" | "missing">("loading");
  /** An unchanged session costs one 304, so it is polled even beside a stream, which may be dead. */
  private readonly refresher = new Refresher(() => this.reload(), { polls: true });
  private readonly stream: Stream;
  private etag?: string;
  private readonly loads = { begun: 0, shown: 0 };

  constructor(readonly id: string) {
    this.stream = new Stream(id, () => this.refresher.nudge());
    this.refresher.nudge();
  }

  /** Posts to one of the session's routes, and waits until the page shows the outcome. */
  async act(route: (string | number)[], body?: object): Promise<void> {
    await post(pathOf(this.id, ...route), body);
    await this.catchUp();
  }

  /** For after a write. That is done, so a failure to read it back is left to the next poll. */
  async catchUp(): Promise<void> {
    await this.reload().catch(() => this.refresher.nudge());
  }

  close(): void {
    this.refresher.stop();
    this.stream.close();
  }

  private async reload(): Promise<void> {
    const turn = ++this.loads.begun;
    try {
      const reply = await read(pathOf(this.id), this.etag ? { "if-none-match": this.etag } : {});
      this.stream.keepOpen();
      if (reply.status === 304) return;
      const session: Session = await reply.json();
      if (turn < this.loads.shown) return;
      this.loads.shown = turn;
      this.etag = reply.headers.get("etag") ?? undefined;
      this.state.set(session);
    } catch (error) {
      if (!(error instanceof ApiError && error.problem.status === 404)) throw error;
      this.close();
      this.state.set("missing");
    }
  }
}
