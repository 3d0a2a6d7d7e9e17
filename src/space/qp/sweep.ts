import { clamp, sum, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import { excess, scaleOf, sizeOf, toleranceOf, type Polytope, type Row } from "./polytope.js";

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
  const scale = scaleOf(target, rows);
  const cost = 2 * sizeOf(rows) + 1;
  for (let pass = 0; pass < sweeps && effort.spend(cost); pass++) {
    let isSettled = true;
    for (let j = 0; j < rows.length; j++) {
      const row = rows[j];
      const miss = excess(row, z);
      if (miss === 0 || (miss < 0 && !row.isEquality && multipliers[j] === 0)) continue;
      const tolerance = toleranceOf(row, scale);
      if (Math.abs(miss) > tolerance) isSettled = false;
      const meeting = changeToMeet(row, miss, free, polytope, effort);
      const least = row.isEquality ? -Infinity : -multipliers[j];
      const isUnmet = meeting.unmet > tolerance;
      if (isUnmet && (miss > 0 || row.isEquality)) return "empty";
      const change = isUnmet ? least : Math.max(least, meeting.change);
      multipliers[j] += change;
      row.indices.forEach((i, k) => {
        free[i] -= change * row.weights[k];
        z[i] = clamp(free[i], low[i], high[i]);
      });
    }
    if (isSettled) return z;
  }
  return "unfinished";
}

/**
 * The change of multiplier that meets the row, and the miss that is left if the box forbids that.
 * Each variable helps only while it is unclamped, so the miss is piecewise linear in the change.
 */
function changeToMeet(
  { indices, weights }: Row,
  miss: number,
  free: Vector,
  { low, high }: Polytope,
  effort: Effort,
): { change: number; unmet: number } {
  const sign = Math.sign(miss);
  const spans: { enters: number; leaves: number; rate: number }[] = [];
  indices.forEach((i, k) => {
    const weight = sign * weights[k];
    const [a, b] = [(free[i] - low[i]) / weight, (free[i] - high[i]) / weight];
    const [enters, leaves] = [Math.max(0, Math.min(a, b)), Math.max(a, b)];
    if (leaves > enters) spans.push({ enters, leaves, rate: weight * weight });
  });
  const reliefAt = (change: number): number => {
    effort.spend(spans.length);
    let total = 0;
    for (const { enters, leaves, rate } of spans) {
      total += rate * (clamp(change, enters, leaves) - enters);
    }
    return total;
  };
  const wanted = Math.abs(miss);
  effort.spend(40 + 10 * indices.length);
  const plain = wanted / spans.reduce((total, { rate }) => total + rate, 0);
  if (spans.length > 0 && spans.every(({ enters, leaves }) => enters === 0 && leaves >= plain)) {
    return { change: sign * plain, unmet: 0 };
  }

  effort.spend(100 + 30 * spans.length);
  const corners = [0];
  for (const { enters, leaves } of spans) corners.push(enters, leaves < Infinity ? leaves : 0);
  const sorted = Float64Array.from(corners).sort();
  let [last, beyond] = [0, sorted.length];
  while (beyond - last > 1) {
    const middle = (last + beyond) >> 1;
    if (reliefAt(sorted[middle]) < wanted) last = middle;
    else beyond = middle;
  }
  const at = sorted[last];
  const left = wanted - reliefAt(at);
  const rate = sum(spans.map((span) => (span.enters <= at && at < span.leaves ? span.rate : 0)));
  if (rate === 0) return { change: sign * at, unmet: left };
  return { change: sign * (at + left / rate), unmet: 0 };
}
