import { minimiseInBox } from "../../../maths/quasi-newton.js";
import { clamp, dot, largest, smallest, zeros, type Vector } from "../../../maths/vector.js";
import { hypersFrom, LENGTH_RANGE, logPrior, PRIORS, SCALARS, type Hypers } from "./hypers.js";
import { Surface, type Datum, type Fit } from "./surface.js";
import { Warp } from "./warp.js";

export function rangeOf(data: readonly Datum[]): Pick<Fit, "low" | "span"> {
  const values = data.map(({ value }) => value);
  const low = smallest(values);
  return { low, span: largest(values) - low };
}

const flatten = (hypers: Hypers): number[] => [...SCALARS.map((name) => hypers[name]), ...hypers.lengths];

const unflatten = (values: Vector): Hypers => hypersFrom((_, i) => values[i], values.slice(SCALARS.length));

/** The most probable hyperparameters that a few steps from `guess` can find, and their log posterior. */
export function refit(data: readonly Datum[], guess: Hypers, steps: number): { fit: Fit; score: number } {
  const range = rangeOf(data);
  const ranges = [...SCALARS.map((name) => PRIORS[name]), ...guess.lengths.map(() => LENGTH_RANGE)];
  const { point, value } = minimiseInBox(
    (values) => {
      const { score, slopes } = logPosterior(new Surface(data, { ...range, hypers: unflatten(values) }));
      return { value: -score, gradient: flatten(slopes).map((slope) => -slope) };
    },
    flatten(guess),
    { low: ranges.map(({ low }) => low), high: ranges.map(({ high }) => high), steps, enough: 0.02 },
  );
  return { fit: { ...range, hypers: unflatten(point) }, score: -value };
}

/** The log of evidence times prior, with its slope by each hyperparameter. */
export function logPosterior(surface: Surface): { score: number; slopes: Hypers } {
  const { data, inputs, kernel, weights, noises, inverse, fit } = surface;
  const n = data.length;
  const slopes = hypersFrom(() => 0, zeros(fit.hypers.lengths.length));
  let score = logPrior(fit.hypers, slopes);
  score -= (dot(surface.targets, weights) + surface.factor.logDeterminant) / 2;

  const nudge = 1e-5;
  const { warp } = surface;
  const bent = new Warp(fit.low, fit.span, fit.hypers.bend + nudge);
  const stretchOf = (by: Warp, value: number): number => Math.log(by.slopeAt(by.toLatent(value)) / fit.span);
  const levelOf = (by: Warp, level: number): number => clamp(by.toLatent(level), 0, 1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      kernel.addSlopes(inputs[i], inputs[j], weights[i] * weights[j] - inverse[i * n + j], slopes);
    }
    const surprise = weights[i] ** 2 - inverse[i * n + i];
    kernel.addSlopes(inputs[i], inputs[i], surprise / 2, slopes);
    kernel.addMeanSlopes(inputs[i], weights[i], slopes);

    const { value, level } = data[i];
    slopes.noise += surprise * noises[i];
    slopes.noiseSlope += surprise * noises[i] * levelOf(warp, level);
    // The evidence is of the readings themselves, so the warp's stretch counts against it.
    score -= stretchOf(warp, value);
    const change =
      stretchOf(warp, value) -
      stretchOf(bent, value) -
      weights[i] * (bent.toLatent(value) - warp.toLatent(value)) +
      surprise * noises[i] * fit.hypers.noiseSlope * (levelOf(bent, level) - levelOf(warp, level));
    slopes.bend += change / nudge;
  }
  return { score, slopes };
}
