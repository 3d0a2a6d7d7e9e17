import {
  between,
  largest,
  minBy,
  range,
  same,
  smallest,
  type Vector,
} from "../../../maths/vector.js";
import type { Limit } from "../objective/limits.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Model } from "../surrogate/model.js";
import { evidenceOf, isComplete, type Read } from "./evidence.js";
import { slopeOf } from "./slope.js";

/** A setting that has been read to keep every safe constraint, and how far from it a point may lie. */
export interface Anchor {
  readonly x: Vector;
  readonly radius: number;
  /** Its least margin, as a share of the widest that has been seen. */
  readonly room: number;
}

/**
 * Where the safe constraints are likely to hold. A pessimistic bound must keep each of them (SafeOpt, Sui
 * et al. 2015). That bound rests on a smoothness that is only fitted (Fiedler et al. 2024), so a point
 * must also lie so near an anchor that the steepest slope seen could not carry it over.
 */
export class SafeSet {
  readonly anchors: readonly Anchor[];
  /** The anchors that the rules allow, the roomiest first. That one counts as safe whatever the model's doubt. */
  readonly refuges: readonly Anchor[];
  /** See `Evidence.isRefuted`. */
  readonly isRefuted: boolean;
  /** About each clear breach, as far as the nearest anchor. The model missed it, so the edge may be anywhere between. */
  private readonly keepOut: readonly { x: Vector; radius: number }[];
  private readonly read: readonly Read[];
  private readonly breaches: readonly Read[];

  constructor(
    private readonly model: Model,
    private readonly limits: readonly Limit[],
    private readonly inContext: (x: Vector) => Vector,
  ) {
    const { settings, encoding, free } = model;
    const { read, breaches, isRefuted, ...evidence } = evidenceOf(model, limits, inContext);
    [this.read, this.breaches, this.isRefuted] = [read, breaches, isRefuted];
    const kept = evidence.kept.map(({ x, gaps, gapsNow }) => ({
      x,
      gaps: gaps.map((gap, j) => Math.max(gap, gapsNow[j])),
    }));
    const slopes = limits.map(({ noise }, j) => slopeOf(model, read, j, noise));
    const widest = limits.map((_, j) => -smallest(kept.map(({ gaps }) => gaps[j])));
    const whole = read.filter(isComplete);
    const explored = largest(whole.map(({ x }) => encoding.distance(x, whole[0].x)));
    const growth = Math.sqrt(Math.max(1, free / 2));
    const longest = Math.min(
      growth * settings.longestSafeStep,
      Math.max(growth * settings.firstSafeStep, 1.5 * explored),
    );
    this.anchors = kept.map(({ x, gaps }) => ({
      x,
      radius: Math.min(
        longest,
        ...gaps.map((gap, j) => (settings.safeShare * -gap) / slopes[j] || 0),
      ),
      room: smallest(gaps.map((gap, j) => -gap / widest[j] || 0)),
    }));
    this.refuges = this.anchors
      .filter(({ x }) => model.problem.space.allows(inContext(x)))
      .sort((a, b) => b.room - a.room);
    this.keepOut = breaches.map(({ x }) => ({
      x,
      radius: smallest([longest, ...kept.map((anchor) => encoding.distance(anchor.x, x))]),
    }));
  }

  /** Whether a rig has read every limit somewhere. Until then, it may be unlike the others. */
  knows(name: string): boolean {
    return this.read.some((each) => each.rig === name && isComplete(each));
  }

  /** Whether a limit that needs no reading, as it names only knobs and context, is broken. */
  isKnownToBreak(x: Vector): boolean {
    return this.limits.some((limit) => limit.outcomes.length === 0 && limit.gap(x, []) > 0);
  }

  /** The anchors, and for the rig that has to get back to them, the settings that it has itself read as safe. */
  readSafe(name?: string): Vector[] {
    const own = this.read.filter(
      ({ x, rig, gaps }) =>
        rig === name && same(x, this.inContext(x)) && gaps.every((gap) => gap <= 0),
    );
    const isSound = ({ x, time }: Read): boolean =>
      !this.breaches.some((each) => each.rig === name && each.time >= time && same(each.x, x));
    return [...this.anchors, ...own.filter(isSound)].map(({ x }) => x);
  }

  /** Whether nothing speaks against a setting, which is far less than being shown to be safe. */
  isUnchallenged(x: Vector): boolean {
    const forecast = this.model.at([x]);
    return (
      this.model.problem.space.allows(x) &&
      !this.isNearBreach(x) &&
      this.limits.every((limit) => !(limit.gapAt(forecast, 0) > 0))
    );
  }

  contains(forecast: Forecast, i: number): boolean {
    const x = forecast.settings[i];
    const { model } = this;
    const [refuge] = this.refuges;
    if (refuge && model.encoding.distance(x, refuge.x) === 0) return true;
    if (!this.anchors.some((anchor) => this.reaches(anchor, x))) return false;
    if (this.isNearBreach(x)) return false;
    const { safeScore } = model.settings;
    return this.limits.every((limit) => {
      if (!(limit.gapAt(forecast, i, safeScore) <= 0)) return false;
      const { gap, stderr } = limit.expectedAt(forecast, i, safeScore);
      return gap + safeScore * stderr <= 0;
    });
  }

  /** A θ on the way to a target from the anchor that gets nearest it, at a share of that anchor's radius. */
  drawnIn(target: Vector, share: number): Vector {
    const { encoding, problem } = this.model;
    const { space } = problem;
    const x = space.snap(target);
    const anchor = minBy(this.anchors, (each) => encoding.distance(x, each.x) - each.radius);
    if (!anchor || this.reaches(anchor, x)) return target;
    const goal = x.map((value, i) => (space.axes[i].choices ? anchor.x[i] : value));
    const part = Math.min(1, (share * anchor.radius) / encoding.distance(goal, anchor.x) || 0);
    const drawn = between(space.toTheta(anchor.x), space.toTheta(goal), part);
    if (!same(space.snap(drawn), anchor.x)) return drawn;
    // The radius is less than a step, so one step it is, in a knob that leads there.
    const differing = range(x.length).filter(
      (i) => space.axes[i].isDiscrete && x[i] !== anchor.x[i],
    );
    if (differing.length === 0) return drawn;
    const i = differing[Math.floor(1e3 * share) % differing.length];
    const axis = space.axes[i];
    const stepped = axis.choices ? x[i] : axis.shifted(anchor.x[i], Math.sign(x[i] - anchor.x[i]));
    return space.toTheta(anchor.x.with(i, stepped));
  }

  private isNearBreach(x: Vector): boolean {
    return this.keepOut.some((ball) => this.model.encoding.distance(x, ball.x) < ball.radius);
  }

  /** The least move that a coarse knob or a choice can make is allowed too, from an anchor with room. */
  private reaches({ x: from, radius, room }: Anchor, x: Vector): boolean {
    const { encoding, problem } = this.model;
    if (encoding.distance(x, from) <= radius) return true;
    const { axes } = problem.space;
    const moved = range(x.length).filter((i) => x[i] !== from[i] && !axes[i].isContext);
    const [i] = moved;
    if (moved.length > 1 || room < 1 / 2 || !axes[i].isDiscrete) return false;
    return !!axes[i].choices || axes[i].shifted(from[i], Math.sign(x[i] - from[i])) === x[i];
  }
}
