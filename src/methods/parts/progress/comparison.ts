import {
  clamp,
  deviation,
  distance,
  largest,
  mean,
  minBy,
  norm,
  over,
  rms,
  type Vector,
} from "../../../maths/vector.js";
import type { Comparison } from "../../method.js";
import type { Problem } from "../../problem.js";
import { milestoneBy } from "../../verdict/outlook.js";
import { shortfallOf } from "../../verdict/scale.js";
import {
  margin,
  robustSize,
  stderrOf,
  threshold,
  worthOfDifference,
  type Noise,
} from "../../verdict/significance.js";
import { offsetDoubt, type Opening, type Progress } from "./progress.js";
import { levelNow, type Lift, type Stance } from "./series.js";

/** All that the estimate is judged by. */
export interface Standing {
  readonly progress: Progress;
  readonly stance: Stance;
  readonly noise: Noise;
  readonly lift: Lift;
  /** In θ. */
  readonly estimate: Vector;
  readonly c: Vector;
}

/** One measure of the gain from the start to the latest rounds. */
interface Measure {
  readonly gain: number;
  /** What it is worth against the noise. */
  readonly readings: number;
  /** How far off it may be, other than by noise. */
  readonly bias: number;
}

/** A first pair this much steeper than the next three may hold a spike. */
const SPIKE = 5;
/** Rounds before which no gain is ruled out. Unless the noise was given, twice as many: it may all be slope. */
const ROUNDS_FOR_NONE = 5;

/** Pairs stand beside the start and the estimate, never on them, so each doubt is charged in full. */
export function compare(problem: Problem, standing: Standing): Comparison {
  const { progress, stance, noise, lift, estimate, c } = standing;
  const way = distance(estimate, problem.space.toTheta(problem.space.start), c);
  if (way === 0)
    return progress.rounds < ROUNDS_FOR_NONE ? { code: "unknown" } : { code: "no-gain", gain: 0 };

  if (hasRunOff(problem, progress)) return { code: "worse" };

  const offCentre = offCentreBias(problem, standing);
  const doubtOf = ({ readings, bias }: Measure): number =>
    margin(noise, readings, threshold(progress.rounds)) + bias + offCentre;
  const [byLevels, byCentres = byLevels] = measuresOf(problem, standing);
  // Where the curvature has changed on the way the two disagree, and it is the levels that mislead.
  const agree =
    byCentres.gain > 0 && byLevels.gain > 0 && byLevels.gain < byCentres.gain + 2 * noise.size;
  const usable = agree ? [byLevels, byCentres] : [byCentres];
  const measure = minBy(usable, (each) => doubtOf(each) - each.gain);
  const { gain, readings, bias } = measure;

  const slope = rms(progress.objective.rises.slice(-2));
  const overshoot = (Math.hypot(lift.size, lift.stderr) + slope / 2) * stance.stride ** 2;
  const unseen = Math.hypot(
    bias,
    gain - byCentres.gain,
    offCentre,
    offsetDoubt(progress),
    overshoot,
    slope * stance.stride,
  );
  const stderr = Math.hypot(stderrOf(noise, readings), unseen);
  if (!Number.isFinite(gain + stderr)) return { code: "unknown" };

  const shown = Math.abs(gain) - doubtOf(measure) - overshoot;
  if (gain > 0) {
    const drift = slopesExplain(standing, gain, way) ? 0 : driftOf(problem, standing, 1);
    if (shown > drift) return { code: "better", gain, stderr };
  } else {
    const recovery = slope * stance.stride * Math.sqrt(c.length);
    const isStale =
      byCentres !== byLevels && !progress.last.readCentre && -byLevels.gain < -gain / 2;
    const hasSteepened = slope > 4 * (progress.opening.rises[0] + noise.size);
    const drift = hasSteepened ? 0 : driftOf(problem, standing, -1);
    if (shown - recovery > drift && !isStale) return { code: "worse", gain, stderr };
  }
  return { code: showsNoGain(standing, measure, unseen) ? "no-gain" : "unknown", gain, stderr };
}

/**
 * Steps that are too long hide the noise, and leave the estimate far from any reading. But levels that
 * keep climbing, with pairs that steepen as drift could not make them, are worse by any measure.
 */
