import { same } from "../../../maths/vector.js";
import type { Lesson, Reading, Round, Situation } from "../../method.js";
import type { Problem } from "../../problem.js";
import type { Design, SweepPlan, SweepState } from "./state.js";

// A batch may be smaller than a pair or a check. The design is then handed out a batch at a time.

/** Designs that a rig never came back to are forgotten. */
const MOST_UNFINISHED = 16;

export function nextInstalment(
  { space }: Problem,
  { unfinished }: SweepState,
  situation: Situation,
  design: () => Round<Design> | undefined,
): Round<SweepPlan> | undefined {
  const { rig, round, left, count = left, pending, trips = [] } = situation;
  const begun = unfinished.findLast(
    ({ rig: owner, rest }) =>
      owner === rig &&
      rest.every(({ x }) => space.allows(x) && !trips.some((trip) => same(trip, x))) &&
      !pending.some((x) => same(x, rest[0].x)),
  );
  const whole = begun ? { probes: begun.rest, plan: begun.design } : design();
  if (!whole) return undefined;
  const done = begun?.readings.length ?? 0;
  const rest = whole.probes.slice(count);
  const plan = { round: begun?.round ?? round, rig, design: whole.plan, rest, done };
  return { probes: whole.probes.slice(0, count), plan };
}

/** The state, and all the readings of the design if these were its last. */
export function withInstalment(
  state: SweepState,
  { plan: { done, ...plan }, readings: fresh }: Lesson<SweepPlan>,
): { state: SweepState; readings?: readonly (Reading | null)[] } {
  const earlier = state.unfinished.find(({ round }) => round === plan.round)?.readings ?? [];
  if (earlier.length !== done) return { state };
  const readings = [...earlier, ...fresh];
  const others = state.unfinished.filter(({ round }) => round !== plan.round);
  if (plan.rest.length === 0) return { state: { ...state, unfinished: others }, readings };
  const unfinished = [...others, { ...plan, readings }].slice(-MOST_UNFINISHED);
  return { state: { ...state, unfinished } };
}
