import { same, type Vector } from "../../maths/vector.js";
import { badField } from "../../refusal.js";
import { DEFAULT_RIG, type Settings } from "../../schemas/basics.js";
import type { Ask } from "../../schemas/requests.js";
import { quote } from "../../words.js";
import { contextIn, withContext } from "../context.js";
import type { Draft } from "../draft.js";
import type { Work } from "../engine/work.js";
import { advance } from "../learning/advance.js";
import { refuseNearMiss } from "../rigs/names.js";
import { statusOf } from "../status.js";
import { inContext } from "./fields.js";

export function* ask(draft: Draft, { rig = DEFAULT_RIG, count, context }: Ask): Work {
  const { space, spec, progress, rigs } = draft;
  if (space.limitsMoves) refuseNearMiss(progress, rig);
  const isNews = context !== undefined && observe(draft, observedIn(draft, context));
  if (context && statusOf(draft).status === "running") {
    rigs.withdraw(rig, ({ x }) => withContext(space, x, draft.context) !== x);
  }
  const hasGrown = (spec.batch ?? 0) > (rigs.get(rig).batch ?? 0);
  count ??= hasGrown ? spec.batch : undefined;
  yield* advance(draft, { rig, count, review: isNews ? "context" : undefined });
}

/** The start, in the latest context as a request brings it up to date. */
function observedIn({ space, context }: Draft, given: Settings): Vector {
  const x = inContext(space, withContext(space, space.start, context), given, "context");
  const i = space.axes.findIndex((axis, k) => axis.isContext && !axis.allows(x[k]));
  if (i < 0) return x;
  const cure = space.axes[i].levels ? "Give one of its values." : "A log scale needs more than 0.";
  throw badField("context", `${quote(space.names[i])} cannot be ${x[i]}. ${cure}`);
}

/** Makes the context in x the latest, if points can be had for it, and says whether that is news. */
export function observe(draft: Draft, x: Vector): boolean {
  const { space, progress } = draft;
  const context = contextIn(space, x);
  if (!context || same(context, draft.context!)) return false;
  if (space.axes.some((axis, i) => axis.isContext && !axis.allows(x[i]))) return false;
  progress.context = context;
  return true;
}
