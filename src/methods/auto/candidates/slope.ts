import { clamp, largest, sum } from "../../../maths/vector.js";
import type { Model } from "../surrogate/model.js";
import type { Read } from "./evidence.js";

/** Slopes are taken between each reading and so many before it. */
const WINDOW = 40;

/**
 * How fast limit j's gap may change over a range: its Lipschitz constant, as far as readings can show it.
 * A step in a random direction sees only 1/√p of the steepest slope among p knobs. So while the readings
 * are too few to have found that direction, their typical slope is scaled up by as much.
 */
export function slopeOf(
  { encoding, settings, free }: Model,
  read: readonly Read[],
  j: number,
  noise: number,
): number {
  const known = read.filter(({ gapsNow }) => !Number.isNaN(gapsNow[j]));
  const pairs = known.flatMap((a, i) =>
    known.slice(Math.max(0, i - WINDOW), i).map((b) => ({
      rise: Math.abs(a.gapsNow[j] - b.gapsNow[j]),
      run: encoding.distance(a.x, b.x),
    })),
  );
  const steepest = largest(
    pairs.map(({ rise, run }) => (rise - 4 * noise) / Math.max(settings.firstSafeStep, run)),
  );
  const runs = sum(pairs.map(({ run }) => run ** 2));
  const typical = runs > 0 ? Math.sqrt(sum(pairs.map(({ rise }) => rise ** 2)) / runs) : 0;
  const unseen = clamp(
    (settings.slopeSeenAfter * free ** 2) / known.length,
    1,
    Math.min(free, settings.mostUnseen),
  );
  return Math.max(0, steepest, settings.slopeMargin * Math.sqrt(unseen) * typical || 0);
}
