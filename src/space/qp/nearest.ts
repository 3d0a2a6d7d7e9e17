import { clamp, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import { activeSet } from "./active-set.js";
import type { Polytope } from "./polytope.js";
import { sweep } from "./sweep.js";

/** The point of the polytope nearest the target; undefined if it is empty or the effort runs out. */
export function nearest(target: Vector, polytope: Polytope, effort: Effort): number[] | undefined {
  const { low, high } = polytope;
  if (!effort.spend(200 + 10 * target.length)) return undefined;
  // The exact method costs the cube of the size, so a large problem gets more sweeps first.
  const swept = sweep(target, polytope, 3 + Math.min(2000, target.length ** 2 / 100), effort);
  if (swept === "empty") return undefined;
  if (swept !== "unfinished") return swept;
  return activeSet(target, polytope, effort)?.map((value, i) => clamp(value, low[i], high[i]));
}
