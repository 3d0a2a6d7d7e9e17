import { deviation, largest, mean, range, smallest, sum } from "../../maths/vector.js";
import type { Expected, Findings, Reading } from "../../methods/method.js";
import type { Problem } from "../../methods/problem.js";
import { deviationIn } from "../../methods/verdict/scale.js";
import { robustSize, student } from "../../methods/verdict/significance.js";
import type { Space } from "../../space/space.js";
import { Quadratic, type Quantity } from "./quadratic.js";

// What the log shows of a rig whose method keeps no model of it. Each is left out until it is known.

/** Degrees of freedom with which a standard deviation is good to about a quarter. */
const ENOUGH_FREEDOM = 8;
/** Misfit shrinks with the region that is fitted. Residuals that agree within this factor are noise. */
const AGREEMENT = 1.5;
/** In standard errors. It is far out, since misfit is not random as noise is. */
const DRIFT_SCORE = 6;
/** Influence is shown once the doubt in the changes is below this share of their size. */
const TOLERABLE_DOUBT = 0.05;
/** A knob is idle if it cannot move a quantity by this share of what the others do, nor by so many times the noise. */
const NEGLIGIBLE = 0.03;
const IDLE_WITHIN = 20;
const TRIALS = 12;

const laterHalf = (rows: readonly Reading[]): Reading[] => rows.slice(rows.length >> 1);

/** Fits to all the readings, to their later half, and to their last quarter, as far as they go. */
function fitsOf(space: Space, readings: readonly Reading[], quantity: Quantity): Quadratic[] {
  const windows = [readings, laterHalf(readings), laterHalf(laterHalf(readings))];
  return windows.flatMap((rows) => Quadratic.of(space, rows, quantity) ?? []);
}

export function statisticsOf(problem: Problem, readings: readonly Reading[]): Findings {
  const { space } = problem;
  const objective: Quantity = (reading) => deviationIn(problem, reading);
  const fits = fitsOf(space, readings, objective);
  const noise = problem.noise ?? pureError(readings) ?? residualNoise(fits, objective);
  if (fits.length === 0) return { noise };
  const limited = limitedOutputs(problem).map((o) =>
    fitsOf(space, readings, ({ outputs }) => outputs[o]),
  );
  const idle = range(space.axes.length).filter(
    (i) => !space.axes[i].isHeld && [fits, ...limited].every((each) => isIdle(space, each, i)),
  );
  return {
    noise,
    drift: driftOf(space, fits, objective),
    influence: influenceOf(space, fits[0]),
    idle,
  };
}

/** The outputs that an objective or a limit names. */
export function limitedOutputs(problem: Problem): number[] {
  const { space, outputs, objectives, soft, safe, pauseUnless } = problem;
  const isNamed = (o: number): boolean =>
    (o > 0 && o < objectives.length) ||
    [...soft, ...safe, ...pauseUnless].some(({ variables }) =>
      variables.includes(space.axes.length + o),
    );
  return range(outputs.length).filter(isNamed);
}

/** Each reading less the last one at the same setting, on the same rig. */
export function repeatsIn(readings: readonly Reading[]): number[] {
  const last = new Map<string, number>();
  return readings.flatMap(({ x, rig, value }) => {
    if (value === null) return [];
    const key = `${rig} ${x.join()}`;
    const earlier = last.get(key);
    last.set(key, value);
    return earlier === undefined ? [] : [value - earlier];
  });
}

function pureError(readings: readonly Reading[]): number | undefined {
  const repeats = repeatsIn(readings);
  return repeats.length >= 2 * ENOUGH_FREEDOM ? robustSize(repeats) / Math.SQRT2 : undefined;
}

function residualNoise(fits: readonly Quadratic[], quantity: Quantity): number | undefined {
  const [wide, narrow] = fits.slice(-2);
  if (!wide || wide.freedom < ENOUGH_FREEDOM) return undefined;
  if (narrow && wide.residual < AGREEMENT * narrow.residual) return wide.residual;
  // A fit that explains next to nothing has nothing to get wrong.
  const values = wide.readings.map((reading) => quantity(reading)!);
  const level = mean(values);
  const bulk = robustSize(values.map((value) => value - level));
  return deviation(values) < AGREEMENT * Math.min(bulk, wide.residual) ? wide.residual : undefined;
}

/** What a quadratic misses of the approach to an optimum also looks like drift, but it dies away. */
function driftOf(space: Space, fits: readonly Quadratic[], quantity: Quantity): number | undefined {
  if (fits.length < 2) return undefined;
  const [wide, narrow] = fits.slice(-2).map((plain) => {
    const fit = Quadratic.of(space, plain.readings, quantity, { withCone: true }) ?? plain;
    const [first, last] = [fit.readings[0], fit.readings.at(-1)!];
    const shift = fit.change({ ...last, time: first.time }, last);
    const score = Math.abs(shift.value) / shift.stderr / student(1, fit.freedom);
    return { shift: shift.value, rate: shift.value / (last.time - first.time), score };
  });
  const lasts = narrow.rate / wide.rate > 1 / AGREEMENT && narrow.rate / wide.rate < AGREEMENT;
  return wide.score > DRIFT_SCORE && narrow.score > DRIFT_SCORE / 2 && lasts ? wide.shift : 0;
}

/** From the change in the fit when one knob alone takes its value in another reading. */
function influenceOf({ axes }: Space, fit: Quadratic): Findings["influence"] {
  const { readings } = fit;
  const rowAt = (share: number): Reading => readings[Math.floor((share % 1) * readings.length)];
  const changes = axes.map((_, i) =>
    range(TRIALS).map((k) => {
      const [base, other] = [rowAt(k / TRIALS), rowAt(0.618 * (k + 1))];
      return fit.change(base, { ...base, x: base.x.with(i, other.x[i]) });
    }),
  );
  const effects = changes.map((own) => sum(own.map(({ value }) => value ** 2)));
  const doubt = sum(changes.flat().map(({ stderr }) => stderr ** 2));
  const total = sum(effects);
  return doubt < TOLERABLE_DOUBT * total ? effects.map((effect) => effect / total) : undefined;
}

/**
 * To have seen no effect is not enough, since a knob at its optimum has no slope either. No fit may show
 * one, and the widest must rule one out over half the knob's range.
 */
function isIdle({ axes }: Space, fits: readonly Quadratic[], i: number): boolean {
  if (fits.length < 2) return false;
  const axis = axes[i];
  const changesIn = (fit: Quadratic, reach: number): Expected[] => {
    const base = fit.readings.at(-1)!;
    const thetas = fit.readings.map(({ x }) => axis.toTheta(x[i]));
    const middle = (smallest(thetas) + largest(thetas)) / 2;
    const half = Math.max(reach, largest(thetas) - middle);
    const at = (share: number): Reading => ({
      ...base,
      x: base.x.with(i, axis.toX(middle + share * half)),
    });
    // From end to end the curvature drops out, which pairs of one width leave in doubt.
    return [fit.change(at(0), at(-1)), fit.change(at(0), at(1)), fit.change(at(-1), at(1))];
  };
  const isSeen = fits.some((fit) =>
    changesIn(fit, 0).some(
      ({ value, stderr }) => Math.abs(value) > student(2.5, fit.freedom) * stderr,
    ),
  );
  const ceiling = largest(
    changesIn(fits[0], axis.size / 4).map(({ value, stderr }) => Math.abs(value) + 3 * stderr),
  );
  const noise = smallest(fits.map(({ residual }) => residual));
  return !isSeen && ceiling <= Math.min(NEGLIGIBLE * fits[0].span, IDLE_WITHIN * noise);
}
