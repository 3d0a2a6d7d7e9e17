import { hadamardOrder } from "../../../maths/hadamard.js";
import { dot, mean, median, minus, over, plus, times, type Vector } from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import type { SweepState } from "./state.js";

const MEDIAN_OF_NORMAL = 0.6745;

export const kept = (list: Vector, value: number, most: number): number[] =>
  [...list, value].slice(-most);

/** The standard deviation of numbers that centre on 0, whatever a few wild ones do. */
export function robustSize(values: Vector): number {
  if (values.length === 0) return 0;
  const limit = (4 * median(values.map(Math.abs))) / MEDIAN_OF_NORMAL;
  return Math.sqrt(mean(values.map((value) => Math.min(Math.abs(value), limit || Infinity) ** 2)));
}

export const noiseOf = (repeats: Vector): number => robustSize(repeats) / Math.SQRT2;

export const pairsPerSweep = (space: Space): number => hadamardOrder(space.axes.length);

/** What the state believes of the loss near θ. */
export class Bowl {
  readonly unit: Vector;
  readonly free: number;
  readonly noise: number;
  /** The typical error in a pair's predicted half difference, at the present width. */
  readonly surprise: number;
  /** The second derivative along a pair of width 1. */
  readonly curvature: number;

  constructor(
    space: Space,
    private readonly state: SweepState,
  ) {
    const { width, curvatures } = state;
    this.unit = times(space.shape.extents, state.stretch);
    this.free = Math.max(1, this.unit.filter((length) => length > 0).length);
    this.noise = noiseOf(state.repeats);
    this.surprise = robustSize(state.surprises) * width;
    const measured = curvatures.length > 0 ? median(curvatures) : 0;
    // On a flat or a dome, the floor keeps a step about as long as the pair that called for it.
    const floor = Math.max(this.surprise, (2 * this.noise) / Math.sqrt(curvatures.length + 1));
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

  gradientAt(theta: Vector, base = this.state.gradient): number[] {
    const offset = over(over(minus(theta, this.state.theta), this.unit), this.unit);
    return plus(base, offset, this.curvature / this.free);
  }

  /** The loss at a point, less the loss at θ. */
  riseTo(theta: Vector): number {
    const move = minus(theta, this.state.theta);
    return dot(this.state.gradient, move) + (this.curvature * this.sizeOf(move)) / 2;
  }

  /** The bowl's lowest point, rules aside, were its gradient at θ this one. */
  bottom(gradient: Vector): Vector {
    if (this.curvature === 0) return this.state.theta;
    return plus(
      this.state.theta,
      times(times(gradient, this.unit), this.unit),
      -this.free / this.curvature,
    );
  }
}
