import { minBy, range, type Vector } from "../../../maths/vector.js";
import type { Axis } from "../../../space/axis.js";
import type { Problem } from "../../problem.js";

interface Costs {
  /** Quick, and defined outside the constraints too. */
  rough(x: Vector): number;
  exact(x: Vector): number;
}

const MOST_TRIALS = 400;
const TRADES_TRIED = 6;
/** On a grid with more steps than this, rounding loses next to nothing. */
const FINE = 200;

/** Rounding is not optimising: tries single grid steps, and the likeliest steps of two knobs at once. */
export function polishOnGrid(
  { space, soft }: Problem,
  start: Vector,
  { rough, exact }: Costs,
): Vector {
  const { axes } = space;
  const matters = ({ grid, size, isHeld, isLog }: Axis): boolean =>
    grid !== undefined && !isHeld && (isLog || grid.step > size / FINE || soft.length > 0);
  const coarse = range(start.length).filter((i) => matters(axes[i]));
  if (coarse.length === 0) return start;

  let best = { x: start, cost: exact(start) };
  for (let trials = 0; trials < MOST_TRIALS;) {
    const { x } = best;
    const steps = coarse
      .flatMap((i) => [-1, 1].map((sign) => ({ i, value: axes[i].grid!.shifted(x[i], sign) })))
      .filter(({ i, value }) => value >= axes[i].low && value <= axes[i].high)
      .map(({ i, value }) => ({ i, value, cost: rough(x.with(i, value)) }));
    const singles = steps
      .map(({ i, value }) => x.with(i, value))
      .filter((option) => space.allows(option));
    const trades = steps
      .flatMap((a) => steps.filter((b) => b.i > a.i).map((b) => ({ a, b, cost: a.cost + b.cost })))
      .sort((first, second) => first.cost - second.cost);
    const doubles: Vector[] = [];
    for (const { a, b } of trades) {
      const option = x.with(a.i, a.value).with(b.i, b.value);
      if (space.allows(option) && doubles.push(option) === TRADES_TRIED) break;
    }
    const options = [...singles, ...doubles].map((option) => ({ x: option, cost: exact(option) }));
    const next = minBy([best, ...options], ({ cost }) => cost);
    if (next === best) break;
    best = next;
    trials += steps.length + options.length;
  }
  return best.x;
}
