import { same, type Vector } from "../../maths/vector.js";
import { methodNamed } from "../../methods/table.js";
import { route } from "../../space/route.js";
import type { Space } from "../../space/space.js";
import { withContext } from "../context.js";
import { canReach, sureStep, type Whereabouts } from "../rigs/whereabouts.js";
import type { SessionProblem } from "./jobs.js";

export interface Journey {
  readonly rig: Whereabouts;
  readonly to: Vector;
  readonly context?: Vector;
  readonly most: number;
}

/** Stops from wherever a rig may be to a feasible goal; undefined if no way is found. */
export function wayFor(
  problem: SessionProblem,
  state: unknown,
  { rig, to, context, most }: Journey,
): readonly Vector[] | undefined {
  const { space, safe, options } = problem;
  const wayFrom = (place: Vector): readonly Vector[] | undefined => {
    const from = withContext(space, place, context);
    return safe.length > 0
      ? methodNamed(options.name).route?.(problem, state, { from, to, context })
      : inStages(space, from, to, most);
  };
  const { position, doubt } = rig;
  const direct = wayFrom(position);
  if (direct?.length === 0) return canReach(space, rig, to) ? [to] : undefined;
  if (!doubt || (direct && canReach(space, rig, direct[0]))) return direct;
  // The last point told was judged safe when it was handed out, which no other first stop was.
  const first = safe.length > 0 ? position : sureStep(space, { position, doubt }, to);
  if (!first || !space.allows(first) || !canReach(space, rig, first)) return undefined;
  const onward = same(first, to) ? [] : wayFrom(first);
  return onward && [withContext(space, first, context), ...onward];
}

/** One search for a way has a bounded effort, so a long way takes several. */
const STAGES = 20;

function inStages(space: Space, from: Vector, to: Vector, most: number): Vector[] | undefined {
  const stops: Vector[] = [];
  for (let stage = 0; stage < STAGES && stops.length < most; stage++) {
    const onward = route(space, stops.at(-1) ?? from, to, most - stops.length);
    if (onward.length === 0) break;
    stops.push(...onward);
    if (onward.at(-1) === to) return stops;
  }
  return undefined;
}
