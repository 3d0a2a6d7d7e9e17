import { describePoint } from "../../space/start.js";
import { quote } from "../../words.js";
import type { Draft } from "../draft.js";
import type { Impasse } from "../engine/proposal.js";
import { compute, type Work } from "../engine/work.js";
import { breachAlong } from "../final-check.js";
import { canReach } from "./whereabouts.js";

/**
 * After a tell, replaces waiting points that a rig just misses by their nearest neighbours within
 * reach, and withdraws them if it misses by more. A pair may span a whole move, so without the
 * first a rig that rounds its settings would seldom finish one.
 */
export function* keepInReach(draft: Draft, name: string): Work {
  const { rigs, space, spec, problem, progress } = draft;
  const rig = rigs.get(name);
  const waiting = rigs.waiting(name);
  if (!breachAlong(space, waiting, rig)) return;
  // A shifted point has not been judged against the limits.
  if (!rig.doubt && problem.safe.length === 0 && !progress.trips?.length) {
    const way = { position: rig.position, points: waiting.map(({ x }) => x) };
    const nudged = yield* draft.attempt(compute(spec, "nudge", way));
    if (nudged) rigs.replace(name, nudged);
  }
  rigs.withdrawUnfit(name);
}

/** Pauses the session unless some feasible point lies within one move of wherever a rig may be. */
export function* pauseIfStranded(draft: Draft, name: string, { mayYetTell = false } = {}): Work {
  const { rigs, space, spec } = draft;
  if (!space.limitsMoves) return;
  const { position, isLost } = rigs.get(name);
  // The reading that a rig has in hand will settle where it is.
  const doubt = mayYetTell ? undefined : rigs.get(name).doubt;
  if (isLost) {
    const cause = `This session comes from a backup, and rig ${quote(name)} may have moved since.`;
    return draft.pause("position", `${cause} ${SAY_WHERE}`, name);
  }
  if (space.allows(position) && canReach(space, { position, doubt }, position)) return;
  const nearest = yield* draft.attempt(compute(spec, "rescue", { position, doubt }));
  if (!nearest) return;
  if (nearest === "doubt") return pauseAtImpasse(draft, name, "doubt");
  const reason =
    `No feasible point lies within maxMove of where rig ${quote(name)} stands. The nearest is ` +
    `${describePoint(space, nearest)}. Move the rig there, then resume with "at".`;
  draft.pause("position", reason, name);
}

const SAY_WHERE = 'Resume with "at", to say where it stands.';

export function pauseAtImpasse(draft: Draft, name: string, impasse: Impasse): void {
  const rig = `rig ${quote(name)}`;
  switch (impasse) {
    case "reach":
      return draft.pause("position", "No point was found within maxMove. Move the rig.", name);
    case "doubt": {
      const cause = `No point lies within maxMove of every place where ${rig} may be`;
      const why = "as it may or may not have gone to points that failed or were withdrawn";
      return draft.pause("position", `${cause}, ${why}. ${SAY_WHERE}`, name);
    }
    case "trips": {
      const cause = `The only points found for ${rig} have broken pauseUnless before.`;
      const cure = "Change the bounds or the limit, or retract those readings if they were false.";
      return draft.pause("limit", `${cause} ${cure}`, name);
    }
    case "safety": {
      const cause = `No point that ${rig} can reach is likely to keep safeConstraints.`;
      const cure = 'Move the rig to a safe setting and resume with "at", or loosen the limit.';
      return draft.pause("limit", `${cause} ${cure}`, name);
    }
  }
}