function hasRunOff(problem: Problem, { opening, objective }: Progress): boolean {
  const start = shortfallOf(problem, mean(opening.levels));
  const losses = objective.levels.slice(-4).map((level) => shortfallOf(problem, level) - start);
  const first = largest(opening.rises);
  const climbs = losses.every((loss, i) => loss > (losses[i - 1] ?? 10 * first));
  return losses.length === 4 && climbs && rms(objective.rises.slice(-4)) > 4 * first;
}

function showsNoGain(standing: Standing, { gain, readings }: Measure, unseen: number): boolean {
  const { progress, noise } = standing;
  const { rounds, objective } = progress;
  if (rounds < (noise.freedom === Infinity ? 1 : 2) * ROUNDS_FOR_NONE) return false;
  const isNoise = deviation(objective.levels) < 1.2 * noise.size && unseen < 4 * noise.size;
  const scatter = noise.size / Math.sqrt(readings);
  const allowed = Math.min(2.5, rounds / ROUNDS_FOR_NONE) * scatter;
  return isNoise && !hadSlope(standing) && Math.abs(gain) < allowed;
}

const hadSlope = ({ progress: { opening, wentDownhill }, noise }: Standing): boolean =>
  wentDownhill || rms(opening.rises.slice(0, 3)) > 1.7 * noise.size;

/** By the levels of the pairs, and by the readings at their centres if there are any. */
function measuresOf(
  problem: Problem,
  { progress, stance, noise, lift }: Standing,
): [Measure, Measure?] {
  const { opening, objective } = progress;
  const [level, readings] = levelNow(objective, stance, noise);
  const gainFrom = (start: number): number =>
    shortfallOf(problem, start) - shortfallOf(problem, level - lift.size);
  // As pairs narrow, their mean falls though the estimate has not improved.
  const narrowing = opening.spread / stance.spread - 1;
  const byLevels = {
    gain: gainFrom(mean(opening.levels) - lift.size * (1 + narrowing)),
    readings: worthOfDifference(2 * opening.pairs * opening.levels.length, readings),
    bias: lift.stderr * Math.abs(narrowing) + spikeIn(opening),
  };
  const { atCentre } = opening;
  if (atCentre === undefined) return [byLevels];
  const gain = gainFrom(atCentre);
  const mayBeSpike = atCentre > opening.levels[0] + opening.rises[0];
  const bias = lift.stderr + (mayBeSpike ? Math.max(0, gain - byLevels.gain) : 0);
  return [byLevels, { gain, readings: worthOfDifference(1, readings), bias }];
}

function spikeIn({ rises: [first, ...next] }: Opening): number {
  return first > SPIKE * largest(next) || next.length < 2 ? first : 0;
}

/** The length of a gradient, by unit of c, that gives pairs of this half difference. */
const steepnessOf = ({ progress, c }: Standing, rise: number): number =>
  rise * Math.sqrt(c.length / (2 * progress.opening.spread));

/** A start on a bound was measured from further in, where it may read worse than it is. */
function offCentreBias({ space }: Problem, standing: Standing): number {
  const { progress, estimate, c } = standing;
  const { opening, objective, last } = progress;
  const pulls = space.toTheta(space.start).map((start, i) => {
    const pull = opening.centre[i] - start;
    const hasLeftBound = (estimate[i] - start) / pull > 1.5;
    const shared = clamp((last.centre[i] - estimate[i]) / pull, 0, 1) || 0;
    return hasLeftBound ? 0 : pull * (1 - shared);
  });
  const rise = Math.max(rms(opening.rises), robustSize(objective.rises));
  return 1.5 * steepnessOf(standing, rise) * norm(over(pulls, c));
}

/** Drift moves the levels, but not the difference within a pair. */
function slopesExplain(standing: Standing, gain: number, way: number): boolean {
  const { steepest } = standing.progress.objective;
  return hadSlope(standing) && gain < 3 * way * steepnessOf(standing, steepest);
}

/** The most that steady drift may have added to a gain (1) or a loss (−1), by the later half. */
function driftOf(problem: Problem, { progress, stance, noise }: Standing, sign: number): number {
  const earlier = milestoneBy(progress.milestones, progress.rounds / 2);
  if (!earlier || earlier.rounds < 2) return Infinity;
  const [level] = levelNow(progress.objective, stance, noise);
  const fall = shortfallOf(problem, earlier.level) - shortfallOf(problem, level);
  const scale = progress.rounds / (progress.rounds - earlier.rounds);
  return Math.max(0, sign * fall + noise.size / 2) * scale;
}
