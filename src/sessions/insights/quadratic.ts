import { Cholesky } from "../../maths/cholesky.js";
import {
  centroid,
  deviation,
  distance,
  dot,
  largest,
  mean,
  minus,
  range,
  smallest,
  type Vector,
} from "../../maths/vector.js";
import type { Expected, Reading } from "../../methods/method.js";
import { robustSize } from "../../methods/verdict/significance.js";
import type { Space } from "../../space/space.js";

/** What a fit can tell apart about a reading. */
export type Circumstances = Pick<Reading, "x" | "time" | "rig">;
export type Quantity = (reading: Reading) => number | null;
type Term = (at: Circumstances) => number;

const MOST_TERMS = 130;
const MOST_RIGS = 8;
const SPARE_READINGS = 6;
/** In residual deviations. */
const SPIKE = 5;

/** A least-squares fit of a quantity: a quadratic in the knobs, a line in time, and a level for each rig. */
export class Quadratic {
  /** The standard deviation of what it leaves unexplained: noise, and misfit. */
  readonly residual: number;
  readonly freedom: number;
  /** From the lowest reading to the highest. */
  readonly span: number;
  private readonly factor: Cholesky;
  private readonly weights: Float64Array;
  private readonly misses: Vector;

  /** The richest fit that the readings can carry, without their spikes; undefined if they are too few. */
  static of(
    space: Space,
    readings: readonly Reading[],
    quantity: Quantity,
    { withCone = false } = {},
  ): Quadratic | undefined {
    const fitTo = (rows: readonly Reading[]): Quadratic | undefined => {
      const terms = termsFor(space, rows, withCone);
      return terms && new Quadratic(terms, rows, quantity);
    };
    const first = fitTo(readings.filter((reading) => Number.isFinite(quantity(reading) ?? NaN)));
    if (!first) return undefined;
    const limit = SPIKE * robustSize(first.misses);
    const sound = first.readings.filter((_, row) => Math.abs(first.misses[row]) <= limit);
    return (sound.length < first.readings.length && fitTo(sound)) || first;
  }

  private constructor(
    private readonly terms: readonly Term[],
    readonly readings: readonly Reading[],
    quantity: Quantity,
  ) {
    const m = terms.length;
    const raw = readings.map((reading) => quantity(reading)!);
    const y = minus(raw, range(raw.length).fill(mean(raw)));
    const columns = terms.map((term) => readings.map(term));
    const normal = new Float64Array(m * m);
    columns.forEach((column, i) => {
      for (let j = 0; j <= i; j++) normal[i * m + j] = dot(column, columns[j]);
      // A slight ridge, since pairs of one width leave some terms all but alike.
      normal[i * m + i] += 1e-9 * y.length;
    });
    this.factor = Cholesky.of(normal, m)!;
    this.weights = this.factor.solve(columns.map((column) => dot(column, y)));
    this.misses = y.map((value, row) =>
      columns.reduce((miss, column, k) => miss - this.weights[k] * column[row], value),
    );
    this.span = largest(raw) - smallest(raw);
    this.freedom = y.length - m - 1;
    // The ridge itself leaves a trace, which must not pass for a clean reading's last digits.
    const unexplained = Math.sqrt(dot(this.misses, this.misses) / this.freedom);
    this.residual = Math.max(unexplained, 1e-6 * deviation(raw));
  }

  /** The change in the quantity from one set of circumstances to another. */
  change(from: Circumstances, to: Circumstances): Expected {
    const contrast = this.terms.map((term) => term(to) - term(from));
    const whitened = this.factor.forward(Float64Array.from(contrast));
    const stderr = this.residual * Math.sqrt(dot(whitened, whitened));
    return { value: dot(contrast, this.weights), stderr };
  }
}

function termsFor(
  space: Space,
  readings: readonly Reading[],
  withCone: boolean,
): Term[] | undefined {
  const { axes } = space;
  const standardised = (term: Term): Term[] => {
    const values = readings.map(term);
    const [centre, spread] = [mean(values), deviation(values)];
    const varies = spread > 1e-14 * Math.abs(centre) && spread < Infinity;
    return varies ? [(at) => (term(at) - centre) / spread] : [];
  };
  const rigs = [...new Set(readings.map(({ rig }) => rig))];
  const room = Math.min(MOST_TERMS, (readings.length - SPARE_READINGS - rigs.length + 1) / 1.5);
  const free = range(axes.length).filter((i) => !axes[i].isHeld);
  if (2 * free.length > room || rigs.length > MOST_RIGS) return undefined;
  const linear = free.flatMap((i) => standardised(({ x }) => axes[i].toTheta(x[i])));
  const isFull = (linear.length * (linear.length + 3)) / 2 <= room;
  const products = linear.flatMap((a, k) =>
    linear.slice(isFull ? 0 : k, k + 1).flatMap((b) => standardised((at) => a(at) * b(at))),
  );
  const levels = rigs.slice(1).flatMap((each) => standardised(({ rig }) => Number(rig === each)));
  // On a cone or a narrow peak, pairs that narrow as time goes on would pass for drift without this term.
  const middle = centroid(readings.map(({ x }) => space.toTheta(x)));
  const radius = standardised(({ x }) => distance(space.toTheta(x), middle, space.sizes));
  const time = standardised((at) => at.time);
  return [...time, ...levels, ...linear, ...products, ...(withCone ? radius : [])];
}
