import { same, sum, type Vector } from "../../../maths/vector.js";
import { movesBetween, route } from "../../../space/route.js";
import type { Situation } from "../../method.js";
import { improve, reachOf, repeatsOf, wideProbes } from "./candidates.js";
import type { Model } from "./model.js";
import { inquiriesOf } from "./questions.js";
import { rivalsOf, siteOf } from "./rivals.js";
import { Scout, type Spot } from "./scout.js";
import type { ModelPlan, ModelState } from "./state.js";

const MOST_PENDING = 16;
/** A failed reading teaches nothing and may harm the rig, so its chance counts many times over. */
const WARINESS = 12;
const REPEAT_BONUS = 2;

/** The two points that best tell the estimate from its rivals. `first` fixes one of them. */
export function choosePair(
  model: Model,
  state: ModelState,
  { random, pending, position }: Situation,
  first?: Vector,
): { ends: Vector[]; plan: ModelPlan } {
  const { space } = model.frame;
  const spotAt = (x: Vector): Spot => ({ x, theta: space.toTheta(x) });
  const scout = new Scout(space, random, reachOf(model));
  const estimate = spotAt(state.estimate);
  // So that the scout never offers the estimate as its own rival.
  scout.settle([estimate.theta]);
  const { rivals, cloud, shortfall } = rivalsOf(model, estimate, state.rivals, scout);
  const inquiries = inquiriesOf(model, state, estimate, rivals);
  const repeats = new Set(repeatsOf(model, state, scout));
  const pool = [
    estimate,
    ...rivals,
    ...cloud.filter(() => random.uniform() < 0.25),
    ...scout.settle(wideProbes(model, estimate, rivals, scout)),
    ...repeats,
  ];

  const ends: Vector[] = [];
  const expect = (spot: Spot): void => {
    for (const { surface, inquiry } of inquiries) inquiry.plan(siteOf(model, surface, spot));
  };
  const worthOf = (spot: Spot, from?: Vector): number => {
    if (ends.some((end) => same(end, spot.x))) return -1;
    const worth = sum(
      inquiries.map(({ surface, inquiry }) => inquiry.worthOf(siteOf(model, surface, spot))),
    );
    const safety = (1 - model.danger.chanceAt(spot.theta)) ** WARINESS;
    // Stops on the way teach something too, so distance counts for less than its full price.
    const price = from ? Math.sqrt(movesBetween(space, from, spot.x)) : 1;
    return (worth * safety * (repeats.has(spot) ? REPEAT_BONUS : 1)) / price;
  };

  pending.slice(-MOST_PENDING).map(spotAt).forEach(expect);
  for (const fixed of [first, undefined]) {
    const from = position && (ends[0] ?? position);
    const goal = fixed ?? improve(pool, (spot) => worthOf(spot, from), estimate, scout).x;
    const end = spotAt(from ? (route(space, from, goal, 1)[0] ?? goal) : goal);
    ends.push(end.x);
    expect(end);
    const mirrors = [1, 0.7, 1.4].map((by) =>
      scout.along(estimate.theta, end.theta, estimate.theta, by),
    );
    pool.push(...scout.settle(mirrors));
  }
  const slope = model.loss?.warp.slopeAt(siteOf(model, model.loss, estimate).mean) ?? 0;
  return { ends, plan: { rivals: rivals.map(({ x }) => x), shortfall: shortfall * slope } };
}
