import { minBy, same, type Vector } from "../../maths/vector.js";
import { methodNamed } from "../../methods/table.js";
import { movesBetween, route } from "../../space/route.js";
import type { Space } from "../../space/space.js";
import { isSameSetting, withContext } from "../context.js";
import { canReach, sureStep, type Whereabouts } from "../rigs/whereabouts.js";
import type { SessionProblem } from "./jobs.js";

export interface Journey {
  readonly rig: Whereabouts & { readonly name: string };
  readonly to: Vector;
  readonly context?: Vector;
  readonly most: number;
  /** Settings that broke `pauseUnless`, at which no stop on the way may lie. */
  readonly trips: readonly Vector[];
}

/** Stops from wherever a rig may be to a feasible goal; undefined if no way is found. */
export function wayFor(
  problem: SessionProblem,
  state: unknown,
  { rig, to, context, most, trips }: Journey,
): readonly Vector[] | undefined {
  const { space, safe, options } = problem;
  const wayFrom = (place: Vector): readonly Vector[] | undefined => {
    const from = withContext(space, place, context);
    return safe.length > 0
      ? methodNamed(options.name).route?.(problem, state, { from, to, rig: rig.name, context })
      : inStages(space, from, to, most, trips);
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

function inStages(
  space: Space,
  from: Vector,
  to: Vector,
  most: number,
  trips: readonly Vector[],
): Vector[] | undefined {
  const stops: Vector[] = [];
  const hasTripped = (x: Vector): boolean => trips.some((trip) => isSameSetting(space, trip, x));
  for (let stage = 0; stage < STAGES && stops.length < most; stage++) {
    const onward = route(space, stops.at(-1) ?? from, to, most - stops.length);
    if (onward.length === 0) break;
    const blocked = onward.findIndex((x) => x !== to && hasTripped(x));
    stops.push(...onward.slice(0, blocked < 0 ? undefined : blocked));
    if (stops.at(-1) === to) return stops;
    if (blocked < 0) continue;
    const behind = [from, ...stops];
    const ways = neighboursOf(space, onward[blocked]).filter(
      (x) =>
        space.canMove(behind.at(-1)!, x) && !hasTripped(x) && !behind.some((stop) => same(stop, x)),
    );
    if (ways.length === 0) break;
    stops.push(minBy(ways, (x) => movesBetween(space, x, to)));
  }
  return undefined;
}

/** Feasible settings that differ in one knob, by a step or by a part of a move. */
function neighboursOf(space: Space, x: Vector): Vector[] {
  return space.axes
    .flatMap((axis, i) => {
      if (axis.isContext || axis.choices || axis.maxMove === Infinity) return [];
      return [-1, 1].map((sign) =>
        x.with(i, axis.isDiscrete ? axis.shifted(x[i], sign) : x[i] + (sign * axis.maxMove) / 4),
      );
    })
    .filter((other) => space.allows(other));
}
