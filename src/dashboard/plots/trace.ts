import type { Place } from "../chart/scale.js";
import { likelyRange, SURE_ERRORS } from "../session/expected.js";
import type { Expected } from "../session/quantities.js";

export const BAND_WORDS = `Likely range (${SURE_ERRORS} standard errors)`;

/** Expected values as a line, and the outline of their likely range where that is known. */
export function traceOf(steps: readonly (Expected & { at: number })[]): {
  line: Place[];
  band: Place[];
} {
  const known = steps.filter(({ stderr }) => stderr !== undefined);
  const edge = (side: 0 | 1): Place[] => known.map((step) => [step.at, likelyRange(step)[side]]);
  return {
    line: steps.map(({ at, value }) => [at, value]),
    band: [...edge(1), ...edge(0).reverse()],
  };
}
