import {
  between,
  dot,
  mean,
  median,
  minBy,
  minus,
  plus,
  rms,
  scaled,
  type Vector,
} from "../../../maths/vector.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { resized } from "./adaptation.js";
import { Bowl, lossNoise } from "./bowl.js";
import { withLimitGaps, withLimitRises } from "./limits.js";
import { withRung } from "./opening.js";
import { sampleOf, withRepeats } from "./samples.js";
import { settingsOf } from "./settings.js";
import { kept, type PairBlock, type SweepState } from "./state.js";

const GLITCHES_KEPT = 100;

/** A pair as the rig really measured it. */
interface Line {
  readonly ends: readonly Reading[];
  readonly middle: Vector;
  readonly half: Vector;
  /** See `Bowl.sizeOf`. */
  readonly size: number;
  readonly level: number;
  /** Its half difference, less the bowl's. */
  readonly surprise: number;
}

/** Folds in a pair and the readings of its centre. θ stays where it is until the round's end. */
export function learnPair(
  problem: Problem,
  before: SweepState,
  { rung }: PairBlock,
  readings: readonly (Reading | null)[],
): SweepState {
  const [ends, centres] = [readings.slice(0, 2), readings.slice(2)].map((part) =>
    part.filter((reading) => reading !== null),
  );
  const bowl = new Bowl(problem, before);
  const line = lineOf(problem, bowl, ends);
  if (rung === undefined) {
    const counted = { ...before, pairs: before.pairs + 1 };
    // A batch lays out pairs before the opening has shown how wide they may be.
    if (!line || before.isOpening || line.size > (2 * before.widest) ** 2) return counted;
    return corrected(problem, observed(problem, counted, bowl, line, centres), line);
  }
  if (!before.isOpening || rung !== before.rungs.length) return before;
  if (!line || centres.length === 0) return withRung(problem, before, rung, null);
  const height = line.level - mean(centres.map(({ loss }) => loss));
  return withRung(problem, observed(problem, before, bowl, line, centres), rung, {
    height,
    size: line.size,
  });
}

function lineOf({ space }: Problem, bowl: Bowl, ends: readonly Reading[]): Line | undefined {
  if (ends.length < 2) return undefined;
  const [first, second] = ends.map(({ x }) => space.toTheta(x));
  const [middle, half] = [between(first, second), scaled(minus(first, second), 0.5)];
  const size = bowl.sizeOf(half);
  const surprise = (ends[0].loss - ends[1].loss) / 2 - dot(bowl.gradientAt(middle), half);
  const level = mean(ends.map(({ loss }) => loss));
  return size > 0 ? { ends, middle, half, size, level, surprise } : undefined;
}

/** Centre readings give the noise, the level, and with the pair's mean the curvature. */
function observed(
  problem: Problem,
  before: SweepState,
  bowl: Bowl,
  { ends, size, level, surprise }: Line,
  centres: readonly Reading[],
): SweepState {
  const { surprisesKept, curvaturesKept, levelsKept } = settingsOf(problem);
  const state = {
    ...withLimitRises(problem, before, ends, bowl.unit),
    surprises: kept(before.surprises, surprise / Math.sqrt(size), surprisesKept),
  };
  if (centres.length === 0) return state;
  const [{ x }] = centres;
  const losses = centres.map(({ loss }) => loss);
  const rise = bowl.riseTo(problem.space.toTheta(x));
  const repeated = withRepeats(problem, state, sampleOf(problem, x, centres));
  return {
    ...withLimitGaps(problem, repeated, centres),
    curvatures: kept(state.curvatures, (2 * (level - mean(losses))) / size, curvaturesKept),
    levels: [...state.levels, ...losses.map((loss) => loss - rise)].slice(-levelsKept),
  };
}

/** The bowl's gradient, corrected along the pair's line by as much of the surprise as can be believed. */
function corrected(problem: Problem, state: SweepState, line: Line): SweepState {
  const { glitchScore, leastTrust, leastStiffness, scalesByStiffness, stepsOfDoubt } =
    settingsOf(problem);
  const { ends, middle, half, size, level, surprise } = line;
  const bowl = new Bowl(problem, state);
  const expected = (bowl.surprise * Math.sqrt(size)) / state.width;
  const atMiddle = median(state.levels) + bowl.riseTo(middle);
  const height = (bowl.curvature * size) / 2;
  if (expected > 0 && Math.abs(surprise) > glitchScore * expected) {
    const { point } = minBy(ends, ({ loss }) => -Math.abs(loss - atMiddle - height));
    return { ...state, glitches: kept(state.glitches, point, GLITCHES_KEPT) };
  }
  const stated = lossNoise(problem, state, rms(ends.map(({ stderr }) => stderr ?? 0)));
  const usualTrust = Math.max(leastTrust, 1 - bowl.noise ** 2 / 2 / expected ** 2 || 0);
  const trust = usualTrust * Math.min(1, (2 * expected ** 2) / stated ** 2 || 1);
  // The level at the middle is itself a forecast, which each step since the last centre reading blurs.
  const fallPerStep = expected ** 2 / (2 * bowl.curvature * size);
  const excess = (level - atMiddle - bowl.noise - height) / (height + stepsOfDoubt * fallPerStep);
  const stiffness = scalesByStiffness ? Math.max(leastStiffness, 1 + excess || 1) : 1;
  const gain = (trust * state.damping) / stiffness;
  const gradient = plus(state.gradient, bowl.dualOf(half), gain * surprise);
  return resized(problem, { ...state, gradient }, bowl);
}
