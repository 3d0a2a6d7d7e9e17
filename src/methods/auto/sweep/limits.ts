import { mean, minus, over, scaled, type Vector } from "../../../maths/vector.js";
import {
  blankModel,
  gapIn,
  isMeasured,
  keysOf,
  withGap,
  withRise,
  type ConstraintModel,
} from "../../limits/constraint-model.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { settingsOf } from "./settings.js";
import type { SweepState } from "./state.js";

type Update = (
  model: ConstraintModel,
  gapOf: (reading: Reading) => number | null,
) => ConstraintModel;

function updated({ space, soft }: Problem, state: SweepState, update: Update): SweepState {
  if (soft.length === 0) return state;
  const entries = keysOf(soft).map((key, j) => {
    const known = state.limits[key] ?? {};
    if (!isMeasured(space, soft[j])) return [key, known] as const;
    const model = update(known.model ?? blankModel(state.theta), gapIn(soft[j]));
    return [key, { ...known, model }] as const;
  });
  return { ...state, limits: Object.fromEntries(entries) };
}

/** Each limit's gradient, corrected along a pair. */
export function withLimitRises(
  problem: Problem,
  state: SweepState,
  pair: readonly Reading[],
  unit: Vector,
): SweepState {
  return updated(problem, state, (model, gapOf) => {
    const [high, low] = pair.map(gapOf);
    if (high === null || low === null) return model;
    const [first, second] = pair.map(({ x }) => problem.space.toTheta(x));
    const arm = over(scaled(minus(first, second), 0.5), unit);
    return withRise(model, { arm, unit, rise: (high - low) / 2 }, 1);
  });
}

/** A pair's mean lies off a curved output's true level, so only repeats of one setting give the gap. */
export function withLimitGaps(
  problem: Problem,
  state: SweepState,
  repeats: readonly Reading[],
): SweepState {
  return updated(problem, state, (model, gapOf) => {
    const gaps = repeats.flatMap((reading) => gapOf(reading) ?? []);
    if (gaps.length === 0) return model;
    const seen = { at: problem.space.toTheta(repeats[0].x), gap: mean(gaps) };
    return withGap(model, seen, settingsOf(problem).gapUptake);
  });
}
