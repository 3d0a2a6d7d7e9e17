export type Vector = readonly number[];

export function range(n: number): number[] {
  const places: number[] = [];
  for (let i = 0; i + 1 <= n; i++) places.push(i);
  return places;
}

export const zeros = (n: number): number[] => new Array<number>(n).fill(0);
export const clamp = (v: number, low: number, high: number): number =>
  Math.min(high, Math.max(low, v));

export const sum = (v: Vector): number => v.reduce((total, term) => total + term, 0);
export const mean = (v: Vector): number => sum(v) / v.length;
export const largest = (v: Vector): number => v.reduce((a, b) => Math.max(a, b), -Infinity);
export const smallest = (v: Vector): number => v.reduce((a, b) => Math.min(a, b), Infinity);

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

export const norm = (v: Vector): number => Math.sqrt(dot(v, v));
export const rms = (v: Vector): number => Math.sqrt(dot(v, v) / v.length);
export const scaled = (v: Vector, by: number): number[] => v.map((value) => value * by);
export const times = (a: Vector, b: Vector): number[] => a.map((value, i) => value * b[i]);

/** a / b by entry, with 0 where b is 0: a parameter that is held still has no scale. */
export const over = (a: Vector, b: Vector): number[] =>
  a.map((value, i) => (b[i] === 0 ? 0 : value / b[i]));

/** a + by·b */
export const plus = (a: Vector, b: Vector, by = 1): number[] =>
  a.map((value, i) => value + by * b[i]);
export const minus = (a: Vector, b: Vector): number[] => plus(a, b, -1);

/** The point a share t of the way from a to b. */
export const between = (a: Vector, b: Vector, t = 0.5): number[] =>
  a.map((value, i) => value + t * (b[i] - value));

export const same = (a: Vector, b: Vector): boolean => a.every((value, i) => value === b[i]);

/** Each vector once, in order. Grouping them by a checksum is many times faster than by their text. */
export function distinct(vectors: readonly Vector[]): Vector[] {
  const groups = new Map<number, Vector[]>();
  return vectors.filter((v) => {
    let checksum = 0;
    for (let i = 0; i < v.length; i++) checksum += v[i] * Math.sqrt(i + Math.PI);
    const group = groups.get(checksum) ?? [];
    if (group.some((other) => same(other, v))) return false;
    groups.set(checksum, [...group, v]);
    return true;
  });
}

export function distance(a: Vector, b: Vector, unit?: Vector): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) {
    const size = unit ? unit[i] : 1;
    if (size > 0) total += ((a[i] - b[i]) / size) ** 2;
  }
  return Math.sqrt(total);
}

export function centroid(points: readonly Vector[]): number[] {
  return points[0].map((_, i) => mean(points.map((point) => point[i])));
}

export function median(v: Vector): number {
  const sorted = [...v].sort((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export function deviation(v: Vector): number {
  const centre = mean(v);
  return Math.sqrt(sum(v.map((value) => (value - centre) ** 2)) / Math.max(1, v.length - 1));
}

export function argmin(v: ArrayLike<number>): number {
  let best = 0;
  for (let i = 1; i < v.length; i++) if (v[i] < v[best]) best = i;
  return best;
}

export function minBy<T>(items: readonly T[], cost: (item: T) => number): T {
  return items[argmin(items.map(cost))];
}
