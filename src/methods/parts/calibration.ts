import { largest, mean, median, norm, type Vector } from "../../maths/vector.js";

/** What one round shows of the loss, with lengths in units of c. */
export interface Sample {
  /** The size of a gradient that is to give a step of one stride. */
  readonly slope: number;
  /** The curvature that limits the gain: the trace of the Hessian, for a simultaneous pair. */
  readonly bend: number;
}

export function sampleOf(gradient: Vector, bends: Vector, c: Vector, strides: Vector): Sample {
  const slopes = gradient.map((g, i) => (strides[i] > 0 ? (g * c[i] ** 2) / strides[i] : 0));
  return { slope: largest(slopes.map(Math.abs)), bend: norm(bends) };
}

/** How many rounds calibrate, out of all that the budget has room for. */
export function samplesWanted(rounds: number): number {
  return Math.max(1, Math.min(Math.ceil(rounds / 5), 7));
}

/**
 * The gain ā in a_1 = ā·c². The first steps are about one stride long, but never pass the
 * minimum along their own line. Both limits scale with the readings, so their unit drops out.
 */
export function gainFrom(samples: readonly Sample[]): number {
  const slope = typical(samples.map((sample) => sample.slope));
  const bend = typical(samples.map((sample) => sample.bend));
  return 1 / Math.max(slope, bend);
}

/** The median, which a glitch cannot move; the mean, where a coarse instrument gives mostly 0. */
export function typical(sizes: Vector): number {
  return median(sizes) || mean(sizes);
}
