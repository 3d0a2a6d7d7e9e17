import type { Warning } from "../../../schemas/replies.js";
import type { Evidence } from "./evidence.js";
import { constant, drift, noisy, saturated, stuck } from "./instrument.js";
import { atBound, noEffect } from "./knobs.js";
import { broken, unmeasured, unreachable } from "./limits.js";

/** A warning may send someone to check the hardware, so each waits until the readings leave no other account. */
export function warningsOf(evidence: Evidence): Warning[] {
  // Readings that say nothing make the findings about knobs moot.
  const moot = constant(evidence) ?? stuck(evidence) ?? saturated(evidence) ?? noisy(evidence);
  return [
    ...(moot ? [moot] : [noEffect(evidence), atBound(evidence)]),
    drift(evidence),
    ...broken(evidence),
    ...unmeasured(evidence),
    ...unreachable(evidence),
  ].filter((warning) => warning !== undefined);
}
