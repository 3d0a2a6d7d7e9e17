import { minBy, zeros, type Vector } from "../maths/vector.js";
import type { Effort } from "./effort.js";
import { rowOf, type Box } from "./project.js";
import type { Space } from "./space.js";

interface Solvers {
  /** The nearest θ within a box, grids aside. */
  relax(within: Box): Vector | undefined;
  /** A point that passes the exact check, within a box that fixes every gridded parameter. */
  exact(within: Box): number[] | undefined;
  unit: Vector;
  effort: Effort;
}

/** A feasible point on the grids: by rounding and repair, and failing that by branching. */
export function searchLattice(space: Space, bounds: Box, solvers: Solvers): number[] | undefined {
  const { axes } = space;
  const ruled = new Set(space.constraints.flatMap((rule) => rule.variables));
  const gridded = [...ruled].filter((i) => axes[i].grid);
  const open = [bounds];
  for (let box; (box = open.pop()) && solvers.effort.spend(30 * axes.length);) {
    const { low, high } = box;
    const relaxed = solvers.relax(box);
    if (!relaxed) continue;
    const ideal = space.toX(relaxed);
    const rounded = axes.map((axis, i) => axis.snap(ideal[i], low[i], high[i]));
    if (gridded.length < ruled.size) {
      const fixed = (side: Vector): number[] => side.map((v, i) => (axes[i].grid ? rounded[i] : v));
      const x = solvers.exact({ low: fixed(low), high: fixed(high) });
      if (x) return x;
    } else if (space.allows(rounded)) return rounded;
    const repaired = box === bounds && repair(space, rounded, ideal, box, solvers);
    if (repaired) return repaired;

    const undecided = gridded.filter((i) => low[i] < high[i]);
    if (undecided.length === 0) continue;
    const offGrid = (i: number): number => Math.abs(ideal[i] - rounded[i]) / axes[i].grid!.step;
    const i = minBy(undecided, (candidate) => -offGrid(candidate));
    const [below, above] = [-1, 1].map((steps) => axes[i].grid!.shifted(rounded[i], steps));
    const sides = [
      { low, high: high.with(i, below) },
      { low: low.with(i, above), high },
    ].filter((side) => side.low[i] <= side.high[i]);
    // The stack takes the rounded value first, then the side that the relaxed point leans to.
    open.push(...(ideal[i] < rounded[i] ? sides.reverse() : sides));
    open.push({ low: low.with(i, rounded[i]), high: high.with(i, rounded[i]) });
  }
  return undefined;
}

/** Takes single grid steps that lessen the breach, each time the one that strays least. */
function repair(
  space: Space,
  rounded: Vector,
  ideal: Vector,
  { low, high }: Box,
  { unit, effort }: Solvers,
): number[] | undefined {
  const x = [...rounded];
  const cost = space.walls.reduce((total, wall) => total + 2 * wall.cost, 20 * x.length);
  for (let move = 0; move <= x.length && effort.spend(cost); move++) {
    const steps = space.axes.map((axis, i) => (axis.grid?.step ?? 0) / axis.stretch(x[i]));
    const relief = reliefByStep(space, x, steps);
    let best = { price: Infinity, i: -1, value: 0 };
    space.axes.forEach(({ grid }, i) => {
      for (const [side, sign] of [-1, 1].entries()) {
        if (!grid || relief[side][i] <= 1e-20) continue;
        const value = grid.shifted(x[i], sign);
        const stray = Math.abs(value - ideal[i]) - Math.abs(x[i] - ideal[i]);
        const price = ((stray / grid.step + 1.01) * (steps[i] / unit[i])) / relief[side][i];
        if (value >= low[i] && value <= high[i] && price < best.price) best = { price, i, value };
      }
    });
    if (best.i < 0) return undefined;
    x[best.i] = best.value;
    if (space.allows(x)) return x;
  }
  return undefined;
}

/** By how much a step down, and a step up, of each parameter would lessen the total breach. */
function reliefByStep(space: Space, x: Vector, steps: Vector): number[][] {
  const relief = [zeros(x.length), zeros(x.length)];
  for (const wall of space.walls) {
    const row = rowOf(wall.tangentAt(x), steps, wall.kind === "equality");
    if (!row) continue;
    const breach = (gap: number): number => (row.isEquality ? Math.abs(gap) : Math.max(0, gap));
    row.indices.forEach((i, k) => {
      relief[0][i] += breach(-row.bound) - breach(-row.bound - row.weights[k]);
      relief[1][i] += breach(-row.bound) - breach(-row.bound + row.weights[k]);
    });
  }
  return relief;
}
