import { evaluate } from "../../../space/formula/evaluate.js";
import type { Rule } from "../../../space/rules.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { valuesOf, variablesAt } from "./outcomes.js";
import type { ModelState, Sighting } from "./state.js";

const KEPT = { raw: 100, breaches: 200 };

/** A limit's gap in one reading; NaN if that lacks an outcome that the limit needs. */
export function gapRead(
  problem: Problem,
  rule: Rule,
  { x, values }: Pick<Sighting, "x" | "values">,
): number {
  const numbers = values.map((value) => value ?? NaN);
  return evaluate(rule.gap, variablesAt(problem, x, numbers));
}

/** Remembers readings that failed or overloaded. No model can take them, yet they may have broken a limit. */
export function withRaw(
  problem: Problem,
  state: ModelState,
  readings: readonly Reading[],
): ModelState {
  if (readings.length === 0) return state;
  const raw = readings.map((each) => sightingOf(problem, each));
  return { ...state, raw: [...(state.raw ?? []), ...raw].slice(-KEPT.raw) };
}

/**
 * Remembers readings that broke a safe or pause limit, since a full model merges and drops its own.
 * Where the optimum moves the limits may too, and old breaches are forgotten with the rest.
 */
export function withBreaches(
  problem: Problem,
  state: ModelState,
  readings: readonly Reading[],
): ModelState {
  const rules = problem.track ? [] : [...problem.safe, ...problem.pauseUnless];
  const fresh = readings
    .map((each) => sightingOf(problem, each))
    .filter((each) => rules.some((rule) => gapRead(problem, rule, each) > 0));
  if (fresh.length === 0) return state;
  return { ...state, breaches: [...(state.breaches ?? []), ...fresh].slice(-KEPT.breaches) };
}

function sightingOf(problem: Problem, reading: Reading): Sighting {
  const { x, time, rig } = reading;
  return { x, time, rig, values: valuesOf(problem, reading) };
}
