import type { MixedSettings, Move, Point, Result } from "../../client/index.js";
import { listOf } from "../../words.js";
import { catchInterruption } from "../interruption.js";
import { say } from "../print.js";
import type { AnyReading, AnySession, AnyState } from "../source.js";
import type { Bookmark } from "./bookmark.js";
import { Commentary } from "./commentary.js";
import type { Supervision } from "./program.js";
import { namesWithoutVariable } from "./protocol.js";
import { requireInReach } from "./reach.js";
import { Rig } from "./rig.js";

export interface Programs {
  measure: readonly string[];
  move?: string;
  context?: string;
}

/** A session and a rig. Each reading is in the bookmark until it is acknowledged. */
export class Tuning {
  constructor(
    private readonly session: AnySession,
    private readonly state: AnyState,
    private readonly programs: Programs,
    private readonly supervision: Supervision,
    private readonly bookmark: Bookmark,
  ) {}

  async run(): Promise<Result<MixedSettings>> {
    const { session, state, bookmark, programs } = this;
    say(state.status === "done" ? "It is done already." : `Live page: ${session.page}`);
    const nameless = namesWithoutVariable(state.parameters.map(({ name }) => name));
    if (nameless.length > 0) {
      say(
        `${listOf(nameless)} would share a variable, so get none. Read them from standard input.`,
      );
    }
    const rig = new Rig(session.id, this.supervision, state.objectives?.[0].unit);
    const commentary = new Commentary(state, this.supervision.sharesTerminal);
    return session.run((_x, point) => this.measure(rig, point), {
      move: programs.move === undefined ? undefined : this.moverOf(rig),
      context: programs.context === undefined ? undefined : () => rig.observe(programs.context!),
      onProgress(turn) {
        commentary.add(bookmark.place!.inHand!, turn);
        bookmark.acknowledge();
      },
    });
  }

  /** What ended the run matters more than a fault on the way back, which is only reported. */
  async retreat(): Promise<void> {
    say("Taking the rig back to the start. Ctrl-C stops that.");
    const rig = new Rig(this.session.id, {
      ...this.supervision,
      interruption: catchInterruption(),
    });
    try {
      await this.session.despiteAbort().moveTo("start", this.moverOf(rig));
    } catch (error) {
      say(`The rig is not back at the start. ${(error as Error).message}`);
    }
  }

  private async measure(rig: Rig, point: Point<MixedSettings>): Promise<AnyReading> {
    this.supervision.interruption.throwIfAborted();
    requireInReach(this.state, point, this.bookmark);
    this.bookmark.begin(point.x);
    const reading = await rig.measure(this.programs.measure, point);
    try {
      this.bookmark.hold({ point: point.id, reading });
    } catch (error) {
      say(`The reading has no copy on this disk (${(error as Error).message}). Sending it anyway.`);
    }
    return reading;
  }

  private moverOf(rig: Rig): Move<MixedSettings> {
    return async (x, stop) => {
      requireInReach(this.state, stop, this.bookmark);
      this.bookmark.begin(x);
      await rig.move(this.programs.move!, stop);
      this.bookmark.settle(x);
      say(`Moved the rig to ${JSON.stringify(x)}.`);
    };
  }
}
