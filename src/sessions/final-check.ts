import type { Vector } from "../maths/vector.js";
import type { Rules } from "../space/rules.js";
import type { Advanced, Wish } from "./engine/jobs.js";

/** The first hard rule broken on the way through these points, from a rig's position if moves count. */
export function breachAlong(
  rules: Rules,
  points: readonly { x: Vector }[],
  position?: Vector,
): string | undefined {
  for (const [i, { x }] of points.entries()) {
    if (x.length !== rules.axes.length) return "it has the wrong number of values";
    const breach = rules.breach(x, position && (points[i - 1]?.x ?? position));
    if (breach) return breach;
  }
  return undefined;
}

/** The one check between every method and the wire. Nothing that fails it is stored or sent. */
export function checkExactly(rules: Rules, { report, itinerary }: Advanced, wish?: Wish): void {
  const stops = itinerary?.stops ?? [];
  const breach = breachAlong(rules, [report]) ?? breachAlong(rules, stops, wish?.position);
  if (breach) throw new Error(`it gave a point that was held back, as ${breach}`);
  if (stops.length > (wish?.left ?? 0)) throw new Error("it asked for more than the budget");
}
