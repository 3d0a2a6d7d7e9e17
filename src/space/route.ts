import { Random } from "../maths/random.js";
import { between, distance, largest, minBy, range, type Vector } from "../maths/vector.js";
import type { Axis } from "./axis.js";
import { pinned, type Box } from "./box.js";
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
  return largest(axes.map((axis, i) => movesAlong(axis, from[i], to[i])));
}

function movesAlong(axis: Axis, from: number, to: number): number {
  const { grid, levels, maxMove } = axis;
  const [low, high] = [Math.min(from, to), Math.max(from, to)];
  if (!levels) return (high - low) / (grid ? grid.stepsIn(maxMove) * grid.step : maxMove);
  let [here, moves] = [low, 0];
  for (; high - here > maxMove && axis.reach(here)[1] > here; moves++) here = axis.reach(here)[1];
  return moves + (high - here) / maxMove;
}

/**
 * Feasible stops, each within one move of the last, that lead to a feasible point and end with it.
 * They end short of it after `most` stops or a bounded effort, or where the rules bar the way.
 * All have the context of the goal, and its choices as soon as the rules allow.
 */
export function route(space: Space, from: Vector, to: Vector, most: number): Vector[] {
  const effort = new Effort(6e7);
  // Looking far ahead keeps a long way that is asked for in stages from entering a dead end.
  const mayBeBarred = space.isCurved || space.gridded.length + space.conditional.length > 0;
  const sight = mayBeBarred ? Math.max(most, LOOK_AHEAD) : most;
  const here = from.map((value, i) => (space.axes[i].isContext ? to[i] : value));
  const { stops, isBarred } = walk(space, here, to, sight, effort);
  return ((isBarred && detour(space, here, to, effort.part(0.5))) || stops).slice(0, most);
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
  const bounds = pinned(space.bounds, to, (i) => space.axes[i].isContext);
  const corners = range(CORNERS)
    .map(() => {
      const spread = random.logUniform(0.03, 1.5);
      return space.shape.extents.map((extent, i) => goal[i] + spread * extent * random.normal());
    })
    .flatMap((theta) => {
      const x = settle(space, theta, { bounds, effort: effort.part(1 / CORNERS) });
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
  const { axes } = space;
  const reach = pinned(space.reachFrom(here)!, to, (i) => axes[i].isContext);
  const isChoice = (i: number): boolean => axes[i].choices !== undefined;
  // A third choice is taken on the way only if neither the goal's nor the present one leads on.
  const fallbacks = space.conditional.length > 0 ? [pinned(reach, here, isChoice), reach] : [];
  for (const bounds of [pinned(reach, to, isChoice), ...fallbacks]) {
    const stop = hopWithin(space, here, to, bounds, effort);
    if (stop) return stop;
  }
  return undefined;
}

function hopWithin(
  space: Space,
  here: Vector,
  to: Vector,
  bounds: Box,
  effort: Effort,
): Vector | undefined {
  const { axes } = space;
  const unit = axes.map((axis, i) =>
    axis.choices ? 0 : Math.min(axis.maxMove, space.sizes[i] * axis.stretch(to[i])),
  );
  const isProgress = (stop: Vector): boolean => {
    // Listed values may lie close together, and still each have to be passed.
    const isNextValue = axes.some((axis, i) => axis.levels && !axis.choices && stop[i] !== here[i]);
    return distance(stop, to, unit) < distance(here, to, unit) - (isNextValue ? 0 : LEAST_PROGRESS);
  };
  const moves = Math.max(2, movesBetween(space, here, to));
  const stride = between(here, to, 1 / moves).map((value, i) => (axes[i].choices ? to[i] : value));
  // Even strides keep to the straight line; aiming at the goal itself slides round what is in the way.
  const options = [stride, to]
    .flatMap((aim) => [settle(space, space.toTheta(aim), { bounds, effort: effort.part(0.2) })])
    .filter((stop) => stop !== undefined)
    .filter((stop) => space.canMove(here, stop) && isProgress(stop));
  if (options.length === 0) return undefined;
  return minBy(options, (stop) => movesBetween(space, stop, to));
}
