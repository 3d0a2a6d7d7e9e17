import type { Vector } from "../../maths/vector.js";
import type { Box } from "../../space/box.js";
import type { Rules } from "../../space/rules.js";
import { findFeasible } from "../../space/search.js";
import type { Space } from "../../space/space.js";

/** Where a rig is: at `position`, or if there is doubt, anywhere in that box. */
export interface Whereabouts {
  readonly position: Vector;
  readonly doubt?: Box;
}

/** The box of every place where the rig may be, once x is one of them. */
export function doubtWith({ position, doubt }: Whereabouts, x: Vector): Box {
  const { low, high } = doubt ?? { low: position, high: position };
  return {
    low: low.map((value, i) => Math.min(value, x[i])),
    high: high.map((value, i) => Math.max(value, x[i])),
  };
}

/** Whether x is within one move of every place where the rig may be. */
export function canReach(rules: Rules, { position, doubt }: Whereabouts, x: Vector): boolean {
  const places = doubt ? [position, doubt.low, doubt.high] : [position];
  return places.every((place) => rules.canMove(place, x));
}

/** The settings within one move of the whole box; undefined if there are none. */
export function commonReach(space: Space, { low, high }: Box): Box | undefined {
  const [fromLow, fromHigh] = [space.reachFrom(low), space.reachFrom(high)];
  if (!fromLow || !fromHigh) return undefined;
  const reach = { low: fromHigh.low, high: fromLow.high };
  return reach.low.every((value, i) => value <= reach.high[i]) ? reach : undefined;
}

/** A feasible point near `aim` that the rig can reach wherever it is; undefined if none is found. */
export function sureStep(
  space: Space,
  rig: Required<Whereabouts>,
  aim: Vector,
): Vector | undefined {
  const reach = commonReach(space, rig.doubt);
  const stop = reach && findFeasible(space, aim, reach);
  return stop && canReach(space, rig, stop) ? stop : undefined;
}
