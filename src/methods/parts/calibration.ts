import {
  largest,
  mean,
  median,
  norm,
  over,
  scaled,
  sum,
  times,
  type Vector,
} from "../../maths/vector.js";
import type { Space } from "../../space/space.js";

/** What stands in for the gains that were left out. */
export interface Tuning {
  /** 0 for a parameter that has been held from the start. */
  readonly c: Vector;
  readonly A: number;
  /** a_1, where no reading is needed to know it. */
  readonly firstGain?: number;
  readonly samples: readonly Sample[];
  readonly samplesWanted: number;
}

/** What one round shows of the loss, with lengths in units of c. */
export interface Sample {
  /** 1 over the gain at which this round would give half the longest step. */
  readonly slope: number;
  /**
   * The curvature that limits the gain: the trace of the Hessian, for a simultaneous pair. It keeps
   * its sign, so that noise cancels over the rounds and does not pass for curvature.
   */
  readonly bend: number;
}

export function sampleOf(gradient: Vector, bends: Vector, c: Vector, limits: Vector): Sample {
  const slopes = over(times(gradient, times(c, c)), scaled(limits, 0.5));
  const bend = sum(bends) < 0 ? -norm(bends) : norm(bends);
  return { slope: largest(slopes.map(Math.abs)), bend };
}

/** Readings that do not differ at all say nothing of scale, so the pairs widen until they do. */
export function calibrated(space: Space, tuning: Tuning, sample: Sample): Tuning {
  const isFlat = !Number.isFinite(1 / (sample.slope + Math.abs(sample.bend)));
  if (!isFlat) return { ...tuning, samples: [...tuning.samples, sample] };
  if (tuning.samples.length > 0) return tuning;
  const widest = scaled(space.shape.extents, 0.3);
  return { ...tuning, c: tuning.c.map((c, i) => Math.max(c, Math.min(1.2 * c, widest[i]))) };
}

/** How many rounds calibrate, out of all that the budget has room for. */
export function samplesWanted(rounds: number): number {
  return Math.max(1, Math.min(Math.ceil(rounds / 5), 7));
}

/**
 * The gain ā in a_1 = ā·c². The first steps are about c long, but never pass the
 * minimum along their own line. Both limits scale with the readings, so their unit drops out.
 */
export function gainFrom(samples: readonly Sample[]): number {
  const slope = typical(samples.map((sample) => sample.slope));
  const bends = samples.map((sample) => sample.bend);
  return 1 / (Math.max(slope, Math.abs(typical(bends))) || typical(bends.map(Math.abs)));
}

/** The median, which a glitch cannot move; the mean, where a coarse instrument gives mostly 0. */
export function typical(sizes: Vector): number {
  return median(sizes) || mean(sizes);
}
