import { range, type Vector } from "../../../maths/vector.js";
import type { Objective } from "../objective/objective.js";

const MOST_TRIALS = 400;
const TRADES_TRIED = 6;
/** On a grid with more steps than this, rounding loses next to nothing. */
const FINE = 200;

/** Rounding is not optimising: tries each other choice, single steps, and the likeliest steps of two knobs at once. */
export function polished(objective: Objective, start: Vector): Vector {
  const { model, limits } = objective;
  const { space } = model.problem;
  const { axes } = space;
  const coarse = range(axes.length).filter((i) => {
    const { grid, levels, size, isHeld, isLog, isContext } = axes[i];
    const isCoarse = levels || (grid && (isLog || grid.step > size / FINE || limits.length > 0));
    return isCoarse && !isHeld && !isContext;
  });
  let best = start;
  for (let trials = 0; coarse.length > 0 && trials < MOST_TRIALS;) {
    const x = best;
    const steps = coarse
      .flatMap((i) => {
        const axis = axes[i];
        const values = axis.choices
          ? axis.levels!
          : [-1, 1].map((sign) => axis.shifted(x[i], sign));
        return values.map((value) => ({ i, value }));
      })
      .filter(({ i, value }) => value !== x[i] && axes[i].allows(value));
    const singles = model.at(steps.map(({ i, value }) => x.with(i, value)));
    const priced = steps.map((step, k) => ({ ...step, cost: objective.lossAt(singles, k) }));
    const trades = (space.constraints.length + limits.length > 0 ? priced : [])
      .flatMap((a) => priced.filter((b) => b.i > a.i).map((b) => ({ a, b, cost: a.cost + b.cost })))
      .sort((first, second) => first.cost - second.cost);
    const doubles: Vector[] = [];
    for (const { a, b } of trades) {
      const option = x.with(a.i, a.value).with(b.i, b.value);
      if (space.allows(option) && doubles.push(option) === TRADES_TRIED) break;
    }
    const options = [x, ...singles.settings.filter((option) => space.allows(option)), ...doubles];
    best = options[objective.order(model.at(options))[0]];
    if (best === x) break;
    trials += steps.length + options.length;
  }
  return best;
}
