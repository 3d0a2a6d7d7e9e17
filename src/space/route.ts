import { Random } from "../maths/random.js";
import {
  between,
  distance,
  largest,
  minBy,
  minus,
  over,
  range,
  type Vector,
} from "../maths/vector.js";
import { Effort } from "./effort.js";
import { findFeasible } from "./search.js";
import { settle } from "./settle.js";
import type { Space } from "./space.js";

const LOOK_AHEAD = 100;
const CORNERS = 40;
/** In moves. Anything less is a crawl into a dead end. */
const LEAST_PROGRESS = 0.02;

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
  const effort = new Effort(6e7);
  // Looking far ahead keeps a long way that is asked for in stages from entering a dead end.
  const mayBeBarred = space.isCurved || space.gridded.length > 0;
  const sight = mayBeBarred ? Math.max(most, LOOK_AHEAD) : most;
  const { stops, isBarred } = walk(space, from, to, sight, effort);
  return ((isBarred && detour(space, from, to, effort.part(0.5))) || stops).slice(0, most);
}

/** Takes one hop after another, each nearer the goal, until it is reached or no hop is left. */
function walk(
  space: Space,
  from: Vector,
  to: Vector,
  most: number,
  effort: Effort,
): { stops: Vector[]; isBarred: boolean } {
  const stops: Vector[] = [];
  for (let here = from; stops.length < most && effort.spend(4 * space.cost);) {
    if (space.canMove(here, to)) return { stops: [...stops, to], isBarred: false };
    const next = space.allows(here) ? hop(space, here, to, effort) : foothold(space, here);
    if (!next) return { stops, isBarred: true };
    stops.push(next);
    here = next;
  }
  return { stops, isBarred: false };
}

/** A way round by one of some points scattered about the goal, the shortest first. */
function detour(space: Space, from: Vector, to: Vector, effort: Effort): Vector[] | undefined {
  const random = new Random(3);
  const goal = space.toTheta(to);
  const corners = range(CORNERS)
    .map(() => {
      const spread = random.logUniform(0.03, 1.5);
      return space.shape.extents.map((extent, i) => goal[i] + spread * extent * random.normal());
    })
    .flatMap((theta) => {
      const x = settle(space, theta, { effort: effort.part(1 / CORNERS) });
      return x ? [{ x, length: lengthInMoves(space, from, x) + lengthInMoves(space, x, to) }] : [];
    })
    .sort((a, b) => a.length - b.length);
  for (const { x } of corners) {
    const there = walk(space, from, x, LOOK_AHEAD, effort).stops;
    const onward = there.at(-1) === x ? walk(space, x, to, LOOK_AHEAD, effort).stops : [];
    if (onward.at(-1) === to) return [...there, ...onward];
  }
  return undefined;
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
    .filter((stop) => distance(stop, to, unit) < distance(here, to, unit) - LEAST_PROGRESS);
  if (options.length === 0) return undefined;
  return minBy(options, (stop) => movesBetween(space, stop, to));
}
