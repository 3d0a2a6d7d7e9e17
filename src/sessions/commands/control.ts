import { badField, Refusal } from "../../refusal.js";
import type { Position, Resume } from "../../schemas/requests.js";
import { quote, suggest } from "../../words.js";
import type { Draft } from "../draft.js";
import type { Work } from "../engine/work.js";
import { advance } from "../learning/advance.js";
import { pauseIfStranded } from "../rigs/moves.js";
import { activeRigs, refuseNearMiss, rigMeant } from "../rigs/names.js";
import { statusOf } from "../status.js";
import { valuesIn } from "./fields.js";

/** Rigs keep their points, and may still tell the readings that they have in hand. */
export function* pause(draft: Draft): Work {
  requireOpen(draft, "paused");
  if (!draft.progress.hold) draft.pause("request", "Paused on request.");
  yield* advance(draft);
}

export function* resume(draft: Draft, { at, rig }: Resume): Work {
  const { progress, rigs } = draft;
  // A method that failed on the last of the budget can still be given another try.
  if (!progress.isStale || progress.hold?.kind === "stopped") requireOpen(draft, "resumed");
  if (rig !== undefined) refuseNearMiss(progress, rig);
  const name = rig ?? rigMeant(progress);
  if (at) place(draft, { at, rig: name });
  progress.hold = undefined;
  rigs.forgiveFailures();
  yield* advance(draft, { rebuild: progress.isStale });
  const lost = activeRigs(progress).find((each) => rigs.get(each).isLost);
  for (const each of [name, lost]) {
    if (each !== undefined && !progress.hold) yield* pauseIfStranded(draft, each);
  }
}

/** Says where a rig stands, in any status, and leaves that as it is. */
export function* locate(draft: Draft, { rig, ...position }: Position): Work {
  if (rig !== undefined) refuseNearMiss(draft.progress, rig);
  place(draft, { ...position, rig: rig ?? rigMeant(draft.progress) });
  yield* advance(draft);
}

function place({ space, rigs }: Draft, { at, rig, unsure }: Position): void {
  if (rig === undefined) {
    throw badField("rig", 'the session has several rigs. Say which one "at" is for.');
  }
  const values = valuesIn(space, at, "at");
  const missing = space.axes.find((axis, i) => axis.maxMove < Infinity && values[i] === undefined);
  if (missing && !unsure && rigs.get(rig).isLost) {
    const cure = "After a backup, give every parameter that has a maxMove.";
    throw badField("at", `${quote(missing.name)} is missing. ${cure}`);
  }
  rigs.place(rig, values, !unsure);
}

export function* stop(draft: Draft): Work {
  if (draft.progress.hold?.kind === "stopped") return;
  draft.progress.hold = { kind: "stopped", reason: "Stopped on request." };
  draft.rigs.withdrawAll();
  yield* advance(draft);
}

/** Gives a dead rig's share of the budget back. */
export function* releaseRig(draft: Draft, name: string): Work {
  const names = draft.rigs.all.map((rig) => rig.name);
  if (!names.includes(name)) {
    throw new Refusal(404, `rig: the session has no rig ${quote(name)}. ${suggest(name, names)}`);
  }
  if (draft.rigs.get(name).isReleased) return;
  draft.rigs.release(name);
  const { hold } = draft.progress;
  if (hold?.rig === name) draft.progress.hold = { ...hold, rig: undefined };
  yield* advance(draft);
}

function requireOpen(draft: Draft, action: string): void {
  const { status, reason } = statusOf(draft);
  if (status !== "done") return;
  throw new Refusal(
    409,
    `The session is done, and cannot be ${action}. ${reason} ${cureOf(draft)}`,
  );
}

function cureOf({ progress: { hold, report, reached } }: Draft): string {
  if (hold?.kind === "stopped" || report.halt) return "Start a new session.";
  return reached ? "A change to stopWhen reopens it." : "A larger budget reopens it.";
}
