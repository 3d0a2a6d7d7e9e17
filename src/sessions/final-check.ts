import type { Vector } from "../maths/vector.js";
import type { Rules } from "../space/rules.js";
import { isSameSetting } from "./context.js";
import type { Advanced } from "./engine/jobs.js";
import type { Wish } from "./engine/proposal.js";
import { canReach, type Whereabouts } from "./rigs/whereabouts.js";

/** The first hard rule broken on the way through these points, from wherever a rig may be. */
export function breachAlong(
  rules: Rules,
  points: readonly { x: Vector }[],
  rig?: Whereabouts,
): string | undefined {
  for (const [i, { x }] of points.entries()) {
    if (x.length !== rules.axes.length) return "it has the wrong number of values";
    const breach = rules.breach(x, rig && (points[i - 1]?.x ?? rig.position));
    if (breach) return breach;
  }
  const isTooFar = rig?.doubt && points.length > 0 && !canReach(rules, rig, points[0].x);
  return isTooFar ? "the move may be longer than maxMove" : undefined;
}

/** The one check between every method and the wire. Nothing that fails it is stored or sent. */
export function checkExactly(rules: Rules, { report, proposal }: Advanced, wish?: Wish): void {
  const stops = proposal?.stops ?? [];
  const { position, doubt, trips = [], left = 0 } = wish ?? {};
  const breach =
    breachAlong(rules, [report]) ?? breachAlong(rules, stops, position && { position, doubt });
  if (breach) throw new Error(`it gave a point that was held back, as ${breach}`);
  if (stops.length > left) throw new Error("it asked for more than the budget");
  if (stops.some(({ x }) => trips.some((trip) => isSameSetting(rules, trip, x)))) {
    throw new Error("it went back to a setting that broke pauseUnless");
  }
}
