import { readingText, toResolution } from "../format.js";
import type { Expected } from "./quantities.js";

/** A likely range reaches this many standard errors to either side. */
export const SURE_ERRORS = 2;

export function likelyRange({ value, stderr = 0 }: Expected): [low: number, high: number] {
  return [value - SURE_ERRORS * stderr, value + SURE_ERRORS * stderr];
}

/** A value to the precision that its error warrants: ± 0.4, but ± 0.14. */
export function expectedText({ value, stderr }: Expected): { value: string; error?: string } {
  // An error this small is the rounding of a fit to noiseless readings.
  const isExact = !stderr || stderr < 1e-12 * Math.abs(value);
  return {
    value: isExact ? readingText(value) : toResolution(value, stderr / 3),
    error: stderr ? toResolution(stderr, stderr / 3) : undefined,
  };
}

export function expectedLine(expected: Expected, unit?: string): string {
  const { value, error } = expectedText(expected);
  return [value, error && `± ${error}`, unit].filter(Boolean).join("\u00a0");
}
