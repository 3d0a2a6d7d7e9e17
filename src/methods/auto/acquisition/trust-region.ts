import { filled, floats } from "../../../maths/blocks.js";
import { Cholesky } from "../../../maths/cholesky.js";
import { expectedExcess } from "../../../maths/normal.js";
import { minimiseInBox } from "../../../maths/quasi-newton.js";
import { argmin, dot, range, zeros, type Vector } from "../../../maths/vector.js";
import type { Sampler } from "../candidates/sampler.js";
import type { InputTransform } from "../data/inputs.js";
import type { Observation } from "../data/state.js";
import type { Objective } from "../objective/objective.js";
import { Forecast } from "../surrogate/forecast.js";
import { Prior } from "../surrogate/prior.js";
import { Surrogate } from "../surrogate/surrogate.js";
import { Lookahead } from "./lookahead.js";

/**
 * A second model for clean readings, fitted near the best of them alone. One process over the whole range
 * cannot resolve a steep valley's floor. Its inputs are whitened by the spread of the best few settings,
 * as in CMA-ES, so the region that it is trusted in shrinks and turns to lie along the valley.
 */
export class TrustRegion {
  private readonly knobs: readonly number[];
  private readonly centre: Vector;
  private readonly spread: Cholesky;
  private readonly radius: number;
  private readonly surrogate: Surrogate;
  private readonly transform: InputTransform;

  /** Undefined unless there is one plain objective of numeric knobs, and its readings are clean. */
  static of(objective: Objective): TrustRegion | undefined {
    const { model, utility, limits, groups } = objective;
    const { problem, encoding, settings, knownNoise, free } = model;
    const isNumeric = problem.space.axes.every((a) => !a.levels && !a.isContext && !a.isPeriodic);
    if (!utility.isPlain || !isNumeric || limits.length > 0 || problem.track) return undefined;
    if (knownNoise === undefined || encoding.layout.hasRigs || free === 0) return undefined;
    const lossOf = ({ values }: Observation): number => model.outcomes[0].sign * values[0]!;
    const ranked = groups.map((group) => group.at(-1)!).sort((a, b) => lossOf(a) - lossOf(b));
    const elite = ranked.slice(0, Math.ceil(settings.elite * free) + 2);
    const contrast = lossOf(elite.at(-1)!) - lossOf(elite[0]);
    const isReady = ranked.length >= 2 * free + 4 && contrast > settings.cleanAbove * knownNoise;
    return isReady ? new TrustRegion(objective, ranked, elite) : undefined;
  }

  private constructor(
    private readonly objective: Objective,
    ranked: readonly Observation[],
    elite: readonly Observation[],
  ) {
    const { problem, settings, outcomes } = objective.model;
    const { space } = problem;
    this.knobs = range(space.axes.length).filter((i) => space.shape.extents[i] > 0);
    this.centre = space.toTheta(elite[0].x);
    const p = this.knobs.length;
    const stalled = ranked.filter(({ time }) => time > elite[0].time).length;
    this.radius =
      settings.trustRadius *
      0.5 ** ((stalled % settings.trustCycle) / (settings.trustPatience * p));
    const offsets = elite.slice(1).map(({ x }) => this.offsetOf(x));
    const covariance = filled(p * p, (k) =>
      offsets.reduce((total, d) => total + (d[Math.floor(k / p)] * d[k % p]) / offsets.length, 0),
    );
    const trace = range(p).reduce((total, k) => total + covariance[k * p + k], 0);
    for (let k = 0; k < p; k++)
      covariance[k * p + k] += (settings.thinnest ** 2 * trace) / p + 1e-30;
    this.spread = Cholesky.of(covariance, p)!;

    const layout = {
      numeric: p,
      lengths: 1,
      lengthOf: zeros(p),
      hasChoices: false,
      hasRigs: false,
    };
    this.transform = {
      layout,
      encode: (occasions) => this.inputsOf(occasions.flatMap(({ x }) => this.whitened(x))),
    };
    const terms = Math.min(((p + 1) * (p + 2)) / 2, 8 * p);
    const nearest = ranked
      .map((each) => ({ each, z: this.whitened(each.x) }))
      .sort((a, b) => dot(a.z, a.z) - dot(b.z, b.z))
      .slice(0, Math.ceil(settings.trustReadings * terms) + 2)
      .map(({ each }) => ({ ...each, level: undefined }));
    const prior = new Prior(
      layout,
      settings.forTrustRegion,
      settings.trustLength * Math.sqrt(p),
      settings,
    );
    const subject = {
      outcome: 0,
      sign: outcomes[0].sign,
      prior,
      transform: this.transform,
      settings,
    };
    this.surrogate = new Surrogate({ ...subject, signature: "", isSampled: false }, nearest);
  }

