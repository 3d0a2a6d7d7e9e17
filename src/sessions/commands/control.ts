import { methodNamed } from "../../methods/table.js";
import { badField, Refusal } from "../../refusal.js";
import { DEFAULT_RIG, type Settings } from "../../schemas/basics.js";
import type { Resume } from "../../schemas/requests.js";
import { quote, suggest } from "../../words.js";
import { advance } from "../learning/advance.js";
import type { Draft } from "../draft.js";
import { overlaid } from "./fields.js";
import { endRoundIfSpent, pauseIfStranded } from "../rigs/moves.js";
import { statusOf } from "../status.js";

/** Rigs keep their points, and may still tell the readings that they have in hand. */
export async function pause(draft: Draft): Promise<void> {
  requireOpen(draft, "paused");
  if (!draft.progress.hold) draft.pause("Paused on request.");
}

export async function resume(draft: Draft, { at, rig }: Resume): Promise<void> {
  const { progress } = draft;
  // A method that failed on the last of the budget can still be given another try.
  if (!progress.isStale || progress.hold?.kind === "stopped") requireOpen(draft, "resumed");
  const name = rig ?? rigMeant(draft);
  if (at) place(draft, name, at);
  progress.hold = undefined;
  for (const failing of progress.rigs.filter(({ failuresInARow }) => failuresInARow > 0)) {
    draft.updateRig(failing.name, { failuresInARow: 0 });
  }
  await advance(draft, { rebuild: progress.isStale });
  if (name !== undefined) await pauseIfStranded(draft, name);
}

/** The rig that a resume is about, if it names none and there is no doubt. */
function rigMeant({ progress, activeRigs }: Draft): string | undefined {
  if (progress.hold?.rig !== undefined) return progress.hold.rig;
  if (activeRigs.length === 0 || activeRigs.includes(DEFAULT_RIG)) return DEFAULT_RIG;
  return activeRigs.length === 1 ? activeRigs[0] : undefined;
}

function place(draft: Draft, name: string | undefined, at: Settings): void {
  if (name === undefined) {
    throw badField("rig", 'the session has several rigs. Say which one "at" is for.');
  }
  const position = overlaid(draft.rig(name).position, at, draft.space.names, "at");
  draft.locate(name, position);
  endRoundIfSpent(draft, name);
  // A late reading of a point withdrawn before now must not undo what the operator has just said.
  const positionFrom = draft.rig(name).round?.waiting[0].id ?? draft.progress.lastPoint + 1;
  draft.updateRig(name, { positionFrom });
}

export async function stop(draft: Draft): Promise<void> {
  if (draft.progress.hold?.kind === "stopped") return;
  draft.progress.hold = { kind: "stopped", reason: "Stopped on request." };
  draft.endAllRounds();
  await advance(draft);
}

/** Gives a dead rig's share of the budget back. */
export async function releaseRig(draft: Draft, name: string): Promise<void> {
  const names = draft.progress.rigs.map((rig) => rig.name);
  if (!names.includes(name)) {
    throw new Refusal(404, `rig: the session has no rig ${quote(name)}. ${suggest(name, names)}`);
  }
  if (draft.rig(name).isReleased) return;
  draft.endRound(name);
  draft.updateRig(name, { isReleased: true, failuresInARow: 0 });
  await advance(draft);
}

export async function retract(draft: Draft, point: number): Promise<void> {
  const measurement = draft.measurement(point);
  if (!measurement) {
    const cure = "Give the `point` of a stored measurement.";
    throw new Refusal(404, `point: this session has no reading for point ${point}. ${cure}`);
  }
  if (measurement.state === "retracted") return;
  draft.retract(measurement);
  const wasOnlyStored =
    measurement.state === "imported" && !methodNamed(draft.spec.method.name).absorb;
  if (wasOnlyStored) return;
  // The waiting points were chosen in the light of the false reading.
  draft.endAllRounds();
  await advance(draft, { rebuild: true });
}

function requireOpen(draft: Draft, action: string): void {
  const { status, reason } = statusOf(draft);
  if (status !== "done") return;
  const isReopenable = draft.progress.hold?.kind !== "stopped" && !draft.progress.report.halt;
  const cure = isReopenable ? "A larger budget reopens it." : "Start a new session.";
  throw new Refusal(409, `The session is done, and cannot be ${action}. ${reason} ${cure}`);
}
