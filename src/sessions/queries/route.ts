import type { Vector } from "../../maths/vector.js";
import { badField, Refusal } from "../../refusal.js";
import type { Route } from "../../schemas/replies.js";
import type { Destination } from "../../schemas/requests.js";
import { quote } from "../../words.js";
import { withContext } from "../context.js";
import type { Draft } from "../draft.js";
import { compute, type Work } from "../engine/work.js";
import { breachAlong } from "../final-check.js";
import { provisionalReadings } from "../learning/teaching.js";
import { trippedSettings } from "../limits.js";
import { padded, pageSize } from "../readings.js";
import { refuseNearMiss, rigMeant } from "../rigs/names.js";
import { placeView } from "./views.js";

const MOST_STOPS = 10_000;

export interface RouteQuery {
  readonly to: Destination;
  readonly rig?: string;
}

/** The stops from wherever a rig may be to a destination. The draft is only read. */
export function* routeOf(draft: Draft, query: RouteQuery, best?: Vector): Work<Route> {
  const { spec, space, problem, progress, context } = draft;
  const noWay = (why: string): Refusal =>
    new Refusal(409, `There is no way to the ${NAMES[query.to]}: ${why}`);
  const goal = { start: space.start, estimate: progress.report.x, best }[query.to];
  if (!goal) throw noWay("no reading has succeeded yet.");
  const to = withContext(space, padded(spec, goal), context);
  const breach = space.breach(to);
  if (breach) throw noWay(`it is not feasible, as ${breach}.`);
  const isSafe = problem.safe.length > 0;
  if (!space.limitsMoves) return { stops: [placeView(spec, to)] };

  const { name, position, doubt, isLost } = draft.rigs.get(rigOf(draft, query));
  const sayWhere = "Say where it stands, with POST …/position.";
  if (isLost) throw noWay(`rig ${quote(name)} may have moved since the backup. ${sayWhere}`);
  const rig = { name, position, doubt };
  const knowledge = isSafe
    ? { state: draft.state, provisional: provisionalReadings(draft, draft) }
    : { state: undefined };
  const trips = trippedSettings(draft) ?? [];
  const journey = { rig, to, context, trips, most: pageSize(spec, MOST_STOPS), ...knowledge };
  const stops = (yield* compute(spec, "route", journey))?.map((x) => placeView(spec, x));
  const points = stops?.map(({ vector }) => ({ x: vector }));
  if (stops && !breachAlong(space, points!, rig)) return { stops };
  const rules =
    isSafe || trips.length > 0
      ? `the hard rules, maxMove and the ${isSafe ? "safe" : "pause"} limits`
      : "the hard rules and maxMove";
  const cure = doubt
    ? `The rig may be in more than one place. ${sayWhere}`
    : "Move the rig by hand.";
  throw noWay(`none was found that keeps ${rules}. ${cure}`);
}

const NAMES = { start: "start", estimate: "estimate", best: "best setting" };

function rigOf({ progress }: Draft, { rig }: RouteQuery): string {
  if (rig !== undefined) refuseNearMiss(progress, rig);
  const name = rig ?? rigMeant(progress);
  if (name !== undefined) return name;
  throw badField("rig", "the session has several rigs. Say which one the route is for.");
}
