import { dot, minus, over, plus, zeros, type Vector } from "../../maths/vector.js";
import { evaluate, gradient } from "../../space/formula/evaluate.js";
import type { Rule } from "../../space/rules.js";
import type { Space } from "../../space/space.js";
import type { Reading } from "../method.js";

/** A soft constraint q ≤ 0 at one θ, to first order. */
export interface Linearised {
  readonly gap: number;
  /** By θ. */
  readonly gradient: Vector;
  /** 0 where the rule is a formula of the knobs alone. */
  readonly stderr: number;
}

/** A running linear model of a rule on measured outputs. */
export interface ConstraintModel {
  /** How often its level has been read. */
  readonly rounds: number;
  readonly at: Vector;
  readonly gap: number;
  readonly gradient: Vector;
  /** The mean square by which it has failed to foresee the gap. */
  readonly variance: number;
}

/** The least that one round counts for in the model. */
export const UPTAKE = 0.4;
const VARIANCE_MEMORY = 6;

export function isMeasured(space: Space, rule: Rule): boolean {
  return rule.variables.some((i) => i >= space.axes.length);
}

/** Names each rule, so that what was learnt of it outlasts a change to the list. */
export function keysOf(rules: readonly Rule[]): string[] {
  return rules.map(
    ({ text, field }, j) => `${j - rules.findIndex((first) => first.field === field)} ${text}`,
  );
}

/** The rule's gap, from a reading's settings and outputs; null if one that it needs is missing. */
export function gapIn(rule: Rule): (reading: Pick<Reading, "x" | "outputs">) => number | null {
  return ({ x, outputs }) => {
    const gap = evaluate(rule.gap, [...x, ...outputs.map((output) => output ?? NaN)]);
    return Math.abs(gap) < 1e100 ? gap : null;
  };
}

/** Undefined where the formula has no value, or its outputs have not been read. */
export function linearisedAt(
  space: Space,
  rule: Rule,
  theta: Vector,
  model?: ConstraintModel,
): Linearised | undefined {
  if (isMeasured(space, rule)) {
    if (!model?.rounds) return undefined;
    const stderr = Math.sqrt((model.variance * UPTAKE) / 2);
    return { gap: gapAt(model, theta), gradient: model.gradient, stderr };
  }
  const x = space.toX(theta);
  const partials = gradient(rule.gap, x);
  const byTheta = space.axes.map((axis, i) =>
    axis.isHeld ? 0 : (partials.get(i) ?? 0) * axis.stretch(x[i]),
  );
  const gap = evaluate(rule.gap, x);
  const isUsable = [gap, ...byTheta].every((value) => Math.abs(value) < 1e100);
  return isUsable ? { gap, gradient: byTheta, stderr: 0 } : undefined;
}

export function blankModel(at: Vector): ConstraintModel {
  return { rounds: 0, at, gap: 0, gradient: zeros(at.length), variance: 0 };
}

/**
 * Kaczmarz's step: the least change to the gradient that explains a share of a pair's half rise.
 * `arm` runs from the pair's middle to one end, in lengths of `unit`.
 */
export function withRise(
  model: ConstraintModel,
  { arm, unit, rise }: { arm: Vector; unit: Vector; rise: number },
  uptake: number,
): ConstraintModel {
  const miss = rise - arm.reduce((total, u, i) => total + model.gradient[i] * u * unit[i], 0);
  const gradient = plus(model.gradient, over(arm, unit), (uptake * miss) / dot(arm, arm));
  return { ...model, gradient };
}

/** The model, moved by a share of the way to a gap that was read at θ. */
export function withGap(
  model: ConstraintModel,
  { at, gap }: { at: Vector; gap: number },
  uptake: number,
): ConstraintModel {
  const rounds = model.rounds + 1;
  if (rounds === 1) return { ...model, rounds, at, gap };
  const miss = gap - gapAt(model, at);
  const variance =
    model.variance + (miss ** 2 - model.variance) / Math.min(rounds - 1, VARIANCE_MEMORY);
  return { ...model, rounds, at, gap: gap - (1 - uptake) * miss, variance };
}

const gapAt = ({ gap, gradient, at }: ConstraintModel, theta: Vector): number =>
  gap + dot(gradient, minus(theta, at));