  /** The setting with the most expected improvement, and that improvement in the units of the utility's loss. */
  best(
    planned: readonly Vector[],
    sampler: Sampler,
    isFresh: (x: Vector) => boolean,
  ): { x: Vector; worth: number } | undefined {
    const { process } = this.surrogate;
    if (!process) return undefined;
    const { random } = sampler;
    const { radius } = this;
    const p = this.knobs.length;
    const box = {
      low: zeros(p).fill(-radius),
      high: zeros(p).fill(radius),
      steps: 40,
      enough: 1e-12,
    };
    const { point } = minimiseInBox((z) => process.slopeAt(this.inputsOf(z)), zeros(p), box);
    const about = (z: Vector, size: number): Vector =>
      z.map((value) => value + size * random.normal());
    const targets = [
      ...[1, 0.7, 0.4].map((share) => point.map((value) => share * value)),
      ...range(30).map(() => about(point, radius * random.logUniform(0.02, 0.5))),
      ...range(30).map(() => about(zeros(p), radius * random.logUniform(0.05, 0.8))),
    ];
    const settings = sampler.feasible(targets.map((z) => this.thetaOf(z))).filter(isFresh);
    if (settings.length === 0) return undefined;
    const at = (xs: readonly Vector[]): Forecast =>
      new Forecast([this.surrogate], xs, this.transform.encode(xs.map((x) => ({ x }))));
    const [forecast, points] = [at(settings), planned.map((x) => at([x]))];
    const variances = new Lookahead(process, points, 0).variances(forecast);
    const bar = Math.min(0, ...points.map((each) => each.of(process).means[0]));
    const worths = forecast.of(process).means.map((mean, i) => {
      const deviation = Math.sqrt(variances[i]);
      return -deviation * expectedExcess((bar - mean) / deviation);
    });
    const i = argmin(worths);
    return {
      x: settings[i],
      worth: (-worths[i] * process.warp.slopeAt(0)) / this.objective.utility.ranges[0],
    };
  }

  private offsetOf(x: Vector): number[] {
    const { space } = this.objective.model.problem;
    return this.knobs.map(
      (i) => (space.axes[i].toTheta(x[i]) - this.centre[i]) / space.shape.extents[i],
    );
  }

  private whitened(x: Vector): number[] {
    return Array.from(this.spread.forward(Float64Array.from(this.offsetOf(x))));
  }

  private thetaOf(z: Vector): Vector {
    const { extents } = this.objective.model.problem.space.shape;
    const { lower, n } = this.spread;
    const theta = [...this.centre];
    this.knobs.forEach(
      (i, k) => (theta[i] += extents[i] * dot(lower.subarray(k * n, k * n + k + 1), z)),
    );
    return theta;
  }

  private inputsOf(features: Vector): ReturnType<InputTransform["encode"]> {
    const width = this.knobs.length;
    const count = features.length / width;
    return {
      count,
      width,
      features: Float64Array.from(features),
      times: floats(count),
      rigs: floats(count),
    };
  }
}
