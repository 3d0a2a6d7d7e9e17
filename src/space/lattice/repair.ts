import type { Vector } from "../../maths/vector.js";
import type { Effort } from "../effort.js";
import type { Box } from "../box.js";
import type { Geometry } from "../geometry.js";
import { rowOf } from "../walls.js";

const PASSES = 30;
/** Less relief than this is rounding. */
const SOME_RELIEF = 1e-12;

/** Takes single grid steps that lessen the breach, first those that stray least from `ideal`. */
export function repair(
  space: Geometry,
  rounded: Vector,
  ideal: Vector,
  { low, high }: Box,
  { unit, effort }: { unit: Vector; effort: Effort },
): number[] | undefined {
  const x = [...rounded];
  for (let pass = 0; pass < PASSES && effort.spend(3 * space.cost + 100 * x.length); pass++) {
    const steps = space.axes.map((axis, i) => (axis.grid?.step ?? 0) / axis.stretch(x[i]));
    const breach = new Breach(space, x, steps);
    const moves = space.axes.flatMap(({ grid }, i) =>
      [-1, 1].flatMap((sign) => {
        const relief = breach.reliefOf(i, sign);
        if (!grid || relief <= SOME_RELIEF) return [];
        const value = grid.shifted(x[i], sign);
        const stray = (Math.abs(value - ideal[i]) - Math.abs(x[i] - ideal[i])) / grid.step;
        const price = ((stray + 1.01) * (steps[i] / unit[i])) / relief;
        return value >= low[i] && value <= high[i] ? [{ i, sign, value, relief, price }] : [];
      }),
    );
    if (moves.length === 0) return undefined;
    for (const { i, sign, value, relief } of moves.sort((a, b) => a.price - b.price)) {
      // Cheaper moves may have done this one's work.
      if (breach.reliefOf(i, sign) < 0.99 * relief) continue;
      breach.step(i, sign);
      x[i] = value;
    }
    if (space.allows(x)) return x;
  }
  return undefined;
}

interface Gap {
  size: number;
  readonly isEquality: boolean;
}

/** How far the walls are broken, to first order, as parameters move by grid steps. */
class Breach {
  private readonly effects: { gap: Gap; weight: number }[][];

  constructor(space: Geometry, x: Vector, steps: Vector) {
    this.effects = x.map(() => []);
    for (const wall of space.walls) {
      const row = rowOf(wall.tangentAt(x), steps, wall.kind === "equality");
      if (!row) continue;
      // A wall that is broken by rounding alone still takes a whole step to mend.
      const size = row.bound < 0 && !row.isEquality ? Math.max(1e-6, -row.bound) : -row.bound;
      const gap = { size, isEquality: row.isEquality };
      row.indices.forEach((i, k) => this.effects[i].push({ gap, weight: row.weights[k] }));
    }
  }

  reliefOf(i: number, sign: number): number {
    return this.effects[i].reduce((total, { gap: { size, isEquality }, weight }) => {
      const after = size + sign * weight;
      if (isEquality) return total + Math.abs(size) - Math.abs(after);
      return total + Math.max(0, size) - Math.max(0, after);
    }, 0);
  }

  step(i: number, sign: number): void {
    for (const { gap, weight } of this.effects[i]) gap.size += sign * weight;
  }
}
