import { between, distance, largest, minBy, minus, over, type Vector } from "../maths/vector.js";
import { Effort } from "./effort.js";
import { findFeasible } from "./search.js";
import { settle } from "./settle.js";
import type { Space } from "./space.js";

/** A feasible point within one move of a rig, as near to it as can be; undefined if there is none. */
export function foothold(space: Space, position: Vector): Vector | undefined {
  const bounds = space.reachFrom(position);
  const found = bounds && findFeasible(space, position, bounds);
  return found && space.canMove(position, found) ? found : undefined;
}

/** The fewest moves in which a rig could get from one point to another, with nothing in the way. */
export function movesBetween(space: Space, from: Vector, to: Vector): number {
  return Math.max(1, Math.ceil(lengthInMoves(space, from, to) - 1e-9));
}

function lengthInMoves({ axes }: Space, from: Vector, to: Vector): number {
  const moves = axes.map(({ grid, maxMove }) =>
    grid ? grid.stepsIn(maxMove) * grid.step : maxMove,
  );
  return largest(over(minus(to, from), moves).map(Math.abs));
}

/**
 * Feasible stops, each within one move of the last, that lead to a feasible point and end with it.
 * They end short of it after `most` stops or a bounded effort, or where the rules bar the way.
 */
export function route(space: Space, from: Vector, to: Vector, most: number): Vector[] {
  const stops: Vector[] = [];
  const effort = new Effort(1e8);
  for (let here = from; stops.length < most && effort.spend(4 * space.cost);) {
    if (space.canMove(here, to)) return [...stops, to];
    const next = space.allows(here) ? hop(space, here, to, effort) : foothold(space, here);
    if (!next) break;
    stops.push(next);
    here = next;
  }
  return stops;
}

function hop(space: Space, here: Vector, to: Vector, effort: Effort): Vector | undefined {
  const bounds = space.reachFrom(here);
  const unit = space.axes.map((axis, i) => Math.min(axis.maxMove, axis.size * axis.stretch(to[i])));
  const moves = Math.max(2, movesBetween(space, here, to));
  // Even strides keep to the straight line; aiming at the goal itself slides round what is in the way.
  const options = [between(here, to, 1 / moves), to]
    .flatMap((aim) => [settle(space, space.toTheta(aim), { bounds, effort: effort.part(0.2) })])
    .filter((stop) => stop !== undefined)
    .filter((stop) => space.canMove(here, stop))
    .filter((stop) => distance(stop, to, unit) < distance(here, to, unit) - 1e-3);
  if (options.length === 0) return undefined;
  return minBy(options, (stop) => movesBetween(space, stop, to));
}
