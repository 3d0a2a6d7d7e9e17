import { mean, median, type Vector } from "../../maths/vector.js";

const MEDIAN_OF_NORMAL = 0.6745;

/**
 * Standard errors that a gain must clear at the nth look. The verdict is read after every tell, so
 * the chance of an error is spent ever more thinly: 1 in 200 at the third look, 1 in 2,000 at the 30th.
 */
export const threshold = (looks: number): number => Math.min(3.7, 2.25 + 0.3 * Math.log(looks));

/** The root mean square of numbers that centre on 0, whatever a few wild ones do. */
export function robustSize(values: Vector): number {
  if (values.length === 0) return 0;
  const limit = (4 * median(values.map(Math.abs))) / MEDIAN_OF_NORMAL;
  return Math.sqrt(mean(values.map((value) => Math.min(Math.abs(value), limit || Infinity) ** 2)));
}

/**
 * The value of Student's t that is as rare as z is of a normal variable, by Wallace's bound
 * (Ann. Math. Statist. 30, 1959).
 */
export function student(z: number, freedom: number): number {
  if (freedom === Infinity) return z;
  return freedom < 1 ? Infinity : Math.sqrt(freedom * Math.expm1((z * z) / (freedom - 0.5)));
}

/** The standard deviation of one reading, and the degrees of freedom that it was found with. */
export interface Noise {
  readonly size: number;
  readonly freedom: number;
}

/** How far z standard errors reach, for a mean that is worth this many readings. */
export function margin({ size, freedom }: Noise, readings: number, z: number): number {
  const factor = student(z, freedom);
  return factor === Infinity ? factor : (factor * size) / Math.sqrt(readings);
}

/** A standard error so wide that two of them hold the truth as often as they are taken to. */
export const stderrOf = (noise: Noise, readings: number): number => margin(noise, readings, 2) / 2;

/** What a difference of two means is worth, in readings. */
export const worthOfDifference = (first: number, second: number): number =>
  1 / (1 / first + 1 / second);

/** The noise that the user gave, unless the readings plainly show more. */
export function withKnownNoise(seen: Noise, known?: number): Noise {
  if (known === undefined) return seen;
  const isRefuted = seen.freedom >= 4 && seen.size > known * (1 + 3 / Math.sqrt(seen.freedom));
  return isRefuted ? seen : { size: known, freedom: Infinity };
}
