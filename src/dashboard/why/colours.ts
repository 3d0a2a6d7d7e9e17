import { clamp, median, range, smallest } from "../../maths/vector.js";
import { scaleAround, type Scale } from "../chart/scale.js";
import { likelyRange } from "../session/expected.js";
import type { Expected } from "../session/quantities.js";

/** From ColorBrewer's YlGnBu. It darkens steadily, so it reads in grey too, and has no red. */
const STOPS = ["#ffffd9", "#c7e9b4", "#41b6c4", "#225ea8"];
const STEPS = 16;

/** Few enough that the edges between them serve as contours. */
export const COLOURS = range(STEPS).map((step) => {
  const along = (step / (STEPS - 1)) * (STOPS.length - 1);
  const stop = Math.min(Math.floor(along), STOPS.length - 2);
  const share = Math.round(100 * (along - stop));
  return `color-mix(in oklab, ${STOPS[stop + 1]} ${share}%, ${STOPS[stop]})`;
});

/** No narrower than the tightest likely range on the map, or noise would be painted as a peak. */
export function colourScale(expected: readonly Expected[]): Scale {
  const stderr = smallest(expected.map((each) => each.stderr ?? 0));
  const values = expected.map(({ value }) => value);
  return scaleAround([...values, ...likelyRange({ value: median(values), stderr })]);
}

/** The place in `COLOURS` of a value so far along the scale. */
export const stepOf = (share: number): number => clamp(Math.floor(share * STEPS), 0, STEPS - 1);
