import { closeSync, openSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { Measure, Point, Reading, Session, Turn } from "../../client/index.js";
import { listOf } from "../../words.js";
import { expectedValue, say, usage } from "../print.js";
import type { Bookmark } from "./bookmark.js";
import { runProgram, type Call } from "./program.js";
import { namesWithoutVariable, readingOf, variablesFor } from "./protocol.js";
import { requireInReach } from "./reach.js";

type Rig = Omit<Call, "input" | "variables">;

/** A service manager signals us and the program together, and the program's end may be seen first. */
const SIGNAL_LAG_MILLISECONDS = 25;

/** Measures until the session is done. Each reading is in the bookmark until it is acknowledged. */
export async function tune(session: Session, rig: Rig, bookmark: Bookmark): Promise<void> {
  const state = await session.read();
  const { status, budget, parameters } = state;
  if (status === "done") return say("It is done already.");
  say(`Live page: ${session.page}`);
  const nameless = namesWithoutVariable(parameters.map(({ name }) => name));
  if (nameless.length > 0) {
    say(`${listOf(nameless)} would share a variable, so get none. Read them from standard input.`);
  }
  const measure: Measure = async (_x, point) => {
    requireInReach(state, point, bookmark);
    bookmark.begin(point.x);
    const reading = await measurePoint(rig, session.id, point);
    try {
      bookmark.hold({ point: point.id, reading });
    } catch (error) {
      say(`The reading has no copy on this disk (${(error as Error).message}). Sending it anyway.`);
    }
    return reading;
  };
  let mayLackTerminal = !rig.sharesTerminal && hasTerminal();
  const onProgress = ({ used, estimate }: Turn): void => {
    const { point, reading } = bookmark.place!.inHand!;
    const seen = reading.failed ? `failed. ${reading.note ?? ""}` : `read ${reading.value}.`;
    say(`[${usage({ used, budget })}] Point ${point} ${seen} Estimate: ${expectedValue(estimate)}`);
    if (reading.failed && mayLackTerminal) {
      say("The program cannot prompt on the terminal (/dev/tty). If it has to, add --terminal.");
      mayLackTerminal = false;
    }
    bookmark.acknowledge();
  };
  await session.run(measure, { onProgress });
}

/** One reading from the program. An interrupted measurement throws, as it is no failed reading. */
async function measurePoint(rig: Rig, session: string, point: Point): Promise<Reading> {
  rig.interruption.throwIfAborted();
  const input = `${JSON.stringify(point)}\n`;
  const variables = variablesFor(session, point);
  const reading = readingOf(await runProgram({ ...rig, input, variables }));
  if (reading.failed) {
    await sleep(SIGNAL_LAG_MILLISECONDS);
    rig.interruption.throwIfAborted();
  }
  return reading;
}

function hasTerminal(): boolean {
  try {
    closeSync(openSync("/dev/tty", "r"));
    return true;
  } catch {
    return false;
  }
}
