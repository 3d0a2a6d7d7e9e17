import { largest, type Vector } from "../../maths/vector.js";
import type { Problem } from "../problem.js";
import { beliefOf } from "./belief.js";
import { finiteSetOf } from "./candidates/finite.js";
import { widthAfter } from "./candidates/opening.js";
import type { ModelPlan, ModelState } from "./data/state.js";
import { stepOf } from "./pairs.js";
import { reportOf } from "./recommend/report.js";
import { roundOf } from "./round.js";
import { settingsOf } from "./settings.js";
import type { Strategy } from "./strategy.js";
import { modelOf, updated } from "./surrogate/update.js";

const FAILURES_KEPT = 100;

/** Bayesian optimization: a model of all the readings says where to measure. Only learning changes its state. */
export const bayesianStrategy: Strategy<ModelState, ModelPlan | null> = {
  start: (problem) => ({
    version: 2,
    strategy: "model",
    parameters: problem.space.axes.length,
    observations: [],
    seen: 0,
    largestRound: 0,
    failures: [],
    glitches: [],
    repeats: [],
    tried: [],
    width: settingsOf(problem).openingWidth,
    fits: [],
    fittedAt: 0,
    restartedAt: 0,
    minimizers: [],
    hasMoved: false,
  }),

  fits: ({ space }, state) => state.version === 2 && state.parameters === space.axes.length,

  propose: (problem, state, situation) =>
    roundOf(beliefOf(problem, state, situation.context), situation),

  learn(problem, before, { plan, readings, failures = [] }) {
    const taken = readings.filter((reading) => reading !== null);
    const time = largest([0, ...[...before.observations, ...taken].map((each) => each.time)]) + 0.5;
    const state = {
      ...withTried(problem, before, [...taken.map(({ x }) => x), ...failures]),
      largestRound: Math.max(before.largestRound, readings.length),
      failures: [...before.failures, ...failures.map((x) => ({ x, time }))].slice(-FAILURES_KEPT),
      width: plan?.isOpening ? widthAfter(modelOf(problem, before), taken) : before.width,
      // A round from before a parameter was added has settings of another length.
      minimizers: (plan?.minimizers ?? []).filter((x) => x.length === before.parameters),
      hasMoved: before.hasMoved || plan?.hasMoved === true,
    };
    const ends = readings.length === 1 ? [...taken, ...taken] : taken;
    return { state: updated(problem, state, taken), step: stepOf(problem.space, ends) };
  },

  absorb: (problem, state, readings) =>
    updated(
      problem,
      withTried(
        problem,
        state,
        readings.map(({ x }) => x),
      ),
      readings,
    ),

  conclude: (problem, state, context) => ({
    state,
    report: reportOf(beliefOf(problem, state, context)),
  }),
};

function withTried(problem: Problem, state: ModelState, settings: readonly Vector[]): ModelState {
  if (!finiteSetOf(problem)) return state;
  const fresh = settings.filter((x) => problem.space.allows(x)).map((x) => x.join());
  return { ...state, tried: [...new Set([...state.tried, ...fresh])] };
}
