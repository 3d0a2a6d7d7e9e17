import { distance, dot, minus, norm, over, rms, times, type Vector } from "../../maths/vector.js";
import type { Evidence } from "./evidence.js";

/**
 * How far a round's mean may be from the loss at the iterate: ½·h·|arm|² for the curvature h, and
 * the slope on the way from a centre that was pulled in. h is one figure for the whole run, so it
 * can widen an error bar but is too rough to correct a value. Lengths are in units of c.
 */
export interface Lift {
  /** The sums of a least-squares line through the origin, whose slope is h. */
  readonly xx: number;
  readonly xy: number;
  /** The last round's centre, mean loss and ½·|arm|². */
  readonly centre: Vector;
  readonly level: number;
  readonly spread: number;
  /** A running mean of the rise from a round's centre to its iterate. */
  readonly offset: number;
}

interface Sighting {
  readonly evidence: Evidence;
  readonly level: number;
  readonly theta: Vector;
  readonly gradient: Vector;
  readonly c: Vector;
}

const UPTAKE = 0.1;

export function lifted(last: Lift | undefined, sighting: Sighting): Lift | undefined {
  const { evidence, level, theta, gradient, c } = sighting;
  const { centre } = evidence.layout;
  const shares = over(evidence.layout.c, c);
  const arms = evidence.pairs.map(({ arm, multiple }) => norm(times(arm, shares)) / multiple);
  const spread = rms(arms) ** 2 / 2;
  const riseTo = (point: Vector): number => dot(gradient, minus(point, centre));

  let { xx = 0, xy = 0, offset = riseTo(theta) } = last ?? {};
  const fit = (x: number, y: number): void => {
    xx += x * x;
    xy += x * y;
  };
  const atCentre = evidence.centre();
  if (atCentre !== null) fit(spread, level - atCentre);
  if (last) {
    // Looking back, since the noise in the last ĝ set the step and would pass for curvature.
    const stride = distance(last.centre, centre, c) ** 2 / 2;
    fit(stride + last.spread - spread, last.level - level - riseTo(last.centre));
  }
  offset += UPTAKE * (riseTo(theta) - offset);
  const isSound = [xx, xy, spread, offset].every(Number.isFinite);
  return isSound ? { xx, xy, centre, level, spread, offset } : last;
}

/** h; 0 until something shows it. */
export function curvatureOf(lift?: Lift): number {
  return lift && lift.xx > 0 ? lift.xy / lift.xx : 0;
}

export function sizeOf(lift?: Lift): number {
  return lift ? Math.hypot(curvatureOf(lift) * lift.spread, lift.offset) : 0;
}
