import { median, range } from "../../../maths/vector.js";
import type { Datum, Surface } from "./surface.js";

/** In standard deviations of what the other readings predict. */
const THRESHOLD = 5;
const MEDIAN_OF_NORMAL = 0.6745;
const LEAST_TYPICAL = 0.6;
const FEWEST = 10;
const MOST_SHARE = 0.2;

export interface Screening {
  /** Places in the surface's data. */
  readonly outliers: readonly number[];
  /** The score beyond which a reading is one. */
  readonly limit: number;
}

/** The data that the rest cannot explain. The worst goes first, since it makes its neighbours look wrong too. */
export function screen(surface: Surface, mayGo: (i: number) => boolean): Screening {
  const n = surface.data.length;
  const outliers: number[] = [];
  if (n < FEWEST) return { outliers, limit: Infinity };
  let { inverse, weights } = surface;
  for (;;) {
    const kept = range(n).filter((i) => !outliers.includes(i));
    const scoreOf = (i: number): number => Math.abs(weights[i]) / Math.sqrt(inverse[i * n + i]);
    // A fit that outliers have loosened gives small scores all round, so the limit follows them down.
    const typical = Math.max(LEAST_TYPICAL, median(kept.map(scoreOf)) / MEDIAN_OF_NORMAL);
    const limit = THRESHOLD * typical;
    const [worst] = kept
      .filter((i) => scoreOf(i) > limit && mayGo(i))
      .sort((a, b) => scoreOf(b) - scoreOf(a));
    if (worst === undefined || outliers.length >= MOST_SHARE * n) return { outliers, limit };
    outliers.push(worst);
    const column = inverse.slice(worst * n, (worst + 1) * n);
    const share = weights[worst] / column[worst];
    weights = weights.map((weight, i) => weight - share * column[i]);
    inverse = inverse.map(
      (entry, k) => entry - (column[Math.floor(k / n)] * column[k % n]) / column[worst],
    );
  }
}

/** How many standard deviations a datum from outside the surface lies from what it predicts. */
export function scoreOf(surface: Surface, datum: Datum): number {
  const site = surface.siteAt(datum);
  const variance =
    Math.max(0, surface.covariance(site, site)) + surface.noiseAt(site.mean) / datum.count;
  return Math.abs(surface.warp.toLatent(datum.value) - site.mean) / Math.sqrt(variance);
}
