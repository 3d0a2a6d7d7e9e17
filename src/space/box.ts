import { clamp, type Vector } from "../maths/vector.js";

export interface Box {
  readonly low: Vector;
  readonly high: Vector;
}

export const clamped = (point: Vector, { low, high }: Box): number[] =>
  point.map((value, i) => clamp(value, low[i], high[i]));

/** The box, closed up on the values of x for some of the parameters. */
export function pinned({ low, high }: Box, x: Vector, isPinned: (i: number) => boolean): Box {
  const pin = (side: Vector): number[] => side.map((value, i) => (isPinned(i) ? x[i] : value));
  return { low: pin(low), high: pin(high) };
}
