import { clamp, type Vector } from "../../maths/vector.js";
import { clustersOf } from "../clusters.js";
import type { Effort } from "../effort.js";
import { activeSet } from "./active-set.js";
import { interior } from "./interior.js";
import { sizeOf, type Polytope } from "./polytope.js";
import { sweep } from "./sweep.js";

/** The active-set method costs the cube of the size, and is the better one up to about here. */
const SMALL = 60;
/** Enough to finish wherever the broken rows share no variable. */
const FIRST_SWEEPS = 3;

/** The point of the polytope nearest the target; undefined if it is empty or the effort runs out. */
export function nearest(target: Vector, polytope: Polytope, effort: Effort): number[] | undefined {
  if (!effort.spend(200 + 10 * target.length)) return undefined;
  const swept = sweep(target, polytope, FIRST_SWEEPS, effort);
  if (swept === "empty" || effort.isSpent) return undefined;
  if (swept !== "unfinished") return swept;
  const found = (target.length <= SMALL ? activeSet : large)(target, polytope, effort);
  return found?.map((value, i) => clamp(value, polytope.low[i], polytope.high[i]));
}

/** Takes apart what shares no variable, since each part may be small. */
function large(target: Vector, polytope: Polytope, effort: Effort): number[] | undefined {
  effort.spend(10 * sizeOf(polytope.rows));
  const clusters = clustersOf(target.length, polytope.rows);
  if (clusters[0].indices.length === target.length) return connected(target, polytope, effort);
  const z = [...target];
  for (const { indices, links } of clusters) {
    const places = new Map(indices.map((i, k) => [i, k]));
    const [aim, low, high] = [target, polytope.low, polytope.high].map((v) =>
      indices.map((i) => v[i]),
    );
    const rows = links.map(({ indices: old, weights, bound, isEquality }) => {
      return { indices: old.map((i) => places.get(i)!), weights, bound, isEquality };
    });
    const found = nearest(aim, { low, high, rows }, effort);
    if (!found) return undefined;
    indices.forEach((i, k) => (z[i] = found[k]));
  }
  return z;
}

function connected(target: Vector, polytope: Polytope, effort: Effort): number[] | undefined {
  const found = interior(target, polytope, effort);
  // Only the active-set method copes with rows that are all but opposite.
  if (!found) return target.length <= 3 * SMALL ? activeSet(target, polytope, effort) : undefined;
  if (found !== "too dense") return found;
  // Rows that mix many variables tend to meet at wide angles, where sweeping does well.
  const swept = sweep(target, polytope, Infinity, effort);
  return typeof swept === "string" ? undefined : swept;
}
