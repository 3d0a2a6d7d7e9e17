import {
  between,
  clamp,
  dot,
  mean,
  median,
  minBy,
  minus,
  norm,
  over,
  plus,
  scaled,
  times,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { Bowl, kept, pairsPerSweep } from "./bowl.js";
import { carried, learnPlanes } from "./planes.js";
import type { SweepState } from "./state.js";
import { descended } from "./step.js";

export const WIDEST = 0.16;
const NARROWEST = 1e-5;
/** Pairs that only take the measure of the plant, before the first step. */
export const WARM_UP = 3;
/** In typical surprises. */
const GLITCH = 6;
/** A pair's height in noise levels, over the root of the number of knobs. */
const CLEARANCE = 6;
/** The noise level is only roughly known, so steps never stop on its word alone. */
const LEAST_TRUST = 0.2;
const LEAST_STIFFNESS = 0.7;
/** Slow, since one sweep says little of any one knob. */
const STRETCH_RATE = 0.08;

/** Folds in a pair, and the centre readings that came with it. */
export function learnPair(
  problem: Problem,
  before: SweepState,
  pair: readonly Reading[],
  centres: readonly Reading[],
): SweepState {
  const { space } = problem;
  const [first, second] = pair.map(({ x }) => space.toTheta(x));
  const [middle, half] = [between(first, second), scaled(minus(first, second), 0.5)];
  const old = new Bowl(space, before);
  const size = old.sizeOf(half);
  if (!(size > 0)) return before;
  const slope = (pair[0].loss - pair[1].loss) / 2;
  const surprise = slope - dot(old.gradientAt(middle), half);
  const state = {
    ...withCentres(problem, before, old, mean(pair.map(({ loss }) => loss)), size, centres),
    surprises: kept(before.surprises, surprise / Math.sqrt(size), 40),
    pairs: before.pairs + 1,
    safe: before.theta,
    failureRate: 0.9 * before.failureRate,
  };

  const bowl = new Bowl(space, state);
  const expected = (bowl.surprise * Math.sqrt(size)) / state.width;
  if (state.pairs > WARM_UP && expected > 0 && Math.abs(surprise) > GLITCH * expected) {
    const level = median(state.levels.length > 0 ? state.levels : [0]) + bowl.riseTo(first);
    const { point } = minBy(pair, ({ loss }) => -Math.abs(loss - level));
    return reviewed(problem, { ...state, glitches: kept(state.glitches, point, 100) });
  }
  const trust = Math.max(LEAST_TRUST, 1 - bowl.noise ** 2 / 2 / expected ** 2 || 0);
  // Along a line that is stiffer than most, as its pair's height shows, the usual step would overshoot.
  const height = mean(pair.map(({ loss }) => loss)) - median(state.levels) - bowl.riseTo(middle);
  const stiffness = Math.max(
    LEAST_STIFFNESS,
    (height - bowl.noise) / ((bowl.curvature * size) / 2) || 0,
  );
  const gain = state.pairs > WARM_UP ? (trust * state.damping) / stiffness : 0;
  const dual = bowl.dualOf(half);
  const corrected = {
    ...state,
    gradient: plus(state.gradient, dual, gain * surprise),
    sweepSlopes: plus(state.sweepSlopes, dual, slope),
    planes: learnPlanes(problem, state, bowl, pair, centres),
  };
  return reviewed(problem, resized(descended(problem, corrected), bowl));
}

/** Centre readings give the noise, the level, and with the pair's mean the curvature. */
function withCentres(
  { space }: Problem,
  state: SweepState,
  bowl: Bowl,
  pairMean: number,
  size: number,
  centres: readonly Reading[],
): SweepState {
  if (centres.length === 0) return state;
  const losses = centres.map(({ loss }) => loss);
  const rise = bowl.riseTo(space.toTheta(centres[0].x));
  return {
    ...state,
    curvatures: kept(state.curvatures, (2 * (pairMean - mean(losses))) / size, 7),
    repeats: losses.length > 1 ? kept(state.repeats, losses[0] - losses[1], 40) : state.repeats,
    levels: [...state.levels, ...losses.map((loss) => loss - rise)].slice(-8),
    startLoss: state.startLoss ?? mean(losses),
  };
}

/** A pair should rise about as far as there is left to fall, and well clear of the noise. */
function resized(state: SweepState, { curvature, surprise, noise, free }: Bowl): SweepState {
  const rise = (curvature * state.width ** 2) / 2;
  if (!(rise > 0) || state.pairs <= WARM_UP) return state;
  const wanted = Math.max((free * surprise ** 2) / (4 * rise), CLEARANCE * noise * Math.sqrt(free));
  return {
    ...state,
    width: clamp(state.width * clamp(wanted / rise, 0.5, 2) ** 0.05, NARROWEST, WIDEST),
  };
}

/**
 * After each sweep, compares its move with the last one's. A knob that keeps going one way gets longer
 * steps; where the moves undo each other, noise has the upper hand and all steps shrink.
 */
function reviewed(problem: Problem, state: SweepState): SweepState {
  const { space, track } = problem;
  if (state.pairs <= WARM_UP || (state.pairs - WARM_UP) % pairsPerSweep(space) !== 0) return state;
  const { extents } = space.shape;
  const { unit } = new Bowl(space, state);
  const move = minus(state.theta, state.sweepStart);
  const next = {
    ...state,
    sweepStart: state.theta,
    lastMove: move,
    effects: plus(
      state.effects,
      times(state.sweepSlopes, extents).map((effect) => effect ** 2),
    ),
    sweepSlopes: zeros(move.length),
  };
  if (!state.lastMove) return next;
  const [now, then] = [move, state.lastMove].map((each) => over(each, unit));
  const agreement = dot(now, then) / (norm(now) * norm(then)) || 0;
  const typical = (norm(now) * norm(then)) / now.length;
  const own = times(now, then).map((product) => product / (Math.abs(product) + 0.3 * typical) || 0);
  const average = mean(own);
  return {
    ...next,
    damping: clamp(state.damping * Math.exp(agreement), track ? 0.3 : 0.01, 1.5),
    stretch: state.stretch.map((stretch, i) =>
      clamp(stretch * Math.exp(STRETCH_RATE * (own[i] - average)), 0.1, 4),
    ),
  };
}

/** Backs away from a failed pair, the further the more often that has happened of late. */
export function learnFailure(
  { space }: Problem,
  state: SweepState,
  failures: readonly Vector[],
): SweepState {
  const failureRate = 0.9 * state.failureRate + 0.1;
  const away =
    failures.length === 1
      ? between(state.theta, space.toTheta(failures[0]), -2 * failureRate ** 2)
      : between(state.theta, state.safe, 0.5);
  const theta = space.box.low.map((low, i) => clamp(away[i], low, space.box.high[i]));
  const width = Math.max(NARROWEST, state.width * (1 - failureRate / 3));
  return {
    ...state,
    theta,
    width,
    failureRate,
    planes: carried(state.planes, minus(theta, state.theta)),
  };
}
