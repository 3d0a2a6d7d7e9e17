import { Random } from "../../maths/random.js";
import { range, type Vector } from "../../maths/vector.js";
import { FailureClassifier, type Outcomes } from "../../methods/failures/classifier.js";
import type { Round, Situation } from "../../methods/method.js";
import { methodNamed } from "../../methods/table.js";
import type { Box } from "../../space/box.js";
import { isSameSetting, withContext } from "../context.js";
import { canReach, commonReach, sureStep } from "../rigs/whereabouts.js";
import { itinerary, waypoint, type Itinerary } from "./itinerary.js";
import type { SessionProblem } from "./jobs.js";

/** A situation as plain data, which can be posted to a worker. */
export type Wish = Omit<Situation, "random" | "classifier" | "reach"> & {
  readonly outcomes: Outcomes;
  /** Where else the rig may be. */
  readonly doubt?: Box;
  /** Its last reading failed, so it may well stay put through the next round too. */
  readonly isFailing: boolean;
  /** It holds points already, so it can do without more. */
  readonly isTopUp: boolean;
};

/** Why a rig can be given no point: it is out of reach of all, lost, or hemmed in by limits. */
export type Impasse = "reach" | "doubt" | "trips" | "safety";

/** With neither stops nor an impasse, there is nothing to measure until other points are told. */
export type Proposal = Itinerary & { readonly impasse?: Impasse };

/** Fresh draws that a method gets to keep clear of the settings that tripped. */
const TRIES = 4;

const stuck = (impasse: Impasse): Proposal => ({ stops: [], impasse });

/** The method's next round, as a rig can measure it. */
export function proposalFor(
  problem: SessionProblem,
  state: unknown,
  estimate: Vector,
  wish: Wish,
): Proposal {
  const { space, seed } = problem;
  const { outcomes, doubt, isFailing: _isFailing, isTopUp, trips = [], ...given } = wish;
  const reach = doubt && commonReach(space, doubt);
  if (doubt && !reach) return stuck("doubt");
  const classifier = new FailureClassifier(space, outcomes, trips);
  const avoidsTrips = ({ stops }: Proposal): boolean =>
    !stops.some(({ x }) => trips.some((trip) => isSameSetting(space, trip, x)));

  for (const attempt of range(TRIES)) {
    const random = attempt ? new Random(seed, wish.round, attempt) : new Random(seed, wish.round);
    const situation = { ...given, trips: wish.trips, reach, random, classifier };
    const round = methodNamed(problem.options.name).propose(problem, state, situation);
    const proposal = fitted(problem, round, estimate, wish);
    if (avoidsTrips(proposal)) return proposal;
  }
  if (isTopUp) return { stops: [] };
  const refuges = problem.safe.length > 0 ? [] : [estimate, space.start, space.shape.anchor];
  for (const refuge of refuges) {
    if (!refuge || !space.allows(refuge)) continue;
    const proposal = fitted(problem, undefined, refuge, wish);
    if (avoidsTrips(proposal)) return proposal;
  }
  return stuck("trips");
}

function fitted(
  problem: SessionProblem,
  round: Round | undefined,
  estimate: Vector,
  wish: Wish,
): Proposal {
  const { space, safe } = problem;
  const isEmpty = !round?.probes.length;
  if (isEmpty && (wish.isTopUp || (round && wish.pending.length > 0))) return { stops: [] };
  const proposal =
    safe.length > 0 ? asProposed(problem, round, wish) : completed(problem, round, estimate, wish);
  const stops = proposal.stops.map((stop) => ({
    ...stop,
    x: withContext(space, stop.x, wish.context),
  }));
  return { ...proposal, stops };
}

/** Only the method can judge a point safe, so the session adds none of its own. */
function asProposed({ space }: SessionProblem, round: Round | undefined, wish: Wish): Proposal {
  const { position, doubt, pending } = wish;
  if (!round?.probes.length) return pending.length > 0 ? { stops: [] } : stuck("safety");
  if (position && doubt && !canReach(space, { position, doubt }, round.probes[0].x)) {
    return stuck("doubt");
  }
  return { stops: round.probes.map((probe) => ({ ...probe, isProbe: true })), plan: round.plan };
}

/** With the stops that maxMove needs; or, where the round cannot be had, the way to the estimate. */
function completed(
  { space }: SessionProblem,
  round: Round | undefined,
  estimate: Vector,
  wish: Wish,
): Proposal {
  const { position, doubt, isFailing } = wish;
  const way = itinerary(space, round, estimate, wish);
  if (way.stops.length === 0) return stuck("reach");
  if (!position || !doubt) return way;
  const rig = { position, doubt };
  const exposed = isFailing ? way.stops : way.stops.slice(0, 1);
  if (exposed.every(({ x }) => canReach(space, rig, x))) return way;
  const stop = sureStep(space, rig, way.stops[0].x);
  return stop ? { stops: [waypoint(stop)] } : stuck("doubt");
}
