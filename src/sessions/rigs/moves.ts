import { describePoint } from "../../space/start.js";
import { quote } from "../../words.js";
import type { Draft } from "../draft.js";
import { breachAlong } from "../final-check.js";

/** Ends a round that is all measured, or whose points the rig cannot reach or may not visit. */
export function endRoundIfSpent(draft: Draft, name: string): void {
  const { round, position } = draft.rig(name);
  if (!round) return;
  const from = draft.space.limitsMoves ? position : undefined;
  if (round.waiting.length === 0 || breachAlong(draft.space, round.waiting, from)) {
    draft.endRound(name);
  }
}

/**
 * Replaces waiting points that a rig just misses by their nearest neighbours within reach. A pair
 * may span a whole move, so without this a rig that rounds its settings would seldom finish one.
 */
export async function keepInReach(draft: Draft, name: string): Promise<void> {
  const { round, position } = draft.rig(name);
  if (!round || !breachAlong(draft.space, round.waiting, position)) return;
  const points = round.waiting.map(({ x }) => x);
  const nudged = await draft.attempt(() =>
    draft.services.engine.run(draft.spec, "nudge", { position, points }),
  );
  if (nudged) draft.replaceWaiting(name, nudged);
}

/** Pauses the session if a rig has no feasible point within one move. */
export async function pauseIfStranded(draft: Draft, name: string): Promise<void> {
  const { position } = draft.rig(name);
  if (!draft.space.limitsMoves || draft.space.allows(position)) return;
  const nearest = await draft.attempt(() =>
    draft.services.engine.run(draft.spec, "rescue", position),
  );
  if (!nearest) return;
  const reason =
    `No feasible point lies within maxMove of where rig ${quote(name)} stands. The nearest is ` +
    `${describePoint(draft.space, nearest)}. Move the rig there, then resume with "at".`;
  draft.pause(reason, name);
}
