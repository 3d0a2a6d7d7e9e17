import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { valuesOf } from "./outcomes.js";
import type { ModelState } from "./state.js";

const RAW_KEPT = 100;

/** Remembers readings that failed or overloaded. No model can take them, yet they may have broken a limit. */
export function withRaw(
  problem: Problem,
  state: ModelState,
  readings: readonly Reading[],
): ModelState {
  if (readings.length === 0) return state;
  const raw = readings.map((each) => ({
    x: each.x,
    time: each.time,
    values: valuesOf(problem, each),
  }));
  return { ...state, raw: [...(state.raw ?? []), ...raw].slice(-RAW_KEPT) };
}
