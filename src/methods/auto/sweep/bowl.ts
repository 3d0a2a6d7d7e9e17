import { dot, median, minus, over, plus, times, type Vector } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { robustSize } from "../../verdict/significance.js";
import { noiseOf } from "./samples.js";
import { settingsOf } from "./settings.js";
import type { SweepState } from "./state.js";

/** The loss near θ as a quadratic with one curvature, which is round once each knob has its own unit. */
export class Bowl {
  readonly unit: Vector;
  readonly free: number;
  /** Of the loss. */
  readonly noise: number;
  /** The typical error in a pair's predicted half difference, at the present width. */
  readonly surprise: number;
  /** The second derivative along a pair of width 1. */
  readonly curvature: number;

  constructor(
    problem: Problem,
    private readonly state: SweepState,
  ) {
    const { width, curvatures } = state;
    this.unit = times(problem.space.shape.extents, state.stretch);
    this.free = Math.max(1, this.unit.filter((length) => length > 0).length);
    this.noise = lossNoise(problem, state, noiseOf(problem, state).size);
    this.surprise = robustSize(state.surprises) * width;
    const measured = curvatures.length > 0 ? median(curvatures) : 0;
    // On a flat or a dome, the floor keeps a step about as long as the pair that called for it.
    const floor = Math.max(
      this.surprise / settingsOf(problem).longestStep,
      (2 * this.noise) / Math.sqrt(curvatures.length + 1),
    );
    this.curvature = Math.max(measured, floor / width ** 2);
  }

  /** The square of a move's width: 1 if it takes every knob one unit. */
  sizeOf(move: Vector): number {
    const inUnits = over(move, this.unit);
    return dot(inUnits, inUnits) / this.free;
  }

  /** The least gradient that has a slope of 1 along a move. */
  dualOf(move: Vector): number[] {
    const size = this.sizeOf(move) * this.free;
    return over(over(move, this.unit), this.unit).map((value) => value / size);
  }

  gradientAt(theta: Vector): number[] {
    const offset = over(over(minus(theta, this.state.theta), this.unit), this.unit);
    return plus(this.state.gradient, offset, this.curvature / this.free);
  }

  /** The loss at a point, less the loss at θ. */
  riseTo(theta: Vector): number {
    const move = minus(theta, this.state.theta);
    return dot(this.state.gradient, move) + (this.curvature * this.sizeOf(move)) / 2;
  }

  /** The lowest point, rules aside. */
  get bottom(): Vector {
    const { theta, gradient } = this.state;
    if (this.curvature === 0) return theta;
    return plus(theta, times(times(gradient, this.unit), this.unit), -this.free / this.curvature);
  }
}

/** What noise in a reading does to the loss, which with a target is the square of the miss. */
export function lossNoise({ objectives }: Problem, { levels }: SweepState, noise: number): number {
  if (objectives[0].target === undefined) return noise;
  const miss = levels.length > 0 ? Math.sqrt(Math.max(0, median(levels))) : 0;
  return noise * Math.hypot(2 * miss, Math.SQRT2 * noise);
}
