import { clamp, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import { excess, sizeOf, TOLERANCE, type Polytope, type Row } from "./polytope.js";

/**
 * Hildreth's method: settle one row's multiplier at a time, with the box met by clamping. It is
 * exact for one row and quick for many sparse ones, but crawls in a thin wedge.
 */
export function sweep(
  target: Vector,
  polytope: Polytope,
  sweeps: number,
  effort: Effort,
): number[] | "empty" | "unfinished" {
  const { low, high, rows } = polytope;
  const free = [...target];
  const z = free.map((value, i) => clamp(value, low[i], high[i]));
  const multipliers = new Float64Array(rows.length);
  const cost = 2 * sizeOf(rows);
  for (let pass = 0; pass < sweeps && effort.spend(cost); pass++) {
    let worst = 0;
    for (let j = 0; j < rows.length; j++) {
      const row = rows[j];
      const miss = excess(row, z);
      if (miss === 0 || (miss < 0 && !row.isEquality && multipliers[j] === 0)) continue;
      effort.spend(60 * row.indices.length);
      const least = row.isEquality ? -Infinity : -multipliers[j];
      const change = Math.max(least, changeToMeet(row, miss, free, polytope));
      if (!Number.isFinite(change)) return "empty";
      multipliers[j] += change;
      row.indices.forEach((i, k) => {
        free[i] -= change * row.weights[k];
        z[i] = clamp(free[i], low[i], high[i]);
      });
      worst = Math.max(worst, Math.abs(miss));
    }
    if (worst <= TOLERANCE) return z;
  }
  return "unfinished";
}

/** The change of multiplier that meets the row. Each variable helps only while it is unclamped. */
function changeToMeet(row: Row, miss: number, free: Vector, { low, high }: Polytope): number {
  const sign = Math.sign(miss);
  const events: [at: number, rate: number][] = [];
  row.indices.forEach((i, k) => {
    const weight = sign * row.weights[k];
    const ends = [(free[i] - low[i]) / weight, (free[i] - high[i]) / weight];
    const [enters, leaves] = [Math.max(0, Math.min(...ends)), Math.max(...ends)];
    if (leaves > enters) events.push([enters, weight ** 2], [leaves, -(weight ** 2)]);
  });
  events.sort((a, b) => a[0] - b[0]);
  let [at, rate, left] = [0, 0, Math.abs(miss)];
  for (const [next, change] of events) {
    if (rate > 0 && rate * (next - at) >= left) return sign * (at + left / rate);
    left -= rate * (next - at);
    at = next;
    rate += change;
  }
  return sign * (left <= TOLERANCE ? at : Infinity);
}
