import type { Summary } from "../schemas/replies.js";
import type { SessionRecord } from "../store/records.js";
import { count } from "../words.js";

type Session = Pick<SessionRecord, "spec" | "progress">;

/** The status is never stored: it follows from the rest, so a larger budget reopens a session. */
export function statusOf({
  spec,
  progress,
}: Session): Pick<Summary, "status" | "reason" | "pausedBy"> {
  const { hold, report, reached, used } = progress;
  const ending = hold?.kind === "stopped" ? hold.reason : (report.halt ?? reached);
  // A trip on the last reading is still a trip, and a client may have to retreat from it.
  const trip = hold?.cause === "limit" && { pausedBy: hold.cause };
  if (ending) return { status: "done", reason: ending, ...trip };
  if (used >= (spec.budget ?? Infinity)) {
    const trouble = progress.isStale || hold?.cause === "limit" ? ` ${hold?.reason}` : "";
    return {
      status: "done",
      reason: `The budget of ${count(used, "reading")} is used up.${trouble}`,
      ...trip,
    };
  }
  if (hold) return { status: "paused", reason: hold.reason, pausedBy: hold.cause };
  return { status: "running", reason: null };
}

export function pointsHeld({ rigs }: Session["progress"]): number {
  return rigs.reduce((total, rig) => total + rig.waiting.length, 0);
}

/** Readings of the budget that are neither told nor held by a rig. */
export function readingsLeft({ spec, progress }: Session): number {
  return (spec.budget ?? Infinity) - progress.used - pointsHeld(progress);
}

/** Methods minimise; this turns a value into a loss, and back. An objective with a target has no sign. */
export const signOf = ({ goal }: Session["spec"]): number => (goal === "maximize" ? -1 : 1);
