import type { Vector } from "../maths/vector.js";
import { Effort } from "./effort.js";
import { searchLattice } from "./lattice.js";
import { mend } from "./mend.js";
import { project, type Box } from "./project.js";
import type { Space } from "./space.js";
import type { Tangent, Wall } from "./walls.js";

export interface Settling {
  unit?: Vector;
  /** As the rig sees them, and on the grids. */
  bounds?: Box;
  effort?: Effort;
}

/** A point near θ that passes the exact check, as the rig sees it; undefined if none is found. */
export function settle(space: Space, theta: Vector, how: Settling = {}): number[] | undefined {
  const { flat, anchor } = space.shape;
  return settleWith(space, theta, { ...how, flat, anchor: anchor && space.toTheta(anchor) });
}

/** `settle`, for use before the shape of the space is known. */
export function settleWith(
  space: Space,
  theta: Vector,
  how: Settling & { flat: ReadonlySet<Wall>; anchor?: Vector },
): number[] | undefined {
  const { bounds = space.bounds, effort = new Effort(), unit = space.sizes, flat, anchor } = how;
  const snapped = (point: Vector, { low, high }: Box): number[] =>
    space.axes.map((axis, i) => axis.snap(axis.toX(point[i]), low[i], high[i]));
  const direct = snapped(theta, bounds);
  if (!space.hasEqualities && space.allows(direct)) return direct;
  if (space.walls.length === 0) return undefined;

  const relax = (within: Box, safety: number): number[] | undefined =>
    project(space, theta, {
      unit,
      box: space.boxInTheta(within),
      margin: (wall, tangent, x) => (flat.has(wall) ? 0 : safety * roundoff(space, tangent, x)),
      anchor,
      effort,
    });

  /** Stands a hair inside the walls, then further, then on them where there is no room. */
  const exact = (within: Box): number[] | undefined => {
    for (const safety of [1, 1000, 0]) {
      const point = relax(within, safety);
      const x = point && mend(space, snapped(point, within), within, effort);
      if (x) return x;
    }
    return undefined;
  };

  const isGridded = space.constraints.some((r) => r.variables.some((i) => space.axes[i].grid));
  if (!isGridded) return exact(bounds);
  return searchLattice(space, bounds, { relax: (within) => relax(within, 0), exact, unit, effort });
}

/** More than the solver and the arithmetic together can be out by, in the units of a wall's gap. */
function roundoff(space: Space, { indices, slopes }: Tangent, x: Vector): number {
  return indices.reduce((total, i, k) => {
    const size = space.axes[i].isLog ? 10 : Math.abs(x[i]);
    return total + Math.abs(slopes[k]) * (1e-11 * space.sizes[i] + 4e-15 * size);
  }, 0);
}
