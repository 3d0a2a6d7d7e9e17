import type { Vector } from "../../../maths/vector.js";

// Every coordinate here is a loss: lower is better.

export const weaklyDominates = (a: Vector, b: Vector): boolean => a.every((v, k) => v <= b[k]);

/** The items that no other beats or equals on every count; of equals, the first. */
export function nondominated<Item>(
  items: readonly Item[],
  lossesOf: (item: Item) => Vector,
): Item[] {
  let front: { item: Item; losses: Vector }[] = [];
  for (const item of items) {
    const losses = lossesOf(item);
    if (front.some((other) => weaklyDominates(other.losses, losses))) continue;
    front = [...front.filter((other) => !weaklyDominates(losses, other.losses)), { item, losses }];
  }
  return front.map(({ item }) => item);
}

export interface Cell {
  readonly low: Vector;
  readonly high: Vector;
}

/** Boxes that fill the part below the reference point that no point dominates, by slicing one axis at a time. */
export function openCells(points: readonly Vector[], reference: Vector): Cell[] {
  const inside = points.filter((point) => point.every((v, k) => v < reference[k]));
  const front = nondominated(inside, (point) => point).sort((a, b) => a[0] - b[0]);
  if (reference.length === 1) return [{ low: [-Infinity], high: [front[0]?.[0] ?? reference[0]] }];
  const edges = [-Infinity, ...front.map(([first]) => first), reference[0]];
  return edges.slice(1).flatMap((edge, i) => {
    if (edge === edges[i]) return [];
    const passed = front.slice(0, i).map((point) => point.slice(1));
    return openCells(passed, reference.slice(1)).map(({ low, high }) => ({
      low: [edges[i], ...low],
      high: [edge, ...high],
    }));
  });
}

/** At most so many of a front, as evenly spread as taking the furthest each time makes them. */
export function spreadOut<Item>(
  front: readonly Item[],
  most: number,
  lossesOf: (item: Item) => Vector,
): Item[] {
  if (front.length <= most) return [...front];
  const points = front.map(lossesOf);
  const gaps = points.map(() => Infinity);
  const furthest = (scores: Vector): number => scores.indexOf(Math.max(...scores));
  const ends = points[0].map((_, k) => furthest(points.map((point) => -point[k])));
  const kept = new Set<number>();
  while (kept.size < most) {
    const next = ends.pop() ?? furthest(gaps);
    kept.add(next);
    points.forEach((point, i) => {
      const gap = Math.hypot(...point.map((v, k) => v - points[next][k]));
      gaps[i] = kept.has(i) ? -1 : Math.min(gaps[i], gap);
    });
  }
  return front.filter((_, i) => kept.has(i));
}
