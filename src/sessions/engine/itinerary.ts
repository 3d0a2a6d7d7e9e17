import type { Vector } from "../../maths/vector.js";
import type { Probe, Round, Situation } from "../../methods/method.js";
import type { Box } from "../../space/project.js";
import { foothold, route } from "../../space/route.js";
import { findFeasible } from "../../space/search.js";
import { settle } from "../../space/settle.js";
import type { Space } from "../../space/space.js";

export interface Stop extends Probe {
  /** The method asked for it; any other stop is only on the way, or uses up the budget. */
  readonly isProbe: boolean;
}

/** What a rig measures next, in order. No stops means that no feasible point is within its reach. */
export interface Itinerary {
  readonly stops: readonly Stop[];
  readonly plan?: unknown;
}

/** A longer way is handed out in stages, between which the method can think again. */
const LONGEST_WAY = 24;

const waypoint = (x: Vector): Stop => ({ role: "centre", x, isProbe: false });

/** Fits a method's round to the budget and to maxMove. */
export function itinerary(
  space: Space,
  round: Round | undefined,
  estimate: Vector,
  { position, left }: Pick<Situation, "position" | "left">,
): Itinerary {
  const stops = round && bridged(space, round.probes, position);
  if (stops?.length && stops.length <= left) return { stops, plan: round?.plan };
  if (!position) return { stops: [waypoint(estimate)] };
  const goal = round && !stops && left > LONGEST_WAY ? round.probes[0].x : estimate;
  const way = route(space, position, goal, Math.min(left, LONGEST_WAY));
  const stay = way.length === 0 && foothold(space, position);
  return { stops: (stay ? [stay] : way).map(waypoint) };
}

/**
 * For a rig that may be anywhere in a box: the way itself if it begins within one move of it all, or
 * else one stop that does. Where there is none, the rig is taken to be where it last told.
 */
export function safeFrom(space: Space, { low, high }: Box, way: Itinerary): Itinerary {
  const isSafe = (x: Vector): boolean => space.canMove(low, x) && space.canMove(high, x);
  const first = way.stops.at(0)?.x;
  if (!first || isSafe(first)) return way;
  const [fromLow, fromHigh] = [space.reachFrom(low), space.reachFrom(high)];
  if (!fromLow || !fromHigh || fromHigh.low.some((value, i) => value > fromLow.high[i])) return way;
  const stop = findFeasible(space, first, { low: fromHigh.low, high: fromLow.high });
  return stop && isSafe(stop) ? { stops: [waypoint(stop)] } : way;
}

/** The probes with stops between those that lie too far apart; undefined if there is no short way. */
function bridged(space: Space, probes: readonly Probe[], position?: Vector): Stop[] | undefined {
  const stops: Stop[] = [];
  for (const probe of probes) {
    if (position) {
      const way = route(space, stops.at(-1)?.x ?? position, probe.x, LONGEST_WAY);
      if (way.at(-1) !== probe.x) return undefined;
      stops.push(...way.slice(0, -1).map(waypoint));
    }
    stops.push({ ...probe, isProbe: true });
  }
  return stops;
}

/** The share of a move by which a point may shift and still serve its pair. */
const LONGEST_NUDGE = 0.5;

/** The points, each shifted to within one move of the last; undefined if one is far out of reach. */
export function nudged(
  space: Space,
  position: Vector,
  points: readonly Vector[],
): Vector[] | undefined {
  const way: Vector[] = [];
  for (const x of points) {
    const here = way.at(-1) ?? position;
    const bounds = space.reachFrom(here);
    const stop = space.canMove(here, x) ? x : bounds && settle(space, space.toTheta(x), { bounds });
    const isNear = space.axes.every(
      ({ maxMove }, i) => stop && Math.abs(stop[i] - x[i]) <= LONGEST_NUDGE * maxMove,
    );
    if (!isNear) return undefined;
    way.push(stop!);
  }
  return way;
}
