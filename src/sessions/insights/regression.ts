import { Cholesky } from "../../maths/cholesky.js";
import { deviation, dot, mean, range, sum, times, zeros, type Vector } from "../../maths/vector.js";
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

/** Noise and drift. They come from the later readings, over which a quadratic fits well. */
export function steadiness(rules: Rules, readings: readonly Reading[]): Findings {
  const later = readings.slice(Math.floor(readings.length / 2));
  const rows = termsFor(rules, later) ? later : readings;
  const terms = termsFor(rules, rows);
  if (!terms) return {};
  const losses = rows.map(({ loss }) => loss);
  const { weights, inverse, noise } = fit(terms, standardised(losses));
  const time = terms[0].values;
  const isSure = Math.abs(weights[0]) > 6 * noise * Math.sqrt(inverse[0]);
  const drift = isSure ? weights[0] * (time.at(-1)! - time[0]) : 0;
  return { noise: noise * deviation(losses), drift: drift * deviation(losses) };
}

/** Each parameter's share of the variance that the fit loses without it, beyond what noise would give. */
export function influence(rules: Rules, readings: readonly Reading[]): Vector | undefined {
  const terms = termsFor(rules, readings);
  if (!terms) return undefined;
  const { weights, inverse, noise } = fit(terms, standardised(readings.map(({ loss }) => loss)));
  const losses = rules.axes.map((_, i) => {
    const own = range(terms.length).filter((k) => terms[k].owners.includes(i));
    const block = Float64Array.from(
      own.flatMap((a) => own.map((b) => inverse[a * terms.length + b])),
    );
    const part = own.map((k) => weights[k]);
    const lost = dot(part, Cholesky.of(block, own.length)?.solve(part) ?? zeros(own.length));
    return Math.max(0, lost - (own.length + 2 * Math.sqrt(2 * own.length)) * noise ** 2);
  });
  const total = sum(losses);
  return losses.map((lost) => (total > 0 ? lost / total : 0));
}
