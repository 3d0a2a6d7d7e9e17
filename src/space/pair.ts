import { clamp, minus, plus, same, scaled, type Vector } from "../maths/vector.js";
import type { Axis } from "./axis.js";
import { clamped, type Box } from "./box.js";
import { Effort } from "./effort.js";
import type { Geometry } from "./geometry.js";
import { project, type Projection } from "./project.js";
import { nearest } from "./qp/nearest.js";
import { settle } from "./settle.js";
import { shapeOf, shareOfExtent } from "./shape.js";
import type { Space } from "./space.js";
import { rowOf, swing, type Tangent, type Wall } from "./walls.js";

/** Two feasible points that differ, as the rig sees them. */
export type Pair = readonly [plus: Vector, minus: Vector];

const HALVINGS = 12;
/** As a share of any one extent. */
const LONGEST_PULL = 1 / 3;

/**
 * The half-widths nearest c that a pair about θ can have, each parameter taken alone: within its
 * extent and one move, and a whole number of `gridSteps` from end to end on a grid.
 */
export function fitWidths(space: Space, theta: Vector, c: Vector, gridSteps = 1): number[] {
  return space.axes.map((axis, i) => {
    const extent = space.shape.extents[i];
    if (extent === 0 || c[i] === 0) return 0;
    const stretch = axis.stretch(axis.toX(theta[i]));
    const halfMove = (axis.maxMove / 2 / stretch) * (1 - 1e-9);
    const isHemmed = axis.isBounded || extent < axis.size;
    const most = Math.min(
      isHemmed ? extent / 2 : c[i],
      axis.isLog ? Math.asinh(halfMove) : halfMove,
    );
    if (!axis.grid) return Math.min(c[i], most);
    const halfStep = axis.grid.step / 2 / stretch;
    const wanted = gridSteps * Math.max(1, Math.round(c[i] / halfStep / gridSteps));
    const room = Math.floor((isHemmed || most < c[i] ? most : Infinity) / halfStep + 1e-6);
    return Math.max(1, Math.min(wanted, room)) * halfStep;
  });
}

/**
 * Sadegh's projection onto G_k, where θ′ ± c∘Δ is in G for every Δ. c shrinks if G_k is empty, or
 * so far off that a gradient measured there would say nothing of θ.
 */
export function pullIn(space: Space, theta: Vector, wanted: Vector): { centre: Vector; c: Vector } {
  const { thin } = space.shape;
  const effort = new Effort();
  let c = wanted;
  let distant: { centre: Vector; c: Vector } | undefined;
  for (let halving = 0; halving < HALVINGS && !effort.isSpent; halving++) {
    const margin = (wall: Wall, tangent: Tangent): number =>
      thin.has(wall) ? 0 : swing(tangent, c);
    const centre = standBack(space, theta, { box: inset(space.box, c), margin, effort });
    if (centre) {
      const pull = shareOfExtent(space, minus(centre, theta));
      const isNear = pull <= Math.max(LONGEST_PULL, 2 * shareOfExtent(space, c));
      if (isNear) return { centre, c };
      distant ??= { centre, c };
    }
    // A G_k that is barely there would pin the centre, so the first cut is a deep one.
    c = scaled(c, halving === 0 && !centre ? 0.25 : 0.5);
  }
  return distant ?? { centre: theta, c };
}

/** A projection in steps of the extents, which are the lengths that pairs are drawn to. */
export function standBack(space: Geometry, theta: Vector, how: Projection): Vector | undefined {
  return project(space, theta, { ...how, unit: unitOf(space), anchor: shapeOf(space).core });
}

const unitOf = (space: Geometry): Vector =>
  shapeOf(space).extents.map((extent, i) => extent || space.sizes[i]);

/** A box with its sides moved in by c, or to its middle where they would cross. */
export function inset({ low, high }: Box, c: Vector): Box {
  const middle = (i: number): number => (low[i] + high[i]) / 2;
  const hasRoom = (i: number): boolean => low[i] + c[i] <= high[i] - c[i];
  return {
    low: low.map((bound, i) => (hasRoom(i) ? bound + c[i] : middle(i))),
    high: high.map((bound, i) => (hasRoom(i) ? bound - c[i] : middle(i))),
  };
}

/** The part of Δ that runs along the equalities, so that θ ± c∘Δ keeps them. */
export function alongEqualities(space: Space, theta: Vector, c: Vector, delta: Vector): Vector {
  const { flat } = space.shape;
  if (flat.size === 0) return delta;
  const x = space.toX(theta);
  const rows = [...flat].flatMap((wall) => rowOf({ ...wall.tangentAt(x), gap: 0 }, c, true) ?? []);
  const [low, high] = [-Infinity, Infinity].map((bound) => delta.map(() => bound));
  return nearest(delta, { low, high, rows }, new Effort()) ?? delta;
}

/** The feasible pair nearest centre ± offset; undefined if its ends would be the same point. */
export function straddle(
  space: Space,
  centre: Vector,
  offset: Vector,
  effort?: Effort,
): Pair | undefined {
  const ends = [plus(centre, offset), minus(centre, offset)];
  space.axes.forEach((axis, i) => {
    if (axis.grid) [ends[0][i], ends[1][i]] = gridEnds(axis, ends[0][i], ends[1][i]);
  });
  const unit = unitOf(space);
  const first = settle(space, ends[0], { unit, effort });
  const second = first && settle(space, ends[1], { unit, effort });
  if (!first || !second) return undefined;
  const pair = slidWhole(space, ends, [first, second]) ?? [first, second];
  return same(...pair) ? undefined : pair;
}

/** Where a wall has pushed an end aside, moving both ends that way may keep the pair's shape. */
function slidWhole(space: Space, ends: readonly Vector[], settled: Pair): Pair | undefined {
  if (space.walls.length === 0) return undefined;
  const [first, second] = settled.map((x, k) => minus(space.toTheta(x), ends[k]));
  const push = plus(first, second);
  if (shareOfExtent(space, push) < 1e-9) return undefined;
  const slid = ends.map((end) => plus(end, push, 1.01));
  const isInBox = slid.every((end) => same(end, clamped(end, space.box)));
  const pair = [space.snap(slid[0]), space.snap(slid[1])] as const;
  return isInBox && pair.every((x) => space.allows(x)) ? pair : undefined;
}

/** Rounds both ends together. Rounded apart, ends less than a step from each other could merge. */
function gridEnds(axis: Axis, first: number, second: number): [number, number] {
  const grid = axis.grid!;
  const [a, b] = [first, second].map((theta) => grid.position(axis.toX(theta)));
  const [lowest, highest] = [grid.index(axis.low), grid.index(axis.high)];
  const steps = Math.min(Math.round(Math.abs(a - b)), highest - lowest);
  const lower = clamp(Math.round((a + b - steps) / 2), lowest, highest - steps);
  const [low, high] = [lower, lower + steps].map((index) => axis.toTheta(grid.value(index)));
  return a > b ? [high, low] : [low, high];
}
