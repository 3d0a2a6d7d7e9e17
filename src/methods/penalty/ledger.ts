import { LIMITS } from "../../limits.js";
import { clamp, mean, norm, times, type Vector } from "../../maths/vector.js";
import type { Evidence } from "../parts/evidence.js";
import type { Gains } from "../parts/gains.js";
import type { Problem } from "../problem.js";
import { gaugeAt, isMeasured, refitted, type Model } from "./gauge.js";
import { withDefaults, type Options } from "./options.js";

/** What has been learnt of one soft constraint. */
export interface Entry {
  /** Names the rule, so that its entry outlasts a change to the list. */
  readonly rule: string;
  readonly lambda: number;
  /** A running mean of its force, which at the optimum is the multiplier. */
  readonly meanForce: number;
  /** The steepest that q was in its first rounds, by unit of c. */
  readonly steepness: number;
  readonly sightings: number;
  readonly model?: Model;
}

const CALIBRATION_ROUNDS = 8;
/** The share of a breach that a calibrated penalty would undo in its first step, were it explicit. */
const STIFFNESS = { lagrangian: 1, quadratic: 100 };
/** Weighted multipliers are about 1 at most, and an exact penalty must exceed them. */
const EXACT_STRENGTH = 30;

/** One entry for each of today's rules. */
export function entriesFor({ soft }: Problem, known: readonly Entry[]): Entry[] {
  return soft.map(({ text, field }, j) => {
    const rule = `${j - soft.findIndex((first) => first.field === field)} ${text}`;
    const fresh = { rule, lambda: 0, meanForce: 0, steepness: 0, sightings: 0 };
    return known.find((entry) => entry.rule === rule) ?? fresh;
  });
}

export function entriesAfter(
  problem: Problem,
  known: readonly Entry[],
  { theta, evidence, c }: { theta: Vector; evidence: Evidence; c: Vector },
): Entry[] {
  const { space, soft } = problem;
  return entriesFor(problem, known).map((entry, j) => {
    const model = isMeasured(space, soft[j])
      ? refitted(entry.model, soft[j], evidence, c)
      : undefined;
    const refit = model ? { ...entry, model } : entry;
    if (entry.sightings >= CALIBRATION_ROUNDS) return refit;
    const steepness = norm(times(gaugeAt(space, soft[j], theta, model)?.slope ?? [], c));
    if (steepness === 0) return refit;
    const sightings = entry.sightings + 1;
    return { ...refit, steepness: Math.max(steepness, entry.steepness), sightings };
  });
}

/**
 * r and the weights, calibrated where they were left out. The weights put each rule on the scale
 * of the loss, so that one r and one M serve them all, in any units.
 */
export function strengthOf(
  { options }: Problem<Options>,
  entries: readonly Entry[],
  gains: Gains,
): { r?: number; weights?: Vector } {
  if (options.r) return { r: options.r, weights: options.weights ?? entries.map(() => 1) };
  const first = gains.stepAt(1);
  if (!first) return {};
  const { penalty } = withDefaults(options);
  const gain = mean(first.map((a, i) => a / gains.c[i] ** 2));
  const sane = (value: number): number => clamp(value, 1e-100, LIMITS.magnitude);
  return {
    r: sane(penalty === "absolute" ? EXACT_STRENGTH : STIFFNESS[penalty] * gain),
    weights: options.weights ?? entries.map(({ steepness }) => sane(1 / gain / (steepness || 1))),
  };
}
