import { distance, dot, minus, norm, over, rms, times, type Vector } from "../../maths/vector.js";
import type { Evidence } from "./evidence.js";

/**
 * The loss's mean curvature h, one figure for the whole run: a round's level lies ½·h·|arm|² above
 * the loss at its centre. Lengths are in units of c.
 */
export interface CurvatureFit {
  /** The sums of a least-squares line through the origin, whose slope is h. */
  readonly xx: number;
  readonly xy: number;
  /** The last round's centre, mean loss and ½·|arm|². */
  readonly centre: Vector;
  readonly level: number;
  readonly spread: number;
}

interface Sighting {
  readonly evidence: Evidence;
  readonly level: number;
  readonly gradient: Vector;
  readonly c: Vector;
}

export function refittedCurvature(
  last: CurvatureFit | undefined,
  { evidence, level, gradient, c }: Sighting,
): CurvatureFit | undefined {
  const { centre } = evidence.layout;
  const shares = over(evidence.layout.c, c);
  const arms = evidence.pairs.map(({ arm, multiple }) => norm(times(arm, shares)) / multiple);
  const spread = rms(arms) ** 2 / 2;

  let { xx = 0, xy = 0 } = last ?? {};
  const fit = (x: number, y: number): void => {
    xx += x * x;
    xy += x * y;
  };
  const atCentre = evidence.centre();
  if (atCentre !== null) fit(spread, level - atCentre);
  if (last) {
    // Looking back, since the noise in the last ĝ set the step and would pass for curvature.
    const stride = distance(last.centre, centre, c) ** 2 / 2;
    const rise = dot(gradient, minus(last.centre, centre));
    fit(stride + last.spread - spread, last.level - level - rise);
  }
  return [xx, xy, spread].every(Number.isFinite) ? { xx, xy, centre, level, spread } : last;
}

/** h; 0 until something shows it. */
export function curvatureOf(fit?: CurvatureFit): number {
  return fit && fit.xx > 0 ? fit.xy / fit.xx : 0;
}
