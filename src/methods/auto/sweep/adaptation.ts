import { clamp, dot, mean, minus, norm, over, times } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { Bowl } from "./bowl.js";
import { settingsOf } from "./settings.js";
import { pairsPerSweep, type SweepState } from "./state.js";

/** A pair should rise about as far as there is left to fall, and well clear of the noise. */
export function resized(problem: Problem, state: SweepState, bowl: Bowl): SweepState {
  const { clearance, widthRate, narrowest } = settingsOf(problem);
  const { curvature, surprise, noise, free } = bowl;
  const rise = (curvature * state.width ** 2) / 2;
  if (!(rise > 0)) return state;
  const wanted = Math.max((free * surprise ** 2) / (4 * rise), clearance * noise * Math.sqrt(free));
  const width = state.width * clamp(wanted / rise, 0.5, 2) ** widthRate;
  return { ...state, width: clamp(width, narrowest, state.widest) };
}

/**
 * After each sweep, compares its move with the last one's. A knob that keeps going one way gets longer
 * steps; where the moves undo each other, noise has the upper hand and all steps shrink.
 */
export function reviewed(problem: Problem, state: SweepState): SweepState {
  const { theta, pairs, sweep } = state;
  if (pairs - sweep.at < pairsPerSweep(problem)) return state;
  const move = minus(theta, sweep.from);
  const next = { ...state, sweep: { from: theta, at: pairs, lastMove: move } };
  if (!sweep.lastMove) return next;

  const { dampingRate, stretchRate, leastStretch, mostStretch, ...settings } = settingsOf(problem);
  const { unit } = new Bowl(problem, state);
  const [now, then] = [move, sweep.lastMove].map((each) => over(each, unit));
  const agreement = dot(now, then) / (norm(now) * norm(then)) || 0;
  // Each knob's own agreement runs from -1 to 1, and is near 0 if it hardly moved.
  const slight = (0.3 * norm(now) * norm(then)) / now.length;
  const own = times(now, then).map((product) => product / (Math.abs(product) + slight) || 0);
  const average = mean(own);
  const least = problem.track ? settings.leastTrackingDamping : settings.leastDamping;
  return {
    ...next,
    damping: clamp(state.damping * Math.exp(dampingRate * agreement), least, settings.mostDamping),
    stretch: state.stretch.map((stretch, i) =>
      clamp(stretch * Math.exp(stretchRate * (own[i] - average)), leastStretch, mostStretch),
    ),
  };
}
