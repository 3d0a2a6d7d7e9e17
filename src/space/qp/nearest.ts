import { clamp, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import { activeSet } from "./active-set.js";
import { interior } from "./interior.js";
import type { Polytope } from "./polytope.js";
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

function large(target: Vector, polytope: Polytope, effort: Effort): number[] | undefined {
  const found = interior(target, polytope, effort);
  if (found !== "too dense") return found;
  // Rows that mix many variables tend to meet at wide angles, where sweeping does well.
  const swept = sweep(target, polytope, Infinity, effort);
  return typeof swept === "string" ? undefined : swept;
}
