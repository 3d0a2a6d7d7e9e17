import { between, type Vector } from "../maths/vector.js";
import { Effort } from "./effort.js";
import { searchLattice } from "./lattice/search.js";
import { mend } from "./mend.js";
import { clamped, project, type Box } from "./project.js";
import type { Space } from "./space.js";
import type { Tangent, Wall } from "./walls.js";

export interface Settling {
  unit?: Vector;
  /** As the rig sees them, and on the grids. */
  bounds?: Box;
  effort?: Effort;
}

/** With what is known of the shape of the space. */
type Guided = Settling & { flat?: ReadonlySet<Wall>; core?: Vector };

const BISECTIONS = 12;
/** Shares of the way to the core, for other digits where a point's own will not add up. */
const FRESH_DIGITS = [1e-6, 1e-3, 0.03, 0.25];

/** A point near θ that passes the exact check, as the rig sees it; undefined if none is found. */
export function settle(space: Space, theta: Vector, how: Settling = {}): number[] | undefined {
  const { bounds = space.bounds, effort = new Effort() } = how;
  const direct = space.snap(theta, bounds);
  if (space.allows(direct)) return direct;
  if (space.walls.length === 0) return undefined;
  const { flat, core } = space.shape;
  const near = (aim: Vector): number[] | undefined =>
    settleWith(space, aim, { ...how, flat, core, effort: effort.part(0.9) });
  let found = near(theta);
  if (flat.size === 0) return found ?? approach(space, theta, bounds, effort);
  const onlyDigitsCanFail = space.gridded.length === 0;
  for (const share of onlyDigitsCanFail ? FRESH_DIGITS : []) {
    found ??= near(between(clamped(theta, space.box), core, share));
  }
  return found;
}

/** `settle`, for use before the shape of the space is known. */
export function settleWith(space: Space, theta: Vector, how: Guided): number[] | undefined {
  const isSearch = space.isCurved || space.gridded.length > 0;
  if (isSearch && space.parts.length > 0) return settleByParts(space, theta, how);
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
function settleByParts(space: Space, theta: Vector, how: Guided): number[] | undefined {
  const { bounds = space.bounds, effort = new Effort(), unit = space.sizes, core } = how;
  const x = space.snap(theta, bounds);
  effort.spend(space.cost);
  for (const { space: part, indices } of space.parts) {
    const own = (vector: Vector): number[] => indices.map((i) => vector[i]);
    if (part.allows(own(x))) continue;
    const found = settleWith(part, own(theta), {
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

/** The last resort: as far from the core straight towards θ as the rules allow. */
function approach(space: Space, theta: Vector, bounds: Box, effort: Effort): number[] | undefined {
  const end = clamped(theta, space.box);
  let found: number[] | undefined;
  let share = 0;
  for (let k = 1; k <= BISECTIONS && effort.spend(space.cost / 4); k++) {
    const x = space.snap(between(space.shape.core, end, share + 2 ** -k), bounds);
    if (space.allows(x)) [found, share] = [x, share + 2 ** -k];
  }
  return found;
}

/** More than the solver and the arithmetic together can be out by, in the units of a wall's gap. */
function roundoff(space: Space, { indices, slopes }: Tangent, x: Vector): number {
  return indices.reduce((total, i, k) => {
    const size = space.axes[i].isLog ? 10 : Math.abs(x[i]);
    return total + Math.abs(slopes[k]) * (1e-11 * space.sizes[i] + 4e-15 * size);
  }, 0);
}
