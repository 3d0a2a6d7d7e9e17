import { isDeepStrictEqual } from "node:util";
import { badField } from "../../refusal.js";
import { DEFAULT_RIG } from "../../schemas/basics.js";
import type { Change, Spec } from "../../schemas/spec.js";
import { count } from "../../words.js";
import { contextIn, withContext } from "../context.js";
import type { Draft } from "../draft.js";
import { orRefuse, problemFor } from "../engine/engine.js";
import { compute, type Work } from "../engine/work.js";
import { advance } from "../learning/advance.js";
import { recountBreaches, reviewTrips } from "../limits.js";
import { padded } from "../readings.js";
import { pauseIfStranded } from "../rigs/moves.js";
import { activeRigs } from "../rigs/names.js";
import { readingsLeft, statusOf } from "../status.js";
import { changed } from "./changed-spec.js";

/** Changes the plan in mid-run. What was learnt stays, and so do waiting points that still fit. */
export function* change(draft: Draft, request: Change): Work {
  const { progress, rigs, spec: old } = draft;
  const spec = changed(old, request);
  if ((spec.budget ?? Infinity) < progress.used) {
    const cure = `Give at least ${progress.used}, or stop the session.`;
    throw badField("budget", `${count(progress.used, "reading")} have been used already. ${cure}`);
  }
  yield* adopt(draft, spec, request);
  const hasGrown = spec.parameters.length > old.parameters.length;
  if (hasGrown) rigs.pad();
  if (request.pauseUnless) reviewTrips(draft);
  const hasNewSafety = !isDeepStrictEqual(spec.safeConstraints ?? [], old.safeConstraints ?? []);
  if (hasNewSafety) yield* recountBreaches(draft);
  // The method comes inside the new rules before it learns under them, as it does in a replay.
  yield* advance(draft, { review: "rules", rebuild: hasGrown });

  if (hasNewSafety) rigs.withdrawAll();
  for (const { name } of rigs.all) rigs.withdrawUnfit(name);
  keepWithinBudget(draft);
  yield* advance(draft);
  for (const name of rigs.all.length > 0 ? activeRigs(progress) : [DEFAULT_RIG]) {
    if (statusOf(draft).status === "running")
      yield* pauseIfStranded(draft, name, { mayYetTell: true });
  }
}

/** Makes a spec the draft's own, if its rules leave a point and its method can honour it. */
function* adopt(draft: Draft, spec: Spec, request: Change): Work {
  const { progress } = draft;
  const { space } = problemFor(spec);
  const estimate = padded(spec, withContext(draft.space, progress.report.x, draft.context));
  const x = yield* orRefuse(compute(spec, "vet", estimate));

  draft.spec = spec;
  progress.context = contextIn(space, x);
  progress.reached = undefined;
  // Should the method now fail, the estimate that stands must still keep the new rules.
  progress.report = { x, halt: progress.report.halt, options: progress.report.options };
  const revision = ++progress.revision;
  const { used } = progress;
  draft.entries.revisions.push({ revision, at: draft.now, used, change: request, spec });
}

/** The newest rigs give up their points first. Of a batch, only the excess goes. */
function keepWithinBudget(draft: Draft): void {
  for (const { name, waiting } of draft.rigs.all.toReversed()) {
    const left = readingsLeft(draft);
    if (left >= 0) return;
    const excess = new Set(waiting.slice(left));
    draft.rigs.withdraw(name, ({ id, isBatch }) => !isBatch || excess.has(id));
    // What follows a withdrawn pair may now be out of reach.
    draft.rigs.withdrawUnfit(name);
  }
}
