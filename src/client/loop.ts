import { SessionPaused, TuneloopError } from "./errors.js";
import type { Session } from "./session.js";
import { sleep } from "./sleep.js";
import type { Transport } from "./transport.js";
import type { Measure, MixedSettings, Move, Result, Settings, Turn } from "./types.js";

export interface RunOptions<X = Settings> {
  /** Called each time that the server has acknowledged a reading. */
  onProgress?: (turn: Turn<X>) => void;
  /** The values of the context knobs, or a function that observes them before each point. */
  context?: MixedSettings | (() => MixedSettings | Promise<MixedSettings>);
  /** Given this, a run that ends leaves the rig at the estimate. */
  move?: Move<X>;
  /** Takes the rig back to the start, with `move`, after `SessionPaused`, Ctrl-C or an abort. */
  retreat?: boolean;
}

const POLL_SECONDS = 0.5;

export function checkRunOptions({ move, retreat }: { move?: unknown; retreat?: boolean }): void {
  if (retreat && !move) throw new TypeError("retreat needs move, a function that sets the rig.");
}

/** One call of `Session.run`. */
export class Loop<X> {
  private readonly ctrlC = new AbortController();
  private context?: MixedSettings;

  constructor(
    private readonly session: Session<X>,
    private readonly transport: Transport,
    private readonly options: RunOptions<X>,
  ) {}

  async run(measure: Measure<X>): Promise<Result<X>> {
    checkRunOptions(this.options);
    const { retreat, move } = this.options;
    const interrupt = (): void => this.ctrlC.abort(new TuneloopError("Interrupted by Ctrl-C."));
    // Only once, so that a second Ctrl-C ends the program as usual.
    if (retreat) globalThis.process?.once("SIGINT", interrupt);
    try {
      const { estimate, verdict, used, reason } = await this.measureUntilDone(measure);
      const moved = move && { moved: await this.moveToEstimate(move) };
      const found = { session: this.session.id, used, reason, verdict };
      return { ...estimate, ...found, ...moved, ...(await this.findings()) };
    } catch (error) {
      const wasAborted = this.ctrlC.signal.aborted || this.transport.signal?.aborted;
      if (retreat && (wasAborted || error instanceof SessionPaused)) await this.retreat(move!);
      throw error;
    } finally {
      if (retreat) globalThis.process?.off("SIGINT", interrupt);
    }
  }

  private async measureUntilDone(measure: Measure<X>): Promise<Turn<X>> {
    let turn = await this.ask();
    while (turn.status !== "done") {
      await this.heedCtrlC();
      if (turn.status !== "running") {
        await this.waitOut(turn);
        turn = await this.ask();
        continue;
      }
      turn = await this.session.measure(turn.points[0], measure, this.context);
      this.options.onProgress?.(turn);
      if (this.options.context && turn.status === "running") turn = await this.ask();
      if (turn.pausedBy === "failures" || turn.pausedBy === "limit") {
        throw new SessionPaused(`Session ${this.session.id} is paused. ${turn.reason}`);
      }
    }
    return turn;
  }

  /** Node runs a signal's handler after the replies that came with it, so it is given its turn first. */
  private async heedCtrlC(): Promise<void> {
    if (this.options.retreat) await sleep(0);
    this.ctrlC.signal.throwIfAborted();
  }

  private async ask(): Promise<Turn<X>> {
    const { context } = this.options;
    this.context = typeof context === "function" ? await context() : context;
    return this.session.ask({ context: this.context });
  }

  private async waitOut({ status, reason }: Turn<X>): Promise<void> {
    this.transport.notify(`${reason} Waiting; see ${this.session.page}`);
    for (;;) {
      await sleep(POLL_SECONDS, this.transport.signal);
      this.ctrlC.signal.throwIfAborted();
      const turn = await this.session.ask();
      if (turn.status !== status || turn.reason !== reason) return;
    }
  }

  /** The answer is in hand by now, and a request that fails must not lose it. */
  private async moveToEstimate(move: Move<X>): Promise<boolean> {
    try {
      await this.session.moveTo("estimate", async (x, stop) => {
        await this.heedCtrlC();
        return move(x, stop);
      });
      await this.heedCtrlC();
      return true;
    } catch (error) {
      if (!(error instanceof TuneloopError) || this.ctrlC.signal.aborted) throw error;
      this.transport.notify(`The rig was not left at the estimate. ${error.message}`);
      return false;
    }
  }

  private async findings(): Promise<Pick<Result<X>, "best" | "warnings">> {
    try {
      const { best, warnings } = await this.session.read({ once: true });
      return { best, warnings };
    } catch (error) {
      this.transport.notify(`The warnings could not be read. ${(error as Error).message}`);
      return {};
    }
  }

  /** What ended the run matters more than a fault on the way back, which is only reported. */
  private async retreat(move: Move<X>): Promise<void> {
    this.transport.notify("Taking the rig back to the start.");
    try {
      await this.session.despiteAbort().moveTo("start", move);
    } catch (error) {
      this.transport.notify(`The rig is not back at the start. ${(error as Error).message}`);
    }
  }
}
