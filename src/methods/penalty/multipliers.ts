import { LIMITS } from "../../limits.js";
import { clamp, mean, norm, over, times, type Vector } from "../../maths/vector.js";
import type { Rule } from "../../space/rules.js";
import {
  blankModel,
  gapIn,
  isMeasured,
  keysOf,
  linearisedAt,
  UPTAKE,
  withGap,
  withRise,
  type ConstraintModel,
} from "../limits/constraint-model.js";
import { halfRise, type Evidence } from "../parts/evidence.js";
import type { Gains } from "../parts/gains.js";
import type { Problem } from "../problem.js";
import { withDefaults, type Options } from "./options.js";

/** What has been learnt of one soft constraint. */
export interface Entry {
  /** Names the rule, so that its entry outlasts a change to the list. */
  readonly rule: string;
  readonly lambda: number;
  /** A running mean of its factor, which at the optimum is the multiplier. */
  readonly meanFactor: number;
  /** The steepest that q was in its first rounds, by unit of c. */
  readonly steepness: number;
  readonly sightings: number;
  readonly model?: ConstraintModel;
  /** The trace of the rule's Hessian, in units of c, from the last rounds that read the centre. */
  readonly bends: Vector;
}

const CALIBRATION_ROUNDS = 8;
/** The share of a breach that a calibrated penalty would undo in its first step, were it explicit. */
const STIFFNESS = { lagrangian: 1, quadratic: 100 };
/** Weighted multipliers are about 1 at most, and an exact penalty must exceed them. */
const EXACT_STRENGTH = 30;

/** One entry for each of today's rules. */
export function entriesFor({ soft }: Problem, known: readonly Entry[]): Entry[] {
  return keysOf(soft).map((rule) => {
    const fresh = { rule, lambda: 0, meanFactor: 0, steepness: 0, sightings: 0, bends: [] };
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
    const refit = isMeasured(space, soft[j]) ? refitted(entry, soft[j], evidence, c) : entry;
    if (entry.sightings >= CALIBRATION_ROUNDS) return refit;
    const steepness = norm(
      times(linearisedAt(space, soft[j], theta, refit.model)?.gradient ?? [], c),
    );
    if (steepness === 0) return refit;
    const sightings = entry.sightings + 1;
    return { ...refit, steepness: Math.max(steepness, entry.steepness), sightings };
  });
}

/** A pair's difference shows the gradient, and its mean the gap, but for curvature. */
function refitted(entry: Entry, rule: Rule, evidence: Evidence, c: Vector): Entry {
  const quantity = gapIn(rule);
  const level = evidence.level(quantity);
  if (level === undefined) return entry;
  const pairs = evidence.readable(quantity);
  const [at, unit] = [pairs[0].middle, evidence.layout.c];
  const known = entry.model ?? blankModel(at);
  const uptake = clamp((2 * c.length) / (known.rounds + 1), UPTAKE, 1);
  const sloped = pairs.reduce(
    (model, pair) =>
      withRise(model, { arm: pair.arm, unit, rise: halfRise(pair, quantity) }, uptake),
    known,
  );
  const bends = [...entry.bends, ...evidence.bends(c, quantity)].slice(-CALIBRATION_ROUNDS);
  const spread = mean(over(unit, c).map((share) => share ** 2));
  const gap = level - (bends.length > 0 ? (mean(bends) * spread) / 2 : 0);
  return { ...entry, bends, model: withGap(sloped, { at, gap }, uptake) };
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
