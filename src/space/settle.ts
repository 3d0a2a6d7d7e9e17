import { between, type Vector } from "../maths/vector.js";
import { clamped, type Box } from "./box.js";
import { solveOverChoices } from "./choices.js";
import { Effort } from "./effort.js";
import type { Geometry } from "./geometry.js";
import { feasibleNear, type Settling } from "./nearby.js";
import { shapeOf } from "./shape.js";

const BISECTIONS = 12;
/** Shares of the way to the core, for other digits where a point's own will not add up. */
const FRESH_DIGITS = [1e-6, 1e-3, 0.03, 0.25];

/**
 * A point near θ that passes the exact check, as the rig sees it; undefined if none is found. It
 * keeps the choices of θ if the numbers can be made to fit them, and otherwise changes few.
 */
export function settle(space: Geometry, theta: Vector, how: Settling = {}): number[] | undefined {
  const { bounds = space.bounds, effort = new Effort(), unit } = how;
  const direct = space.snap(theta, bounds);
  if (space.allows(direct)) return direct;
  if (space.constraints.length === 0 || direct.some(Number.isNaN)) return undefined;
  return solveOverChoices(space, direct, {
    bounds,
    effort,
    solve: (numeric, within, part) => {
      const snapped = numeric.snap(theta, within);
      return numeric.allows(snapped) ? snapped : settleNumbers(numeric, theta, within, part, unit);
    },
  });
}

function settleNumbers(
  space: Geometry,
  theta: Vector,
  bounds: Box,
  effort: Effort,
  unit?: Vector,
): number[] | undefined {
  const { flat, core } = shapeOf(space);
  const near = (aim: Vector): number[] | undefined =>
    feasibleNear(space, aim, { bounds, unit, flat, core, effort: effort.part(0.9) });
  let found = near(theta);
  if (flat.size === 0) return found ?? approach(space, theta, bounds, effort);
  const onlyDigitsCanFail = space.gridded.length === 0;
  for (const share of onlyDigitsCanFail ? FRESH_DIGITS : []) {
    found ??= near(between(clamped(theta, space.box), core, share));
  }
  return found;
}

/** The last resort: as far from the core straight towards θ as the rules allow. */
function approach(
  space: Geometry,
  theta: Vector,
  bounds: Box,
  effort: Effort,
): number[] | undefined {
  const end = clamped(theta, space.box);
  let found: number[] | undefined;
  let share = 0;
  for (let k = 1; k <= BISECTIONS && effort.spend(space.cost / 4); k++) {
    const x = space.snap(between(shapeOf(space).core, end, share + 2 ** -k), bounds);
    if (space.allows(x)) [found, share] = [x, share + 2 ** -k];
  }
  return found;
}
