import { credentials, pathOf } from "./request.js";

/** Keeps a stream that breaks at once, as behind some proxies, from being opened without end. */
const REOPEN_MILLISECONDS = 1000;

/**
 * A session's server-sent events, read with fetch because EventSource cannot send a token.
 *
 * A browser opens only six connections to a host, and six streams would freeze every tab. So one
 * tab streams, the last to be opened or focused, and the others make do with polling.
 */
export class Stream {
  private readonly tabs = new BroadcastChannel("tuneloop.stream");
  private isOurTurn = false;
  private current?: AbortController;

  constructor(
    private readonly id: string,
    private readonly onNews: () => void,
  ) {
    this.tabs.onmessage = this.giveWay;
    addEventListener("focus", this.takeTurn);
    this.takeTurn();
  }

  /** Opens the stream, unless it is open or another tab has the turn. */
  keepOpen(): void {
    if (!this.isOurTurn || this.current) return;
    this.current = new AbortController();
    this.listen(this.current.signal)
      // A broken stream is news too: the poll that follows finds out whether the server is gone.
      .catch(this.onNews)
      .finally(() => setTimeout(() => (this.current = undefined), REOPEN_MILLISECONDS));
  }

  close(): void {
    removeEventListener("focus", this.takeTurn);
    this.tabs.close();
    this.giveWay();
  }

  private async listen(signal: AbortSignal): Promise<void> {
    const reply = await fetch(pathOf(this.id, "events"), { headers: credentials(), signal });
    if (!reply.ok) return;
    const reader = reply.body!.getReader();
    // An event holds only a summary, so whatever arrives is taken as a cue to read the session.
    while (!(await reader.read()).done) this.onNews();
    this.onNews();
  }

  private readonly takeTurn = (): void => {
    this.isOurTurn = true;
    this.tabs.postMessage("taken");
  };

  private readonly giveWay = (): void => {
    this.isOurTurn = false;
    this.current?.abort();
  };
}
