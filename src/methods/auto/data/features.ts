import { deviation, mean, range, type Vector } from "../../../maths/vector.js";
import type { Axis } from "../../../space/axis.js";

/** How one knob becomes numbers that share a length scale. */
export interface Features {
  readonly width: number;
  of(x: number): Vector;
  /** By θ; left out for a knob that has no slope. */
  slopes?(x: number): Vector;
}

export function numberFeatures(axis: Axis, unit: number): Features {
  return { width: 1, of: (x) => [axis.toTheta(x) / unit], slopes: () => [1 / unit] };
}

/** A point on a circle of length 1, on which the two ends of the range meet. */
export function angleFeatures({ parameter: { min, max } }: Axis): Features {
  const period = max! - min!;
  const turn = (x: number, radius: number, lead: number): Vector => {
    const angle = 2 * Math.PI * (x / period + lead);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  };
  return {
    width: 2,
    of: (x) => turn(x, 1 / (2 * Math.PI), 0),
    slopes: (x) => turn(x, 1 / period, 1 / 4),
  };
}

/**
 * Every two choices lie equally far apart, so a kernel of the distance is an overlap kernel (Ru et al.
 * 2020). Descriptors give a second set of features, in which like choices lie close.
 */
export function choiceFeatures({ choices = [], parameter }: Axis, distance: number): Features[] {
  const corners = choices.map((_, k) =>
    choices.map((_, j) => (j === k ? distance / Math.SQRT2 : 0)),
  );
  const described = choices.map((name) => parameter.descriptors?.[name] ?? []);
  const columns = range(described[0].length)
    .map((f) => described.map((row) => row[f]))
    .filter((column) => deviation(column) > 0)
    .map((column) => column.map((value) => (value - mean(column)) / deviation(column)));
  const scale = distance / Math.sqrt(2 * columns.length);
  const likeness = choices.map((_, k) => columns.map((column) => scale * column[k]));
  const plain = columns.length > 0 ? corners.map((row) => row.map((v) => v / 2)) : corners;
  return [plain, likeness]
    .filter((table) => table[0].length > 0)
    .map((table) => ({ width: table[0].length, of: (x) => table[x] }));
}
