import { Random } from "../maths/random.js";
import {
  centroid,
  largest,
  over,
  plus,
  range,
  smallest,
  times,
  zeros,
  type Vector,
} from "../maths/vector.js";
import { Effort } from "./effort.js";
import { project, rowOf } from "./project.js";
import { findFeasible } from "./search.js";
import type { Space } from "./space.js";
import { swing, type Wall } from "./walls.js";

/** What G looks like as a whole. */
export interface Shape {
  /** A point that passes the exact check; undefined if none was found. */
  readonly anchor?: Vector;
  /** A θ deep inside. */
  readonly core: Vector;
  /** How far each parameter can range in θ once the constraints have had their say; 0 if held. */
  readonly extents: Vector;
  /** Walls that G never gets far from, so that no pair can stand back from them. */
  readonly thin: ReadonlySet<Wall>;
  /** Walls that G never leaves: equalities, and inequalities that add up to one. */
  readonly flat: ReadonlySet<Wall>;
}

const RANDOM_PUSHES = 8;
const AXIS_PUSHES = 16;
const THIN = 0.1;
const FLAT = 1e-9;

/** Learns the shape of G by pushing a point against its walls from many sides. */
export function survey(space: Space): Shape {
  const { sizes, walls, axes } = space;
  const anchor = findFeasible(space, space.start);
  const [thin, flat] = [new Set<Wall>(), new Set<Wall>()];
  if (!anchor || walls.length === 0) {
    const core = space.toTheta(axes.map((axis) => axis.middle));
    return { anchor, core, extents: sizes, thin, flat };
  }
  const origin = space.toTheta(anchor);
  const effort = new Effort(1e8);
  const stride = axes.map((axis, i) => (axis.isBounded ? 3 : 1) * sizes[i]);
  const samples = [origin];
  const push = (direction: Vector, sign: number): Vector => {
    const target = plus(origin, times(direction, stride), sign);
    const reached = effort.isSpent ? undefined : project(space, target, { anchor: origin, effort });
    if (reached) samples.push(reached);
    return reached ?? origin;
  };
  const pushBothWays = (direction: Vector): void => [1, -1].forEach((s) => push(direction, s));
  const spread = (i: number): number => {
    const values = samples.map((sample) => sample[i]);
    return Math.min(sizes[i], largest(values) - smallest(values));
  };

  const random = new Random(0);
  for (let k = 0; k < RANDOM_PUSHES; k++) pushBothWays(sizes.map(() => random.sign()));
  for (const i of range(axes.length)) {
    if (sizes[i] === 0 || effort.isSpent) continue;
    if (axes.length <= AXIS_PUSHES || spread(i) < FLAT * sizes[i]) {
      pushBothWays(zeros(axes.length).with(i, 1));
    }
  }
  const extents = sizes.map((size, i) => {
    if (spread(i) >= FLAT * size) return spread(i);
    return effort.isSpent ? size : 0;
  });

  const seen = samples.map((sample) => space.toX(sample));
  for (const wall of walls.filter(({ kind }) => kind !== "domain")) {
    const tangent = wall.tangentAt(anchor);
    const full = swing(tangent, extents);
    let depth = wall.kind === "equality" ? 0 : largest(seen.map((x) => -wall.gapAt(x) || 0));
    const inward = rowOf(tangent, sizes, false);
    if (wall.kind === "inequality" && depth < THIN * full && inward && !effort.isSpent) {
      const direction = zeros(axes.length);
      inward.indices.forEach((i, k) => (direction[i] = inward.weights[k]));
      depth = Math.max(depth, -wall.gapAt(space.toX(push(direction, -1))) || 0);
    }
    if (depth <= THIN * full) thin.add(wall);
    if (depth <= FLAT * full) flat.add(wall);
  }
  const core = project(space, centroid(samples), { anchor: origin }) ?? origin;
  return { anchor, core, extents, thin, flat };
}

/** The largest share of its extent by which a step moves any parameter. */
export function shareOfExtent(space: Space, step: Vector): number {
  return largest(over(step, space.shape.extents).map(Math.abs));
}
