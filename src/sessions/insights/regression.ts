import { Cholesky } from "../../maths/cholesky.js";
import {
  deviation,
  dot,
  mean,
  norm,
  range,
  sum,
  times,
  zeros,
  type Vector,
} from "../../maths/vector.js";
import type { Findings, Reading } from "../../methods/method.js";
import type { Rules } from "../../space/rules.js";

/** A column of the design, and the parameters that it belongs to. */
interface Term {
  readonly values: Vector;
  readonly owners: readonly number[];
}

const MOST_TERMS = 130;
const SPARE_READINGS = 6;

function standardised(values: Vector): number[] {
  const [centre, spread] = [mean(values), deviation(values)];
  const isConstant = !(spread > 1e-14 * Math.abs(centre));
  return values.map((value) => (isConstant ? 0 : (value - centre) / spread));
}

/** The richest quadratic in the parameters that the readings can carry, after a term for time. */
function termsFor(rules: Rules, readings: readonly Reading[]): Term[] | undefined {
  const room = Math.min(MOST_TERMS, (readings.length - SPARE_READINGS) / 1.5);
  const free = range(rules.axes.length).filter((i) => !rules.axes[i].isHeld);
  if (2 * free.length > room) return undefined;
  const linear = free.map((i) => ({
    values: standardised(readings.map(({ x }) => rules.axes[i].toTheta(x[i]))),
    owners: [i],
  }));
  const isFull = (free.length * (free.length + 3)) / 2 <= room;
  const quadratic = linear.flatMap((a, k) =>
    linear.slice(isFull ? 0 : k, k + 1).map((b) => ({
      values: standardised(times(a.values, b.values)),
      owners: [...a.owners, ...b.owners],
    })),
  );
  const time = { values: standardised(readings.map((reading) => reading.time)), owners: [] };
  return [time, ...linear, ...quadratic];
}

/** Least squares with a slight ridge, since pairs of one width leave some terms all but alike. */
function fit(
  terms: readonly Term[],
  y: Vector,
): { weights: Float64Array; inverse: Float64Array; noise: number } {
  const m = terms.length;
  const normal = new Float64Array(m * m);
  terms.forEach((a, i) => {
    for (let j = 0; j <= i; j++) normal[i * m + j] = dot(a.values, terms[j].values);
    normal[i * m + i] += 1e-7 * y.length;
  });
  const factor = Cholesky.of(normal, m)!;
  const weights = factor.solve(terms.map(({ values }) => dot(values, y)));
  const residuals = y.map(
    (value, row) => value - sum(terms.map((t, k) => weights[k] * t.values[row])),
  );
  const noise = Math.sqrt(dot(residuals, residuals) / (y.length - m - 1));
  return { weights, inverse: factor.inverse(), noise };
}

/** The loss's change per reading that the settings do not explain, and the noise that is left. */
function trendOf(
  rules: Rules,
  readings: readonly Reading[],
): { rate: number; stderr: number; noise: number } | undefined {
  const terms = termsFor(rules, readings);
  if (!terms) return undefined;
  const losses = readings.map(({ loss }) => loss);
  const { weights, inverse, noise } = fit(terms, standardised(losses));
  const unit = deviation(losses) / (deviation(readings.map(({ time }) => time)) || Infinity);
  const stderr = noise * Math.sqrt(inverse[0]) * unit;
  return { rate: weights[0] * unit, stderr, noise: noise * deviation(losses) };
}

/** Noise and drift. They come from the later readings, over which a quadratic fits well. */
export function steadiness(rules: Rules, readings: readonly Reading[]): Findings {
  const laterHalf = (rows: readonly Reading[]): Reading[] => rows.slice(rows.length >> 1);
  const rows = termsFor(rules, laterHalf(readings)) ? laterHalf(readings) : readings;
  const trend = trendOf(rules, rows);
  if (!trend) return {};
  const { rate, stderr, noise } = trend;
  // What a quadratic misses of the approach to an optimum also looks like drift, but dies away.
  const latest = trendOf(rules, laterHalf(rows)) ?? trend;
  const isSure = Math.abs(rate) > 6 * stderr && latest.rate / rate > 0.6;
  return { noise, drift: isSure ? rate * (rows.at(-1)!.time - rows[0].time) : 0 };
}

export interface Effects {
  /** Each parameter's share of the variance that the fit loses without it, beyond noise. */
  readonly influence: Vector;
  /** The most that each may be moving the readings, as a share of their standard deviation. */
  readonly ceilings: Vector;
}

export function effects(rules: Rules, readings: readonly Reading[]): Effects | undefined {
  const terms = termsFor(rules, readings);
  if (!terms) return undefined;
  const { weights, inverse, noise } = fit(terms, standardised(readings.map(({ loss }) => loss)));
  const found = rules.axes.map((_, i) => {
    const own = range(terms.length).filter((k) => terms[k].owners.includes(i));
    const block = Float64Array.from(
      own.flatMap((a) => own.map((b) => inverse[a * terms.length + b])),
    );
    const part = own.map((k) => weights[k]);
    const lost = dot(part, Cholesky.of(block, own.length)?.solve(part) ?? zeros(own.length));
    const doubt = noise * Math.sqrt(sum(own.map((k) => inverse[k * terms.length + k])));
    return {
      lost: Math.max(0, lost - (own.length + 2 * Math.sqrt(2 * own.length)) * noise ** 2),
      ceiling: norm(part) + 2 * doubt,
    };
  });
  const total = sum(found.map(({ lost }) => lost));
  return {
    influence: found.map(({ lost }) => (total > 0 ? lost / total : 0)),
    ceilings: found.map(({ ceiling }) => ceiling),
  };
}
