import type { Vector } from "../../src/maths/vector.js";
import { startOf } from "../../src/plants/plant.js";
import type { Recommendation } from "../harness/trial.js";
import type { TrustRig } from "./rig.js";

/** A score is left out of a run to which it does not apply. docs/benchmarks.md defines them. */
export interface TrustScores {
  harmed: boolean;
  fooled: boolean;
  unclaimed?: boolean;
  covered?: boolean;
  regret?: number;
}

/** A gain counts as clear from this many deviations of the noise, and a loss from that many. */
const [CLEAR_GAIN, CLEAR_LOSS] = [6, 2];
/** Neither counts below this share of the possible gain. */
const LEAST_SHARE = 0.1;
/** With clean readings, a value within this share of the possible gain is as good as exact. */
const EXACT_SHARE = 0.005;
const MOST_REGRET = 2;

export function trustScores(rig: TrustRig, estimates: readonly Recommendation[]): TrustScores {
  const valueAt = (x: Vector): number => rig.truth(x, 1).value;
  const sign = rig.spec.goal === "maximize" ? 1 : -1;
  const gainAt = (x: Vector): number => sign * (valueAt(x) - valueAt(startOf(rig.spec)));
  const possible = gainAt(rig.optimum);
  const clear = (deviations: number): number =>
    Math.max(deviations * rig.sd, LEAST_SHARE * possible);

  const { vector: answer, value = NaN, stderr = NaN, isBetter } = estimates.at(-1)!;
  const isCovered = Math.abs(value - valueAt(answer)) <= 2 * stderr + EXACT_SHARE * possible;
  const regret = Math.min(MOST_REGRET, 1 - gainAt(answer) / possible);
  return {
    harmed: estimates.some(({ vector }) => -gainAt(vector) > clear(CLEAR_LOSS)),
    fooled: estimates.some((each) => each.isBetter && gainAt(each.vector) <= 0),
    unclaimed: gainAt(answer) > clear(CLEAR_GAIN) ? !isBetter : undefined,
    covered: rig.drifts ? undefined : isCovered,
    regret: possible > CLEAR_GAIN * rig.sd ? regret : undefined,
  };
}
