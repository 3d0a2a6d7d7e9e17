import { same, type Vector } from "../../../maths/vector.js";
import type { Comparison } from "../../method.js";
import { openingLength } from "../candidates/opening.js";
import type { Objective } from "../objective/objective.js";
import type { Model } from "../surrogate/model.js";
import type { Gain } from "./gain.js";

/** What speaks for an estimate, in the units of the utility's loss. */
interface Evidence extends Gain {
  readonly noise: number;
  /** Its gain in standard errors, without the reading that it leans on most. */
  corroboration(): number;
}

/** The estimate against the start. It is read after every tell, so it asks for far more than two standard errors. */
export function comparisonOf(
  { model, utility, start }: Objective,
  x: Vector,
  evidence: Evidence,
): Comparison {
  const { settings, state, surrogates } = model;
  const { gain, stderr, noise } = evidence;
  if (same(x, start) || gain === 0) {
    return { code: state.seen >= openingLength(model) + 2 ? "no-gain" : "unknown" };
  }
  const unfitted = utility.outcomes.map((o) => surrogates[o]).filter(({ process }) => !process);
  if (
    unfitted.length === utility.outcomes.length ||
    unfitted.some((each) => !each.isConstantAt(x))
  ) {
    return { code: "unknown" };
  }

  const isSmall = Math.abs(gain) < settings.smallGain * noise;
  const score = (isSmall ? settings.smallGainScore : settings.verdictScore) * studentFactor(model);
  const isClear = Math.abs(gain) > score * stderr;
  const isShown = isClear && (gain < 0 || evidence.corroboration() > settings.supportScore);
  const [unit, ...others] = utility.ranges;
  return {
    code: !isShown ? "unknown" : gain < 0 ? "worse" : "better",
    ...(others.length === 0 && { gain: gain * unit, stderr: stderr * unit }),
  };
}

/**
 * Two readings that agree by chance make a rig look quiet. So the score is raised as Student's t is, by
 * the degrees of freedom that the noise rests on: the repeats, and half of what a plane and a bowl leave over.
 */
function studentFactor({ problem, state, settings, free, knownNoise }: Model): number {
  if (problem.noise !== undefined || knownNoise === 0) return 1;
  const degrees = state.repeats.length + Math.max(1, state.seen - free - 3) / 2;
  return 1 + settings.noiseDoubt / degrees;
}
