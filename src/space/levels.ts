import type { Vector } from "../maths/vector.js";

/** How many of some ascending numbers are below x. */
function countBelow(levels: Vector, x: number): number {
  let [low, high] = [0, levels.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (levels[middle] < x) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function levelAtLeast(levels: Vector, x: number): number {
  return levels[countBelow(levels, x)] ?? Infinity;
}

export function levelAtMost(levels: Vector, x: number): number {
  const k = countBelow(levels, x);
  return levels[k] === x ? x : (levels[k - 1] ?? -Infinity);
}

/** The level so many places from another; infinite beyond the ends. */
export function shiftedLevel(levels: Vector, level: number, places: number): number {
  return levels[countBelow(levels, level) + places] ?? places * Infinity;
}
