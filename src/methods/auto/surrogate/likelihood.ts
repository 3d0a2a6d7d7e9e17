import { floats, inner } from "../../../maths/blocks.js";
import { dot } from "../../../maths/vector.js";
import { bySheared } from "./metric.js";
import { Noise } from "./noise.js";
import type { GaussianProcess } from "./process.js";
import { Warp } from "./warp.js";

/** The log marginal likelihood of the readings, in units of their span and less a constant. */
export function logLikelihood({ targets, weights, factor, warp, data }: GaussianProcess): number {
  // It is of the readings themselves, so the warp's stretch counts against it (Snelson et al. 2004).
  const stretch = data.values.reduce((total, value) => total + logStretch(warp, value), 0);
  return -(inner(targets, weights) + factor.logDeterminant) / 2 - stretch;
}

export const logPosterior = (process: GaussianProcess): number =>
  logLikelihood(process) - dot(process.scores, process.scores) / 2;

const logStretch = (warp: Warp, value: number): number =>
  Math.log(warp.slopeAt(warp.toLatent(value)) / warp.span);

/** The gradient of `logPosterior` by the scores. */
export function logPosteriorGradient(process: GaussianProcess): number[] {
  const { gram, weights, located, metric, prior, scores } = process;
  const n = located.count;
  const inverse = process.factor.inverse();
  const byKernel = floats(gram.pairs.length);
  const byNoise = floats(n);
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) byKernel[k++] = weights[i] * weights[j] - inverse[i * n + j];
    byNoise[i] = byKernel[k - 1] /= 2;
  }
  const gradient = process.emptyGradient(gram.pairs);
  gram.block.addGradient(byKernel, 1, gradient);
  const sheared = process.priorMeanSlopes(located, weights);
  bySheared(gram.pairs, gradient, sheared, sheared);

  const { scalars } = gradient;
  scalars.bowl = weights.reduce((total, w, i) => total + w * process.priorMean(located, i), 0);
  for (const name of prior.names.filter((each) => OF_READINGS.includes(each))) {
    scalars[name] = slopeOfReadings(process, name, byNoise);
  }
  const ofMetric = metric.byParameters(located, { sheared, scaled: gradient.rows });
  return prior.byScores(scores, { scalars, ...ofMetric }).map((slope, k) => slope - scores[k]);
}

/** These act on each reading alone, so a finite difference costs next to nothing. */
const OF_READINGS = ["noise", "noiseGrowth", "plainNoise", "warp"];
const NUDGE = 1e-5;

function slopeOfReadings(process: GaussianProcess, name: string, byNoise: Float64Array): number {
  const { data, weights, noises, warp, reference, hyperparameters } = process;
  const scalars = { ...hyperparameters.scalars };
  scalars[name] *= Math.exp(NUDGE);
  const bent = name === "warp" ? new Warp(reference.low, reference.span, warp.bend + NUDGE) : warp;
  const noise = new Noise(scalars, bent);
  let change = 0;
  data.values.forEach((value, i) => {
    change += byNoise[i] * (noise.ofDatum(data, i) - noises[i]);
    if (bent === warp) return;
    change -= weights[i] * (bent.toLatent(value) - warp.toLatent(value));
    change -= logStretch(bent, value) - logStretch(warp, value);
  });
  return change / NUDGE;
}
