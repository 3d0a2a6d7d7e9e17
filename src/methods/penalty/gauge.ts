import { dot, mean, minus, over, plus, times, zeros, type Vector } from "../../maths/vector.js";
import { evaluate, gradient } from "../../space/formula/evaluate.js";
import type { Rule } from "../../space/rules.js";
import type { Space } from "../../space/space.js";
import { halfRise, type Evidence, type Quantity } from "../parts/evidence.js";

/** A soft constraint q ≤ 0 at one θ, to first order. */
export interface Gauge {
  readonly gap: number;
  readonly slope: Vector;
  /** 0 where the rule is a formula of the parameters alone. */
  readonly stderr: number;
}

/** A running linear model of a rule on measured outputs. */
export interface Model {
  readonly rounds: number;
  readonly at: Vector;
  readonly gap: number;
  readonly slope: Vector;
  /** The mean square by which it has failed to foresee the gap. */
  readonly variance: number;
  /** The trace of the rule's Hessian, in units of c, from each round that read the centre. */
  readonly bends: Vector;
}

/** The least that one round counts for in the model. */
const UPTAKE = 0.4;

export function isMeasured(space: Space, rule: Rule): boolean {
  return rule.variables.some((i) => i >= space.axes.length);
}

/** The rule's gap, from a reading's settings and outputs. */
export function gapIn(rule: Rule): Quantity {
  return ({ x, outputs }) => {
    const gap = evaluate(rule.gap, [...x, ...outputs.map((output) => output ?? NaN)]);
    return Math.abs(gap) < 1e100 ? gap : null;
  };
}

/** Undefined where the formula has no value, or its outputs have not been read. */
export function gaugeAt(space: Space, rule: Rule, theta: Vector, model?: Model): Gauge | undefined {
  if (isMeasured(space, rule)) {
    if (!model) return undefined;
    const stderr = Math.sqrt((model.variance * UPTAKE) / 2);
    return { gap: gapAt(model, theta), slope: model.slope, stderr };
  }
  const x = space.toX(theta);
  const slopes = gradient(rule.gap, x);
  const slope = space.axes.map((axis, i) =>
    axis.isHeld ? 0 : (slopes.get(i) ?? 0) * axis.stretch(x[i]),
  );
  const gap = evaluate(rule.gap, x);
  const isUsable = [gap, ...slope].every((value) => Math.abs(value) < 1e100);
  return isUsable ? { gap, slope, stderr: 0 } : undefined;
}

const gapAt = ({ gap, slope, at }: Model, theta: Vector): number =>
  gap + dot(slope, minus(theta, at));

/** The model once it has seen a round: a pair's mean shows the gap, its difference the slope. */
export function refitted(
  model: Model | undefined,
  rule: Rule,
  evidence: Evidence,
  c: Vector,
): Model | undefined {
  const quantity = gapIn(rule);
  const level = evidence.level(quantity);
  if (level === undefined) return model;
  const pairs = evidence.readable(quantity);
  const at = pairs[0].middle;
  const rounds = (model?.rounds ?? 0) + 1;

  let slope = model?.slope ?? zeros(c.length);
  const uptake = Math.max(UPTAKE, Math.min(1, (2 * c.length) / rounds));
  for (const pair of pairs) {
    const miss = halfRise(pair, quantity) - dot(slope, times(pair.arm, evidence.layout.c));
    slope = plus(
      slope,
      over(pair.arm, evidence.layout.c),
      (uptake * miss) / dot(pair.arm, pair.arm),
    );
  }

  const bends = [...(model?.bends ?? []), ...evidence.bends(c, quantity)];
  const spread = mean(over(evidence.layout.c, c).map((share) => share ** 2));
  const seen = level - (bends.length > 0 ? (mean(bends) * spread) / 2 : 0);
  if (!model) return { rounds, at, gap: seen, slope, variance: 0, bends };
  const miss = seen - gapAt({ ...model, slope }, at);
  const variance = model.variance + (miss ** 2 - model.variance) / Math.min(rounds - 1, 6);
  return { rounds, at, gap: seen - (1 - uptake) * miss, slope, variance, bends };
}
