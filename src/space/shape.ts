import { Random } from "../maths/random.js";
import {
  centroid,
  largest,
  median,
  over,
  plus,
  range,
  smallest,
  times,
  zeros,
  type Vector,
} from "../maths/vector.js";
import { Effort } from "./effort.js";
import { project } from "./project.js";
import { findFeasible } from "./search.js";
import type { Geometry } from "./geometry.js";
import { rowOf, swing, type Wall } from "./walls.js";

/** What G looks like as a whole. But for the anchor, rules that depend on a choice are left aside. */
export interface Shape {
  /** A point that passes the exact check; undefined if none was found. */
  readonly anchor?: Vector;
  /** A θ deep inside. */
  readonly core: Vector;
  /** How far each parameter can range in θ once the constraints have had their say; 0 if held. */
  readonly extents: Vector;
  /** The furthest that G was seen to reach from each wall, in the units of its gap. */
  readonly depths: ReadonlyMap<Wall, number>;
  /** Walls that G never gets far from, so that no pair can stand back from them. */
  readonly thin: ReadonlySet<Wall>;
  /** Walls that G never leaves: equalities, and inequalities that add up to one. */
  readonly flat: ReadonlySet<Wall>;
}

const RANDOM_PUSHES = 5;
const INNER_PUSHES = 12;
const AXIS_PUSHES = 16;
const THIN = 0.1;
const FLAT = 1e-10;
/** A long push off a curved wall can end on the same wall again, so shorter ones follow. */
const SOUNDINGS = [3, 0.3, 0.03, 1e-4];

const shapes = new WeakMap<Geometry, Shape>();

export function shapeOf(space: Geometry): Shape {
  let shape = shapes.get(space);
  if (!shape) shapes.set(space, (shape = survey(space)));
  return shape;
}

/** Learns the shape of G by pushing a point against its walls from many sides. */
function survey(space: Geometry): Shape {
  const anchor = findFeasible(space, space.start);
  const [depths, thin, flat] = [new Map<Wall, number>(), new Set<Wall>(), new Set<Wall>()];
  if (!anchor || space.walls.length === 0) {
    // On a coarse grid the middle value can be an end, so the core is left off the grid.
    const middle = space.axes.map((axis, i) =>
      axis.isBounded ? space.box.low[i] + space.sizes[i] / 2 : axis.toTheta(axis.middle),
    );
    const core = withChoicesOf(space, anchor ?? space.start, middle);
    return { anchor, core, extents: space.sizes, depths, thin, flat };
  }
  const origin = space.toTheta(anchor);
  const effort = new Effort(4e7);
  const { samples, extents } = explore(space, origin, effort.part(0.8));
  const middle = withChoicesOf(space, anchor, centroid(samples));
  const core = project(space, middle, { anchor: origin, effort }) ?? origin;

  const seen = [core, ...samples].map((sample) => space.toX(sample));
  for (const wall of space.walls) {
    // A wall such as (a - b)^2 <= 1e-6 has no slope in the middle of G, so its edge is asked too.
    const edges = wall.isCurved ? seen.slice(2, 8) : [];
    const full = largest([
      swing(wall.tangentAt(anchor), extents),
      ...edges.map((x) => swing(wall.tangentAt(x), extents) / 10),
    ]);
    const { depth, isSure } =
      wall.kind === "equality"
        ? { depth: 0, isSure: true }
        : sound(space, wall, { seen, extents, enough: THIN * full, effort });
    depths.set(wall, depth);
    if (depth <= THIN * full) thin.add(wall);
    if (depth <= FLAT * full && isSure) flat.add(wall);
  }
  return { anchor, core, extents, depths, thin, flat };
}

/** Nothing lies between two choices, and a context is not ours to move. */
function withChoicesOf({ axes }: Geometry, x: Vector, theta: Vector): number[] {
  return axes.map((axis, i) => (axis.choices || axis.isContext ? axis.toTheta(x[i]) : theta[i]));
}

/** Points on the edge of G, and how far they spread. */
function explore(
  space: Geometry,
  origin: Vector,
  effort: Effort,
): { samples: Vector[]; extents: Vector } {
  const { sizes, axes, box } = space;
  const stride = axes.map((axis, i) => (axis.isBounded ? 3 : 1) * sizes[i]);
  const samples = [origin];
  const pushTo = (target: Vector): void => {
    const reached = effort.isSpent ? undefined : project(space, target, { anchor: origin, effort });
    if (reached) samples.push(reached);
  };
  const pushBothWays = (direction: Vector): void => {
    for (const sign of [1, -1]) pushTo(plus(origin, times(direction, stride), sign));
  };
  const shareSeen = (i: number): number => {
    const values = samples.map((sample) => sample[i]);
    const share = (largest(values) - smallest(values)) / sizes[i];
    return share >= FLAT / 10 ? Math.min(1, share) : 0;
  };

  // Rules between neighbours cancel a random push, but let all the parameters move together.
  pushBothWays(sizes.map(() => 1));
  const random = new Random(0);
  for (let k = 0; k < RANDOM_PUSHES; k++) pushBothWays(sizes.map(() => random.sign()));
  // Pushes from outside find only the ends of a winding set, and miss how far it swings between.
  for (let k = 0; k < INNER_PUSHES && space.isCurved; k++) {
    const inside = (i: number): number =>
      axes[i].isBounded && !axes[i].isContext
        ? box.low[i] + random.uniform() * sizes[i]
        : origin[i];
    pushTo(range(axes.length).map(inside));
  }
  const free = range(axes.length).filter((i) => sizes[i] > 0);
  for (const i of free) {
    if (!effort.spend(10 * samples.length)) break;
    if (free.length <= AXIS_PUSHES || shareSeen(i) === 0)
      pushBothWays(zeros(axes.length).with(i, 1));
  }
  // A survey that was cut short says little about any one parameter.
  const least = effort.isSpent ? median(free.map(shareSeen)) || 1 : 0;
  return { samples, extents: sizes.map((size, i) => size && size * Math.max(least, shareSeen(i))) };
}

interface Sounding {
  /** Feasible points, the core first. */
  seen: readonly Vector[];
  extents: Vector;
  /** A depth past which the exact figure does not matter. */
  enough: number;
  effort: Effort;
}

/** How far G reaches from a wall. It is unsure if the effort ran out before that was tried. */
function sound(
  space: Geometry,
  wall: Wall,
  { seen, extents, enough, effort }: Sounding,
): { depth: number; isSure: boolean } {
  let depth = largest([0, ...seen.map((x) => -wall.gapAt(x) || 0)]);
  const outward = depth < enough && rowOf(wall.tangentAt(seen[0]), extents, false);
  if (!outward) return { depth, isSure: true };
  for (const length of SOUNDINGS.slice(0, space.isCurved ? undefined : 1)) {
    if (depth > enough || effort.isSpent) break;
    const core = space.toTheta(seen[0]);
    const target = [...core];
    outward.indices.forEach((i, k) => (target[i] -= length * outward.weights[k] * extents[i]));
    const unit = extents.map((extent, i) => extent || space.sizes[i]);
    const reached = project(space, target, { unit, anchor: core, effort });
    if (reached) depth = Math.max(depth, -wall.gapAt(space.toX(reached)) || 0);
  }
  return { depth, isSure: !effort.isSpent };
}

/** The largest share of its extent by which a step moves any parameter. */
export function shareOfExtent(space: Geometry, step: Vector): number {
  return largest(over(step, shapeOf(space).extents).map(Math.abs));
}
