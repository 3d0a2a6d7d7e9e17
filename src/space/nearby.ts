import type { Vector } from "../maths/vector.js";
import type { Box } from "./box.js";
import { Effort } from "./effort.js";
import type { Geometry } from "./geometry.js";
import { searchLattice } from "./lattice/search.js";
import { mend } from "./mend.js";
import { project } from "./project.js";
import type { Tangent, Wall } from "./walls.js";

export interface Settling {
  unit?: Vector;
  /** As the rig sees them, and on the grids. */
  bounds?: Box;
  effort?: Effort;
}

/** With what is known of the shape of the space. */
type Guided = Settling & { flat?: ReadonlySet<Wall>; core?: Vector };

/** A point near θ that passes the exact check, in a space whose rules have no conditions. */
export function feasibleNear(space: Geometry, theta: Vector, how: Guided): number[] | undefined {
  const isSearch = space.isCurved || space.gridded.length > 0;
  if (isSearch && space.parts.length > 0) return nearByParts(space, theta, how);
  const { bounds = space.bounds, effort = new Effort(), unit = space.sizes, flat, core } = how;
  const relax = (within: Box, safety: number): number[] | undefined =>
    project(space, theta, {
      unit,
      box: space.boxInTheta(within),
      margin: (wall, tangent, x) => (flat?.has(wall) ? 0 : safety * roundoff(space, tangent, x)),
      anchor: core,
      effort,
    });

  /** Stands a hair inside the walls; failing that further in, or on them if there is no room. */
  const exact = (within: Box): number[] | undefined => {
    const mended = (point?: Vector): number[] | undefined =>
      point && mend(space, space.snap(point, within), within, effort);
    const inside = relax(within, 1);
    return mended(inside) ?? mended(inside && relax(within, 1000)) ?? mended(relax(within, 0));
  };

  if (space.gridded.length === 0) return exact(bounds);
  const solvers = { relax: (within: Box) => relax(within, 0), exact, core, unit, effort };
  return searchLattice(space, bounds, solvers);
}

/** Searched together, a dead end in one part would send all the others back to try again. */
function nearByParts(space: Geometry, theta: Vector, how: Guided): number[] | undefined {
  const { bounds = space.bounds, effort = new Effort(), unit = space.sizes, core } = how;
  const x = space.snap(theta, bounds);
  effort.spend(space.cost);
  for (const { space: part, indices } of space.parts) {
    const own = (vector: Vector): number[] => indices.map((i) => vector[i]);
    if (part.allows(own(x))) continue;
    const found = feasibleNear(part, own(theta), {
      bounds: { low: own(bounds.low), high: own(bounds.high) },
      unit: own(unit),
      core: core && own(core),
      effort,
    });
    if (!found) return undefined;
    indices.forEach((i, k) => (x[i] = found[k]));
  }
  return space.allows(x) ? x : undefined;
}

/** More than the solver and the arithmetic together can be out by, in the units of a wall's gap. */
function roundoff(space: Geometry, { indices, slopes }: Tangent, x: Vector): number {
  return indices.reduce((total, i, k) => {
    const size = space.axes[i].isLog ? 10 : Math.abs(x[i]);
    return total + Math.abs(slopes[k]) * (1e-11 * space.sizes[i] + 4e-15 * size);
  }, 0);
}
