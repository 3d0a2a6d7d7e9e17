import { chanceBelow } from "../../../maths/normal.js";
import { largest, minBy, norm, range, type Vector } from "../../../maths/vector.js";
import { evaluate, gradient } from "../../../space/formula/evaluate.js";
import type { Rule } from "../../../space/rules.js";
import { gapRead } from "../data/breaches.js";
import { outcomeOf, outcomesIn, variablesAt } from "../data/outcomes.js";
import { bySetting } from "../data/repeats.js";
import type { Sighting } from "../data/state.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Model } from "../surrogate/model.js";

/**
 * A soft constraint, a safe one or a `pauseUnless`, as the model sees it. Its gap is at most 0 where it
 * holds. Any rig may be given any point, so the last two are judged on the rig that is worst off.
 */
export class Limit {
  readonly outcomes: readonly number[];
  /** About how much the gap varies. */
  readonly scale: number;
  /** Whether it is a safe constraint or a `pauseUnless`. */
  readonly isGuard: boolean;

  constructor(
    private readonly model: Model,
    readonly rule: Rule,
  ) {
    const { problem, surrogates, encoding } = model;
    this.outcomes = outcomesIn(problem, rule);
    this.isGuard = !problem.soft.includes(rule);
    const x = problem.space.start;
    const values = surrogates.map(({ data, sign }) => sign * data.values[0]);
    const { byTheta, byOutcome } = this.partials(x, values);
    const swings = [
      ...byTheta.map((slope, i) => slope * encoding.unit[i]),
      ...this.outcomes.map((o) => byOutcome[o] * surrogates[o].span),
    ];
    this.scale =
      Math.hypot(...swings.filter(Number.isFinite)) || Math.abs(this.gap(x, values)) || 1;
  }

  /** The standard deviation of the gap in one reading; 0 while that is not known. */
  get noise(): number {
    const { problem, surrogates } = this.model;
    const values = surrogates.map(({ data, sign }) => sign * data.values[0]);
    const { byOutcome } = this.partials(problem.space.start, values);
    return Math.hypot(
      ...this.outcomes.map((o) => byOutcome[o] * surrogates[o].noiseAt(values[o]) || 0),
    );
  }

  /** NaN where an outcome that it needs is not known. */
  gap(x: Vector, values: Vector): number {
    return evaluate(this.rule.gap, variablesAt(this.model.problem, x, values));
  }

  gapRead(reading: Pick<Sighting, "x" | "values">): number {
    return gapRead(this.model.problem, this.rule, reading);
  }

  /** The gap at setting i, were each outcome off by so many standard errors in the bad direction. */
  gapAt(forecast: Forecast, i: number, deviations = 0): number {
    return largest(this.onRigs(forecast).map((each) => this.gapOn(each, i, deviations)));
  }

  /** The same, on the forecast's own rig. */
  gapOn(forecast: Forecast, i: number, deviations = 0): number {
    const x = forecast.settings[i];
    const values = forecast.values(this.outcomes, i);
    const gap = this.gap(x, values);
    if (deviations === 0) return gap;
    const rises = this.outcomes.map((o) => {
      const off = (z: number): number => this.gap(x, values.with(o, forecast.value(o, i, z)));
      return Math.max(0, off(deviations) - gap, off(-deviations) - gap) / this.scale;
    });
    return gap + this.scale * norm(rises);
  }

  /** The gap and its standard error, over all the members. The worst rig is found at so many errors. */
  expectedAt(forecast: Forecast, i: number, deviations = 0): { gap: number; stderr: number } {
    const each = this.onRigs(forecast).map((onRig) => this.expectedOn(onRig, i));
    return minBy(each, ({ gap, stderr }) => -(gap + deviations * stderr) || 0);
  }

  private onRigs(forecast: Forecast): readonly Forecast[] {
    return this.isGuard ? this.model.onEveryRig(forecast) : [forecast];
  }

  private expectedOn(forecast: Forecast, i: number): { gap: number; stderr: number } {
    const values = this.model.surrogates.map(() => NaN);
    const errors = this.outcomes.map((o) => {
      const expected = forecast.expected(o, i);
      values[o] = expected?.value ?? forecast.value(o, i);
      return expected?.stderr ?? 0;
    });
    const x = forecast.settings[i];
    const { byOutcome } = this.partials(x, values);
    const stderr = Math.hypot(...this.outcomes.map((o, k) => byOutcome[o] * errors[k] || 0));
    return { gap: this.gap(x, values), stderr };
  }

  /** The gap in standard errors; −Infinity while nothing is known of it. */
  score(forecast: Forecast, i: number): number {
    const gap = this.gapAt(forecast, i);
    const score = gap / (this.gapAt(forecast, i, 1) - gap);
    return Number.isNaN(score) ? -Infinity : score;
  }

  chanceKept(forecast: Forecast, i: number): number {
    const score = this.score(forecast, i);
    return Number.isFinite(score) ? chanceBelow(-score) : Number(score < 0);
  }

  /** The gap's derivatives, with the outcomes held still and by each of them. */
  partials(x: Vector, values: Vector): { byTheta: number[]; byOutcome: number[] } {
    const { problem, surrogates } = this.model;
    const { axes } = problem.space;
    const [byTheta, byOutcome] = [axes, surrogates].map(({ length }) => range(length).fill(0));
    for (const [variable, slope] of gradient(this.rule.gap, variablesAt(problem, x, values))) {
      if (variable < axes.length) byTheta[variable] = slope * axes[variable].stretch(x[variable]);
      else byOutcome[outcomeOf(problem, variable)] += slope;
    }
    return { byTheta, byOutcome };
  }
}

/** The settings at which some reading broke one of these limits, each once. */
export function settingsBreaking(
  limits: readonly Limit[],
  readings: readonly Sighting[],
): Vector[] {
  const breaking = readings.filter((each) => limits.some((limit) => limit.gapRead(each) > 0));
  return bySetting(breaking).map(([{ x }]) => x);
}
