import type { Vector } from "../../maths/vector.js";
import type { Probe, Round, Situation } from "../../methods/method.js";
import { foothold, route } from "../../space/route.js";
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
  /** How many of the method's last points there was no room for. */
  readonly dropped?: number;
}

/** A longer way is handed out in stages, between which the method can think again. */
const LONGEST_WAY = 24;

export const waypoint = (x: Vector): Stop => ({ role: "centre", x, isProbe: false });

/** Fits a method's round to the budget and to maxMove. */
export function itinerary(
  space: Space,
  round: Round | undefined,
  estimate: Vector,
  { position, left, count }: Pick<Situation, "position" | "left" | "count">,
): Itinerary {
  const whole = round && bridged(space, round.probes, position);
  const stops = whole && trimmed(whole, count);
  if (stops?.length && stops.length <= left) {
    return {
      stops,
      plan: round!.plan,
      dropped: whole!.slice(stops.length).filter((stop) => stop.isProbe).length,
    };
  }
  if (!position) return { stops: [waypoint(estimate)] };
  const goal = round && !stops && left > LONGEST_WAY ? round.probes[0].x : estimate;
  const way = route(space, position, goal, Math.min(left, LONGEST_WAY));
  const stay = way.length === 0 && foothold(space, position);
  return { stops: (stay ? [stay] : way).map(waypoint) };
}

/** Stops on the way count towards a batch, so its last points make room, if most can stay. */
function trimmed(stops: Stop[], count = Infinity): Stop[] {
  const kept = stops.slice(0, count);
  const probesIn = (list: Stop[]): number => list.filter(({ isProbe }) => isProbe).length;
  const isUseful = probesIn(kept) >= Math.max(2, probesIn(stops) / 2);
  return probesIn(stops) <= count && isUseful ? kept : stops;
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
      ({ maxMove, isPerBatch }, i) =>
        stop && Math.abs(stop[i] - x[i]) <= (isPerBatch ? 0 : LONGEST_NUDGE * maxMove),
    );
    if (!isNear) return undefined;
    way.push(stop!);
  }
  return way;
}
