import { same, type Vector } from "../../maths/vector.js";
import type { Probe, Round, Situation } from "../method.js";
import type { Belief } from "./belief.js";
import { Search } from "./candidates/search.js";
import type { ModelPlan } from "./data/state.js";
import type { Objective } from "./objective/objective.js";
import { Stages, type Goal } from "./stages.js";

/** Fills a round one point at a time. Each is chosen in the light of those before it, and passes the gate. */
export function roundOf(belief: Belief, situation: Situation): Round<ModelPlan> | undefined {
  const { model, objective } = belief;
  const search = new Search(objective, situation);
  const stages = new Stages(belief, search);
  const count = Math.min(situation.count ?? 2, situation.left);
  const taken: Goal[] = [];
  const { safeSet } = objective.gate;
  const isNewcomer = !!safeSet?.anchors.length && !safeSet.knows(situation.rig);
  while (!isNewcomer && taken.length < count) {
    const next = nextPoint(stages, search);
    if (!next) break;
    taken.push(next);
    search.add(next.x);
    // With the noise declared, the start is read once and alone, so that whole pairs follow.
    if (next.stage === "baseline" && !situation.count && model.problem.noise !== undefined) break;
  }
  if (taken.length === 0) {
    const last = lastResort(belief, search, isNewcomer);
    if (!last) return undefined;
    taken.push({ x: last, stage: "baseline" });
  }
  const isOpening = taken.length === 2 && taken.every(({ stage }) => stage === "opening");
  const plan = {
    isOpening: isOpening && model.problem.safe.length === 0,
    minimizers: belief.isFitted ? belief.minimizers.settings : [],
    hasMoved: belief.isFitted && !same(belief.estimate.x, objective.start),
  };
  return { probes: withRoles(taken, model.encoding.layout.hasChoices), plan };
}

function nextPoint(stages: Stages, search: Search): Goal | undefined {
  const { gate } = search.objective;
  const { position, situation, chosen } = search;
  for (const goal of stages.goals()) {
    const reach = chosen.length === 0 ? situation.reach : undefined;
    // Nothing can be judged safe before the start has been read.
    const isFirstLook = goal.stage === "baseline" && gate.safeSet?.anchors.length === 0;
    if (isFirstLook && mayBeTried(search.objective, goal.x)) return goal;
    const x = position
      ? gate.stepTowards(goal.x, position, reach)
      : gate.admitsAll([goal.x]) && goal.x;
    if (!x || !search.fits(x) || situation.trips?.some((trip) => same(trip, x))) continue;
    if (same(x, goal.x)) return goal;
    if (!chosen.some((other) => same(other, x))) return { x, stage: "way" };
  }
  return undefined;
}

/** Anchors that are tried in turn, in case the safest is out of reach. */
const REFUGES = 4;

/**
 * With safe constraints the session may add no point of its own, so it goes back to the safest setting,
 * or the start. A rig that joins begins at the start if it may, which shows how it differs.
 */
function lastResort(
  { objective }: Belief,
  { position, situation }: Search,
  isNewcomer: boolean,
): Vector | undefined {
  const { gate, start } = objective;
  const { safeSet } = gate;
  if (!safeSet || situation.batchmate) return undefined;
  const refuges = safeSet.refuges.map(({ x }) => objective.inContext(x));
  const isFirst = isNewcomer && safeSet.isUnchallenged(start);
  const goals = [...(isFirst ? [start] : []), ...refuges].filter((x) => !gate.hasTripped(x));
  for (const goal of safeSet.anchors.length > 0 ? goals.slice(0, REFUGES) : [start]) {
    const x = position ? gate.way(position, goal, situation.rig)?.[0] : goal;
    if (x && mayBeTried(objective, x)) return x;
  }
  return undefined;
}

const mayBeTried = ({ model, gate }: Objective, x: Vector): boolean =>
  model.problem.space.allows(x) && !gate.safeSet?.isKnownToBreak(x);

/** Any two numeric settings that differ are a pair about their middle. */
function withRoles(taken: readonly Goal[], hasChoices: boolean): Probe[] {
  return taken.map(({ x }, i) => {
    const partner = taken[i ^ 1];
    const isPaired = partner && !hasChoices && !same(partner.x, x);
    return { x, role: !isPaired ? "centre" : i % 2 === 0 ? "plus" : "minus" };
  });
}
