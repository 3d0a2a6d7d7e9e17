import { between, distance, minBy, type Vector } from "../../maths/vector.js";
import { pinned, type Box } from "../box.js";
import type { Effort } from "../effort.js";
import type { Geometry } from "../geometry.js";
import { repair } from "./repair.js";
import { Solutions } from "./solutions.js";

interface Solvers {
  /** The nearest θ within a box, grids aside. */
  relax(within: Box): Vector | undefined;
  /** A point that passes the exact check, within a box that fixes every gridded parameter. */
  exact(within: Box): number[] | undefined;
  /** A θ well inside. */
  core?: Vector;
  unit: Vector;
  effort: Effort;
}

/** Shares of the way to the core, since the solutions nearest a wall may all lie beyond it. */
const RETREATS = [0, 0.001, 0.01, 0.03, 0.1, 0.3];

/** A feasible point on the grids: by rounding, by mending what that breaks, or by branching. */
export function searchLattice(
  space: Geometry,
  bounds: Box,
  solvers: Solvers,
): number[] | undefined {
  const open = [bounds];
  for (let box; (box = open.pop()) && solvers.effort.spend(800 + 60 * space.axes.length);) {
    const relaxed = solvers.relax(box);
    if (!relaxed) continue;
    const ideal = space.toX(relaxed);
    const { low, high } = box;
    const rounded = space.axes.map((axis, i) => axis.snap(ideal[i], low[i], high[i]));
    let found = completed(space, rounded, box, solvers);
    if (box === bounds) {
      found ??= repair(space, rounded, ideal, box, solvers) ?? solved(space, relaxed, box, solvers);
    }
    if (found) return found;
    open.push(...branches(space, box, ideal, rounded));
  }
  return undefined;
}

/** A feasible point with the gridded values of x, and the others moved to suit them. */
function completed(space: Geometry, x: number[], box: Box, solvers: Solvers): number[] | undefined {
  if (!x.every((value, i) => value >= box.low[i] && value <= box.high[i])) return undefined;
  if (space.gridded.length === space.ruled.length) return space.allows(x) ? x : undefined;
  return solvers.exact(pinned(box, x, (i) => space.axes[i].isDiscrete));
}

/** The nearest feasible one among the whole solutions of the equalities about θ. */
function solved(space: Geometry, theta: Vector, box: Box, solvers: Solvers): number[] | undefined {
  const { core, unit, effort } = solvers;
  if (!space.hasEqualities || !effort.spend(Solutions.costFor(space.gridded.length)))
    return undefined;
  for (const share of core ? RETREATS : [0]) {
    const candidates = space.solutions
      .around(space.toX(between(theta, core ?? theta, share)))
      .map((x) => ({ x, away: distance(space.toTheta(x), theta, unit) }))
      .filter(({ away }) => away < Infinity)
      .sort((a, b) => a.away - b.away);
    for (const { x } of candidates) {
      const found = effort.spend(space.cost) && completed(space, x, box, solvers);
      if (found) return found;
    }
  }
  return undefined;
}

/** Splits a box at the parameter furthest off its grid. The most promising part comes last. */
function branches({ axes, gridded }: Geometry, box: Box, ideal: Vector, rounded: Vector): Box[] {
  const { low, high } = box;
  const undecided = gridded.filter((i) => low[i] < high[i]);
  if (undecided.length === 0) return [];
  const stepOf = (j: number): number =>
    axes[j].grid?.step ??
    Math.abs(axes[j].shifted(rounded[j], ideal[j] < rounded[j] ? -1 : 1) - rounded[j]);
  const i = minBy(undecided, (j) => -Math.abs(ideal[j] - rounded[j]) / stepOf(j));
  const [below, above] = [-1, 1].map((steps) => axes[i].shifted(rounded[i], steps));
  const sides = [
    { low, high: high.with(i, below) },
    { low: low.with(i, above), high },
  ].filter((side) => side.low[i] <= side.high[i]);
  const middle = { low: low.with(i, rounded[i]), high: high.with(i, rounded[i]) };
  return [...(ideal[i] < rounded[i] ? sides.reverse() : sides), middle];
}
