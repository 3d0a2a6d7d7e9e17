import { clamp } from "../maths/vector.js";
import { Grid } from "./grid.js";

export interface Parameter {
  name: string;
  min?: number;
  max?: number;
  start?: number | string;
  step?: number;
  scale?: "linear" | "log";
  maxMove?: number;
  unit?: string;
  choices?: readonly string[];
  descriptors?: Readonly<Record<string, readonly number[]>>;
  values?: readonly number[];
  periodic?: boolean;
  perBatch?: boolean;
  context?: boolean;
}

const SMALLEST_LOG_VALUE = 1e-100;

/** One parameter. `x` is a value as the rig sees it, θ the same on the scale that methods use. */
export class Axis {
  readonly name: string;
  readonly isLog: boolean;
  readonly grid?: Grid;
  /** The lowest and highest values allowed: on the grid, if there is one. */
  readonly low: number;
  readonly high: number;
  readonly maxMove: number;

  constructor(readonly parameter: Parameter) {
    const { name, min, max = Infinity, step, scale, maxMove = Infinity } = parameter;
    this.name = name;
    this.isLog = scale === "log";
    this.grid = step === undefined ? undefined : new Grid(min ?? 0, step);
    const low = min ?? (this.isLog ? SMALLEST_LOG_VALUE : -Infinity);
    this.low = this.grid?.atLeast(low) ?? low;
    this.high = this.grid?.atMost(max) ?? max;
    this.maxMove = maxMove;
  }

  /** The start that was given, if any; a choice by its index. */
  get start(): number | undefined {
    const { start, choices } = this.parameter;
    return typeof start === "string" ? choices?.indexOf(start) : start;
  }

  get isHeld(): boolean {
    return this.low === this.high;
  }

  get isBounded(): boolean {
    return this.parameter.min !== undefined && this.parameter.max !== undefined;
  }

  allows(x: number): boolean {
    const isInside = Number.isFinite(x) && x >= this.low && x <= this.high;
    return isInside && (!this.grid || this.grid.nearest(x) === x);
  }

  toTheta(x: number): number {
    return this.isLog ? Math.log(x) : x;
  }

  toX(theta: number): number {
    // The last digit of exp(log(x)) is noise; dropping it gives 0.1 back as 0.1.
    return this.isLog ? Number(Math.exp(theta).toPrecision(15)) : theta;
  }

  /** dx/dθ */
  stretch(x: number): number {
    return this.isLog ? x : 1;
  }

  /** The allowed value nearest x. */
  snap(x: number, low = this.low, high = this.high): number {
    const inside = clamp(x, low, high);
    return (this.grid?.nearest(inside) ?? inside) + 0;
  }

  /** A length in θ that is typical of this parameter: its range, or else a guess from its start. */
  get size(): number {
    if (this.isHeld) return 0;
    if (this.isBounded) return this.toTheta(this.high) - this.toTheta(this.low);
    if (this.isLog) return 2;
    const { min, max, step = 0 } = this.parameter;
    const start = this.start ?? min ?? max ?? 0;
    return Math.max(Math.abs(start), Math.abs(start - (min ?? max ?? 0)), 10 * step) || 1;
  }

  /** A value well inside the bounds. */
  get middle(): number {
    const { min, max } = this.parameter;
    if (this.isBounded) {
      return this.snap(this.toX((this.toTheta(this.low) + this.toTheta(this.high)) / 2));
    }
    if (min !== undefined) return this.snap(this.toX(this.toTheta(min) + this.size));
    if (max !== undefined) return this.snap(this.toX(this.toTheta(max) - this.size));
    return this.snap(this.isLog ? 1 : 0);
  }

  /** The values within one move of `from`, bounds aside. */
  reach(from: number): [low: number, high: number] {
    const { grid, maxMove } = this;
    if (maxMove === Infinity) return [-Infinity, Infinity];
    if (grid?.nearest(from) === from) {
      const steps = grid.stepsIn(maxMove);
      return [grid.shifted(from, -steps), grid.shifted(from, steps)];
    }
    const [low, high] = [-1, 1].map((sign) => {
      // Rounding can carry from ± maxMove a hair further than maxMove.
      const edge = from + sign * maxMove;
      const hair = Number.EPSILON * Math.max(Math.abs(edge), maxMove);
      return Math.abs(edge - from) <= maxMove ? edge : edge - sign * hair;
    });
    return [grid?.atLeast(low) ?? low, grid?.atMost(high) ?? high];
  }
}
