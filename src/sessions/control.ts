import { Refusal } from "../refusal.js";
import { DEFAULT_RIG } from "../schemas/basics.js";
import type { Resume } from "../schemas/requests.js";
import { quote, suggest } from "../words.js";
import { advance, pauseIfStranded } from "./advance.js";
import type { Draft } from "./draft.js";
import { overlaid } from "./fields.js";
import { statusOf } from "./status.js";
import { endRoundIfSpent } from "./tell.js";

/** Rigs keep their points, and may still tell the readings that they have in hand. */
export async function pause(draft: Draft): Promise<void> {
  requireOpen(draft, "paused");
  if (!draft.progress.hold) draft.pause("Paused on request.");
}

export async function resume(draft: Draft, { at, rig }: Resume): Promise<void> {
  const { progress, space } = draft;
  requireOpen(draft, "resumed");
  const name = rig ?? (progress.rigs.length === 1 ? progress.rigs[0].name : DEFAULT_RIG);
  if (at) {
    if (rig === undefined && progress.rigs.length > 0 && !isKnown(draft, name)) {
      throw new Refusal(422, 'rig: the session has several rigs. Say which one "at" is for.');
    }
    const position = overlaid(draft.rig(name).position, at, space.names, "at");
    draft.updateRig(name, { position });
    endRoundIfSpent(draft, name);
    // A late reading of a point withdrawn before now must not undo what the operator has just said.
    const positionFrom = draft.rig(name).round?.waiting[0].id ?? progress.lastPoint + 1;
    draft.updateRig(name, { positionFrom });
  }
  progress.hold = undefined;
  for (const failing of progress.rigs.filter(({ failuresInARow }) => failuresInARow > 0)) {
    draft.updateRig(failing.name, { failuresInARow: 0 });
  }
  await advance(draft, { rebuild: progress.isStale });
  await pauseIfStranded(draft, name);
}

export async function stop(draft: Draft): Promise<void> {
  if (draft.progress.hold?.kind === "stopped") return;
  draft.progress.hold = { kind: "stopped", reason: "Stopped on request." };
  draft.endAllRounds();
  await advance(draft);
}

/** Gives a dead rig's share of the budget back. */
export async function releaseRig(draft: Draft, name: string): Promise<void> {
  const { progress } = draft;
  if (!isKnown(draft, name)) {
    const names = progress.rigs.map((rig) => rig.name);
    throw new Refusal(404, `rig: the session has no rig ${quote(name)}. ${suggest(name, names)}`);
  }
  draft.endRound(name);
  // With maxMove its position is remembered: should it come back, it will not be at the start.
  if (!draft.space.limitsMoves) progress.rigs = progress.rigs.filter((rig) => rig.name !== name);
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
  if (measurement.value === null) return;
  // The waiting points were chosen in the light of the false reading.
  draft.endAllRounds();
  await advance(draft, { rebuild: true });
}

function isKnown({ progress }: Draft, name: string): boolean {
  return progress.rigs.some((rig) => rig.name === name);
}

function requireOpen(draft: Draft, action: string): void {
  const { status, reason } = statusOf(draft);
  if (status !== "done") return;
  const isReopenable = draft.progress.hold?.kind !== "stopped" && !draft.progress.report.halt;
  const cure = isReopenable ? "A larger budget reopens it." : "Start a new session.";
  throw new Refusal(409, `The session is done, and cannot be ${action}. ${reason} ${cure}`);
}
