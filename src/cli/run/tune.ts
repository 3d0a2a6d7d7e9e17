import { setTimeout as sleep } from "node:timers/promises";
import type { Measure, Point, Reading, Session, Turn } from "../../client/index.js";
import type { Parameter } from "../../space/axis.js";
import { Rules } from "../../space/rules.js";
import { listOf } from "../../words.js";
import { expectedValue, say, usage } from "../print.js";
import type { Bookmark } from "./bookmark.js";
import { runProgram, type Call } from "./program.js";
import { namesWithoutVariable, readingOf, variablesFor } from "./protocol.js";

type Rig = Pick<Call, "command" | "timeoutSeconds" | "interruption">;

/** A service manager signals us and the program together, and the program's end may be seen first. */
const SIGNAL_LAG_MILLISECONDS = 25;

/** Measures until the session is done. Each reading is in the bookmark until it is acknowledged. */
export async function tune(session: Session, rig: Rig, bookmark: Bookmark): Promise<void> {
  const { status, budget, parameters } = await session.read();
  if (status === "done") return say("It is done already.");
  say(`Live page: ${session.page}`);
  const nameless = namesWithoutVariable(parameters.map(({ name }) => name));
  if (nameless.length > 0) {
    say(`${listOf(nameless)} would share a variable, so get none. Read them from standard input.`);
  }
  const measure: Measure = async (_x, point) => {
    requireInReach(parameters, point, bookmark);
    bookmark.begin(point.vector);
    const reading = await measurePoint(rig, session.id, point);
    try {
      bookmark.hold({ point: point.id, reading });
    } catch (error) {
      say(`The reading has no copy on this disk (${(error as Error).message}). Sending it anyway.`);
    }
    return reading;
  };
  const onProgress = ({ used, estimate }: Turn): void => {
    const { point, reading } = bookmark.place!.inHand!;
    const seen = reading.failed ? `failed. ${reading.note ?? ""}` : `read ${reading.value}.`;
    say(`[${usage({ used, budget })}] Point ${point} ${seen} Estimate: ${expectedValue(estimate)}`);
    bookmark.hold(undefined);
  };
  await session.run(measure, { onProgress });
}

/** The server never hears of an interrupted measurement, so cannot always allow for where it left the rig. */
function requireInReach(parameters: Parameter[], { x, vector }: Point, bookmark: Bookmark): void {
  const { begun } = bookmark.place!;
  if (!begun || new Rules({ parameters }).canMove(begun, vector)) return;
  bookmark.begin(undefined);
  throw new Error(
    "An interrupted measurement may have left the rig more than maxMove from the next point. " +
      `Move it to ${JSON.stringify(x)} yourself, then run the same command.`,
  );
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
