import { minimiseInBox } from "../../../maths/quasi-newton.js";
import { clamp, dot, largest, smallest, type Vector } from "../../../maths/vector.js";
import { hypersFrom, flatten, logPrior, type Hypers } from "./hypers.js";
import { Surface, type Datum, type Fit } from "./surface.js";
import { Warp } from "./warp.js";

export function rangeOf(data: readonly Datum[]): Pick<Fit, "low" | "span"> {
  const values = data.map(({ value }) => value);
  const low = smallest(values);
  return { low, span: largest(values) - low };
}

/** The most probable hyperparameters that a few steps from `guess` can find, and their log posterior. */
export function refit(
  data: readonly Datum[],
  guess: Hypers,
  steps: number,
): { fit: Fit; score: number } {
  const range = rangeOf(data);
  const inputs = guess.lengths.length;
  const unflatten = (values: Vector): Hypers => hypersFrom(inputs, (_, place) => values[place]);
  const [low, high] = (["low", "high"] as const).map((side) =>
    flatten(hypersFrom(inputs, (prior) => prior[side])),
  );
  const { point, value } = minimiseInBox(
    (values) => {
      const { score, slopes } = logPosterior(
        new Surface(data, { ...range, hypers: unflatten(values) }),
      );
      return { value: -score, gradient: flatten(slopes).map((slope) => -slope) };
    },
    flatten(guess),
    { low, high, steps, enough: 0.02 },
  );
  return { fit: { ...range, hypers: unflatten(point) }, score: -value };
}

/** The log of evidence times prior, with its slope by each hyperparameter. */
export function logPosterior(surface: Surface): { score: number; slopes: Hypers } {
  const { data, inputs, kernel, weights, inverse, fit, warp } = surface;
  const surpriseOf = (i: number, j: number): number =>
    weights[i] * weights[j] - inverse[i * data.length + j];
  const slopes = kernel.slopes(inputs, weights, surpriseOf);
  let score = logPrior(fit.hypers, slopes);
  score -= (dot(surface.targets, weights) + surface.factor.logDeterminant) / 2;

  const nudge = 1e-5;
  const bent = new Warp(fit.low, fit.span, fit.hypers.bend + nudge);
  data.forEach(({ value, level, count }, i) => {
    const surprise = surpriseOf(i, i) / count;
    const { warped, plain, straight } = surface.noisesAt(warp.toLatent(level));
    slopes.noise += surprise * warped;
    slopes.noiseSlope += surprise * warped * clamp(warp.toLatent(level), 0, 1);
    slopes.plainNoise += surprise * plain * straight;
    // The evidence is of the readings themselves, so the warp's stretch counts against it.
    const stretchOf = (by: Warp): number => Math.log(by.slopeAt(by.toLatent(value)) / fit.span);
    const partOf = (by: Warp): number =>
      (surprise * surface.noiseAt(by.toLatent(level), by)) / 2 -
      weights[i] * by.toLatent(value) -
      stretchOf(by);
    score -= stretchOf(warp);
    slopes.bend += (partOf(bent) - partOf(warp)) / nudge;
  });
  return { score, slopes };
}
