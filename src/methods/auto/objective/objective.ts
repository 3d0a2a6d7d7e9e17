import { range, sum, type Vector } from "../../../maths/vector.js";
import { pinned, type Box } from "../../../space/box.js";
import { FailureClassifier } from "../../failures/classifier.js";
import { Gate } from "../candidates/gate.js";
import { SafeSet } from "../candidates/safe-set.js";
import { bySetting } from "../data/repeats.js";
import type { Observation } from "../data/state.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Model } from "../surrogate/model.js";
import { Limit, settingsBreaking } from "./limits.js";
import { Utility } from "./utility.js";

/** A setting's place in an order: first by how far it is from being an answer at all, and then by its loss. */
export interface Merit {
  /** 0 for one that the gate admits, that is unlikely to fail and that keeps every limit with room to spare. */
  readonly breach: number;
  readonly loss: number;
}

export const byMerit = (a: Merit, b: Merit): number =>
  a.breach === b.breach ? a.loss - b.loss : a.breach - b.breach;

/** Steps in `breach`: a limit that may be broken, one that is expected to be, and a setting that is out. */
export const BREACH = { feared: 1, expected: 100, out: 1e9 };

/** What makes a setting good, given a model and the present context. */
export class Objective {
  readonly utility: Utility;
  readonly soft: readonly Limit[];
  readonly safe: readonly Limit[];
  readonly pausing: readonly Limit[];
  /** All three kinds, in that order. */
  readonly limits: readonly Limit[];
  readonly classifier: FailureClassifier;
  readonly gate: Gate;
  /** The bounds, with the context held still. */
  readonly bounds: Box;
  readonly start: Vector;
  /** The observations by setting, and the model at each of those settings. */
  readonly groups: readonly (readonly Observation[])[];
  readonly measured: Forecast;
  private ranked?: readonly number[];

  constructor(
    readonly model: Model,
    context: Vector = [],
  ) {
    const { problem, state, observations } = model;
    const { space } = problem;
    const rest = [...context];
    this.start = space.start.map((v, i) => (space.axes[i].isContext ? (rest.shift() ?? v) : v));
    this.bounds = pinned(space.bounds, this.start, (i) => space.axes[i].isContext);
    const [soft, safe, pausing] = [problem.soft, problem.safe, problem.pauseUnless].map((rules) =>
      rules.map((rule) => new Limit(model, rule)),
    );
    [this.soft, this.safe, this.pausing] = [soft, safe, pausing];
    this.limits = [...soft, ...safe, ...pausing];

    const { raw = [], breaches = [] } = state;
    const trips = settingsBreaking(pausing, [...observations, ...raw, ...breaches]);
    // An overload gives a soft limit's model no number, which would then call the place good.
    const shunned = [...trips, ...settingsBreaking(soft, raw)];
    const tries = [
      ...state.observations.map(({ x, time }) => ({ x, time, failed: false })),
      ...state.failures.map((failure) => ({ ...failure, failed: true })),
    ].sort((a, b) => a.time - b.time);
    this.classifier = new FailureClassifier(
      space,
      state.failures.length + shunned.length > 0 ? tries : [],
      shunned,
    );
    const safeSet =
      safe.length > 0 ? new SafeSet(model, safe, (x) => this.inContext(x)) : undefined;
    this.gate = new Gate(model, trips, safeSet);

    this.groups = bySetting(observations);
    this.measured = model.at(this.groups.map(([{ x }]) => this.inContext(x)));
    const objectives = range(problem.objectives.length);
    const seen = range(objectives.length > 1 ? this.groups.length : 0)
      .filter((i) => this.limits.every((limit) => !(limit.gapAt(this.measured, i) > 0)))
      .map((i) => this.measured.values(objectives, i));
    this.utility = new Utility(model, seen);
  }

  inContext(x: Vector): Vector {
    const { axes } = this.model.problem.space;
    return x.map((value, i) => (axes[i].isContext ? this.start[i] : value));
  }

  /** The places in `measured`, the best first. */
  get leaders(): readonly number[] {
    return (this.ranked ??= this.order(this.measured));
  }

  /** The places of a forecast's settings, the best first. */
  order(forecast: Forecast): number[] {
    const merits = forecast.settings.map((_, i) => this.meritAt(forecast, i));
    return range(merits.length).sort((a, b) => byMerit(merits[a], merits[b]));
  }

  lossAt(forecast: Forecast, i: number): number {
    return this.utility.loss(forecast.values(this.utility.outcomes, i));
  }

  meritAt(forecast: Forecast, i: number): Merit {
    const { limitScore } = this.model.settings;
    const excess = (deviations: number): number =>
      sum(
        this.limits.map(
          (each) => Math.max(0, each.gapAt(forecast, i, deviations) / each.scale) || 0,
        ),
      );
    const [expected, feared] = [excess(0), excess(limitScore)];
    const isOut = this.isLikelyToFail(forecast.settings[i]) || !this.gate.admits(forecast, i);
    const breach =
      (isOut ? BREACH.out : 0) +
      (expected > 0 ? BREACH.expected * (1 + expected) : 0) +
      (feared > 0 ? BREACH.feared * (1 + feared) : 0);
    return { breach, loss: this.lossAt(forecast, i) };
  }

  isLikelyToFail(x: Vector): boolean {
    return this.chanceOfFailure(x) > this.model.settings.tolerableFailure;
  }

  chanceOfFailure(x: Vector): number {
    const { classifier, model } = this;
    return classifier.failures.length > 0 ? classifier.chanceAt(model.problem.space.toTheta(x)) : 0;
  }
}
