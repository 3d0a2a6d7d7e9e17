import { clamp, range, type Vector } from "../maths/vector.js";
import { badField } from "../refusal.js";
import { quote, suggestChoice } from "../words.js";
import { Grid } from "./grid.js";
import { levelAtLeast, levelAtMost, shiftedLevel } from "./levels.js";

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

/**
 * One parameter. `x` is a value as the rig sees it, θ the same on the scale that methods use.
 * For a choice both are its index.
 */
export class Axis {
  readonly name: string;
  readonly isLog: boolean;
  readonly isPeriodic: boolean;
  readonly isPerBatch: boolean;
  readonly isContext: boolean;
  readonly grid?: Grid;
  readonly choices?: readonly string[];
  /** Every allowed x in ascending order, for choices and listed values. */
  readonly levels?: Vector;
  /** The ends of the range: on the grid, if there is one. A context may stray beyond them. */
  readonly low: number;
  readonly high: number;
  /** The lowest and highest values allowed. */
  readonly bounds: readonly [low: number, high: number];
  readonly maxMove: number;
  /** The start as an x, if one was given. */
  readonly start?: number;

  constructor(readonly parameter: Parameter) {
    const { name, min, max = Infinity, start, step, choices, values } = parameter;
    this.name = name;
    this.isLog = parameter.scale === "log";
    this.isPeriodic = parameter.periodic ?? false;
    this.isPerBatch = parameter.perBatch ?? false;
    this.isContext = parameter.context ?? false;
    this.grid = step === undefined ? undefined : new Grid(min ?? 0, step);
    this.choices = choices;
    this.levels = choices ? range(choices.length) : values?.toSorted((a, b) => a - b);
    const lowest = this.isLog ? SMALLEST_LOG_VALUE : -Infinity;
    this.low = this.levels?.[0] ?? this.grid?.atLeast(min ?? lowest) ?? min ?? lowest;
    this.high = this.levels?.at(-1) ?? this.grid?.atMost(max) ?? max;
    this.bounds = this.isContext && !this.levels ? [lowest, Infinity] : [this.low, this.high];
    this.maxMove = parameter.maxMove ?? Infinity;
    this.start = start === undefined ? undefined : this.read(start, "start");
  }

  get isHeld(): boolean {
    return this.bounds[0] === this.bounds[1];
  }

  get isBounded(): boolean {
    const { min, max } = this.parameter;
    return this.levels !== undefined || (min !== undefined && max !== undefined);
  }

  /** On a grid, or one of a list. */
  get isDiscrete(): boolean {
    return this.grid !== undefined || this.levels !== undefined;
  }

  get isInteger(): boolean {
    return this.grid?.isInteger ?? this.levels?.every(Number.isInteger) ?? false;
  }

  /** x as users see it: a choice's name, or else the number. */
  show(x: number): number | string {
    return this.choices?.[x] ?? x;
  }

  /** The x for what a user sent. A number sent for a choice is a name such as "2", never an index. */
  read(value: number | string, field: string): number {
    const { name, choices } = this;
    if (!choices) {
      if (typeof value === "number") return value;
      throw badField(field, `${quote(name)} takes a number, not ${quote(value)}.`);
    }
    const index = choices.indexOf(String(value));
    if (index >= 0) return index;
    throw badField(field, suggestChoice(name, String(value), choices));
  }

  allows(x: number): boolean {
    if (!(Number.isFinite(x) && x >= this.bounds[0] && x <= this.bounds[1])) return false;
    if (this.levels) return levelAtLeast(this.levels, x) === x;
    return !this.grid || this.grid.nearest(x) === x;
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
  snap(x: number, low = this.bounds[0], high = this.bounds[1]): number {
    const inside = clamp(x, low, high);
    if (!this.levels || Number.isNaN(inside)) return (this.grid?.nearest(inside) ?? inside) + 0;
    const [below, above] = [levelAtMost(this.levels, inside), levelAtLeast(this.levels, inside)];
    if (below < Math.max(low, this.low)) return Math.min(above, this.high) + 0;
    if (above > Math.min(high, this.high)) return below + 0;
    const isNearerAbove = 2 * this.toTheta(inside) > this.toTheta(below) + this.toTheta(above);
    return (isNearerAbove ? above : below) + 0;
  }

  /** The value so many steps or levels from an allowed one, bounds aside. For a discrete axis. */
  shifted(x: number, steps: number): number {
    return this.levels ? shiftedLevel(this.levels, x, steps) : this.grid!.shifted(x, steps);
  }

  /** A length in θ that is typical of this parameter: its range, or else a guess from its start. */
  get size(): number {
    if (this.low === this.high) return 0;
    if (this.isBounded) return this.toTheta(this.high) - this.toTheta(this.low);
    if (this.isLog) return 2;
    const { min, max, step = 0 } = this.parameter;
    const start = this.start ?? min ?? max ?? 0;
    return Math.max(Math.abs(start), Math.abs(start - (min ?? max ?? 0)), 10 * step) || 1;
  }

  /** A value well inside the bounds. Choices have no middle, so it is the first. */
  get middle(): number {
    const { min, max } = this.parameter;
    if (this.choices) return 0;
    if (this.isBounded) {
      return this.snap(this.toX((this.toTheta(this.low) + this.toTheta(this.high)) / 2));
    }
    if (min !== undefined) return this.snap(this.toX(this.toTheta(min) + this.size));
    if (max !== undefined) return this.snap(this.toX(this.toTheta(max) - this.size));
    return this.snap(this.isLog ? 1 : 0);
  }

  /** The values within one move of `from`, bounds aside. */
  reach(from: number): [low: number, high: number] {
    const { grid, levels, maxMove } = this;
    if (maxMove === Infinity) return [-Infinity, Infinity];
    if (levels) {
      const near = levels.filter((level) => Math.abs(level - from) <= maxMove);
      return [near[0] ?? Infinity, near.at(-1) ?? -Infinity];
    }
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
