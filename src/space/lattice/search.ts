import { between, distance, minBy, type Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import type { Box } from "../project.js";
import type { Space } from "../space.js";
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
export function searchLattice(space: Space, bounds: Box, solvers: Solvers): number[] | undefined {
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
function completed(space: Space, x: number[], box: Box, solvers: Solvers): number[] | undefined {
  if (!x.every((value, i) => value >= box.low[i] && value <= box.high[i])) return undefined;
  if (space.gridded.length === space.ruled.length) return space.allows(x) ? x : undefined;
  const fixed = (side: Vector): number[] => side.map((v, i) => (space.axes[i].grid ? x[i] : v));
  return solvers.exact({ low: fixed(box.low), high: fixed(box.high) });
}

/** The nearest feasible one among the whole solutions of the equalities about θ. */
function solved(space: Space, theta: Vector, box: Box, solvers: Solvers): number[] | undefined {
  const { core, unit, effort } = solvers;
  if (!space.hasEqualities || !effort.spend(Solutions.costFor(space))) return undefined;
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
function branches({ axes, gridded }: Space, box: Box, ideal: Vector, rounded: Vector): Box[] {
  const { low, high } = box;
  const undecided = gridded.filter((i) => low[i] < high[i]);
  if (undecided.length === 0) return [];
  const i = minBy(undecided, (j) => -Math.abs(ideal[j] - rounded[j]) / axes[j].grid!.step);
  const [below, above] = [-1, 1].map((steps) => axes[i].grid!.shifted(rounded[i], steps));
  const sides = [
    { low, high: high.with(i, below) },
    { low: low.with(i, above), high },
  ].filter((side) => side.low[i] <= side.high[i]);
  const middle = { low: low.with(i, rounded[i]), high: high.with(i, rounded[i]) };
  return [...(ideal[i] < rounded[i] ? sides.reverse() : sides), middle];
}
