import type { Summary } from "../schemas/replies.js";
import type { SessionRecord } from "../store/records.js";
import { count } from "../words.js";

type Session = Pick<SessionRecord, "spec" | "progress">;

/** The status is never stored: it follows from the rest, so a larger budget reopens a session. */
export function statusOf({ spec, progress }: Session): Pick<Summary, "status" | "reason"> {
  const { hold, report, used } = progress;
  if (hold?.kind === "stopped") return { status: "done", reason: hold.reason };
  if (report.halt) return { status: "done", reason: report.halt };
  if (used >= (spec.budget ?? Infinity)) {
    const failure = progress.isStale ? ` ${hold?.reason}` : "";
    return {
      status: "done",
      reason: `The budget of ${count(used, "reading")} is used up.${failure}`,
    };
  }
  return hold ? { status: "paused", reason: hold.reason } : { status: "running", reason: null };
}

export function pointsHeld({ rigs }: Session["progress"]): number {
  return rigs.reduce((total, rig) => total + (rig.round?.waiting.length ?? 0), 0);
}

/** Readings of the budget that are neither told nor held by a rig. */
export function readingsLeft({ spec, progress }: Session): number {
  return (spec.budget ?? Infinity) - progress.used - pointsHeld(progress);
}

/** Methods minimise; this turns a value into a loss, and back. */
export const signOf = ({ goal }: Session["spec"]): number => (goal === "maximize" ? -1 : 1);
