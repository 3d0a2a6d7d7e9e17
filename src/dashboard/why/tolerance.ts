import type { Analysis } from "../../schemas/replies.js";
import type { Axis } from "../../space/axis.js";
import { knobText } from "../session/rounding.js";
import type { Prediction } from "./prediction.js";

export type Tolerance = Pick<Analysis["tolerances"][0], "low" | "high">;

type Sample = Pick<Prediction, "feasible" | "safe"> & { at: number };

/**
 * A tolerance is about the gain, but people read it as leave to go there. So it ends at the last
 * sample before any that is forbidden, or not known to be safe.
 */
export function permitted(
  { low, high }: Tolerance,
  now: number,
  samples: readonly Sample[],
): Tolerance {
  const edge = (outward: readonly Sample[], end: number): number => {
    const first = outward.findIndex(({ feasible, safe }) => !feasible || safe === false);
    return first < 0 ? end : (outward[first - 1]?.at ?? now);
  };
  const [below, above] = [
    samples.filter(({ at }) => at < now),
    samples.filter(({ at }) => at > now),
  ];
  return {
    low: Math.max(low, edge(below.toReversed(), low)),
    high: Math.min(high, edge(above, high)),
  };
}

export function toleranceText(axis: Axis, { low, high }: Tolerance): string {
  if (low <= axis.low && high >= axis.high) return "May be anywhere in its range";
  const [from, to] = [knobText(axis, low), knobText(axis, high)];
  return from === to ? `Should stay at ${from}` : `May stray from ${from} to ${to}`;
}
