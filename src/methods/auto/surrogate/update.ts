import { Random } from "../../../maths/random.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { withBreaches } from "../data/breaches.js";
import { capacityOf, compacted } from "../data/compaction.js";
import { outcomesOf, valuesOf } from "../data/outcomes.js";
import { repeatsWith, withCopy } from "../data/repeats.js";
import type { ModelState, Observation } from "../data/state.js";
import { withObservation } from "../data/suspects.js";
import { thinned } from "../data/thinning.js";
import { Model } from "./model.js";
import { screened } from "./outliers.js";

const models = new WeakMap<ModelState, Model>();

/** Learning, concluding and proposing all use one model. */
export function modelOf(problem: Problem, state: ModelState): Model {
  let model = models.get(state);
  if (model?.problem !== problem) models.set(state, (model = new Model(problem, state)));
  return model;
}

/** The state with these readings in it: screened, refitted if that is due, and within its capacity. */
export function updated(
  problem: Problem,
  before: ModelState,
  readings: readonly Reading[],
): ModelState {
  const capacity = capacityOf(problem, before);
  const losses = new Map(readings.map(({ point, loss }) => [point, loss || 0]));
  const fresh = thinned(
    readings.map((reading) => observationOf(problem, reading)),
    Math.max(capacity / 2, 1.1 * capacity - before.observations.length),
    ({ point }) => losses.get(point)!,
  );
  const outcomes = outcomesOf(problem);
  let state = { ...withBreaches(problem, before, readings), seen: before.seen + readings.length };
  for (const each of fresh) {
    state =
      withCopy(state, each) ??
      withObservation(outcomes, { ...state, repeats: repeatsWith(state, each) }, each);
  }
  const adopt = (observations: readonly Observation[]): void => {
    if (observations !== state.observations) state = { ...state, observations };
  };
  // Screening comes before a new fit, which would bend to explain a glitch.
  if (!state.fits[0]) state = refitted(modelOf(problem, state));
  const unscreened = state;
  adopt(screened(modelOf(problem, state), state.repeats !== before.repeats));
  const isNewRig = ({ rig }: Observation): boolean =>
    before.observations.length > 0 && before.observations.every((each) => each.rig !== rig);
  state = refitted(modelOf(problem, state), state !== unscreened || fresh.some(isNewRig));
  adopt(compacted(modelOf(problem, state)));
  return state;
}

function observationOf(problem: Problem, reading: Reading): Observation {
  const { point, x, time, rig, stderr } = reading;
  return { point, x, values: valuesOf(problem, reading), stderr, count: 1, time, rig };
}

/** Fits come less often as the readings pile up, but never stop: the rig may change. */
function refitted(model: Model, isSurprised = false): ModelState {
  const { problem, state, settings, surrogates } = model;
  const { seen, observations } = state;
  const horizon = Math.min(seen, (problem.track ? 2 : 6) * observations.length);
  const isDue = isSurprised || seen - state.fittedAt >= settings.refitGrowth * horizon;
  if (!isDue && !surrogates.some(({ isStale }) => isStale)) return state;
  const restarts =
    isSurprised ||
    seen - state.restartedAt >= settings.restartGrowth * Math.max(observations.length, seen / 2);
  const random = new Random(problem.seed, -2, seen);
  const next = {
    ...state,
    fits: surrogates.map((surrogate) => surrogate.refitted({ restarts, random })),
    fittedAt: seen,
    restartedAt: restarts ? seen : state.restartedAt,
  };
  return { ...next, observations: withLevels(new Model(problem, next)) };
}

function withLevels({ state, surrogates: [first] }: Model): readonly Observation[] {
  const { process, observations, sign } = first;
  if (!process) return state.observations;
  const levels = new Map(
    observations.map((each, i) => [each, process.warp.toValue(process.fitted(i))]),
  );
  return state.observations.map((each) =>
    levels.has(each) ? { ...each, level: sign * levels.get(each)! } : each,
  );
}
