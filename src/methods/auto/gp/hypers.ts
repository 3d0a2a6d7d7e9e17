import { mean, range, type Vector } from "../../../maths/vector.js";

const { log } = Math;

/**
 * Each hyperparameter's normal prior and its range. Sizes are logs of standard deviations, on a
 * scale where the readings run from 0 to 1.
 */
export const PRIORS = {
  /** An infinitely smooth surface. */
  smooth: { mean: log(0.3), spread: 1.5, low: -9, high: 4 },
  /** One that is only twice differentiable. */
  rough: { mean: log(0.15), spread: 1.5, low: -9, high: 4 },
  /** A sum of curves, one for each parameter. */
  additive: { mean: log(0.1), spread: 2, low: -9, high: 4 },
  linear: { mean: log(0.04), spread: 1.8, low: -9, high: 4 },
  quadratic: { mean: log(0.02), spread: 1.8, low: -9, high: 4 },
  /** The depth of a bowl in the prior mean: a thing worth tuning tends to have a best setting. */
  bowl: { mean: log(0.05), spread: 2, low: -9, high: 4 },
  /** Noise of one size on the warped scale, as when it grows with the signal. */
  noise: { mean: log(0.01), spread: 2.5, low: -11.5, high: 0 },
  /** Noise of one size in the readings' own units. */
  plainNoise: { mean: log(0.01), spread: 2.5, low: -14, high: 0 },
  /** How the log of `noise` changes from the lowest readings to the highest. */
  noiseSlope: { mean: 0, spread: 1, low: -5, high: 6 },
  bend: { mean: 0, spread: 1.5, low: -6, high: 12 },
  /** A baseline that wanders with time alone. */
  drift: { mean: log(0.003), spread: 2.5, low: -12, high: 2 },
  driftLength: { mean: log(0.8), spread: 0.7, low: -3, high: 2 },
  /** A constant offset for each rig, and one for imported data. */
  offset: { mean: log(0.05), spread: 2, low: -9, high: 2 },
} as const;

export type Scalar = keyof typeof PRIORS;
export const SCALARS = Object.keys(PRIORS) as Scalar[];

type Prior = Record<"mean" | "low" | "high", number>;

export type Hypers = Record<Scalar, number> & {
  /** Logs of the length scales, in units of each input's extent. */
  lengths: number[];
  /** For each two inputs, how far they act alike. */
  shears: number[];
};

/** Typical distances in a cube grow as the root of its dimension, so the lengths do too. */
const typicalLength = (inputs: number): number => log(0.25 * Math.sqrt(inputs));

/** Beyond this many inputs, the shears are too many to learn. */
const MOST_SHEARED = 8;

/** Hyperparameters for some number of inputs, each from its prior and its place in `flatten`. */
export function hypersFrom(
  inputs: number,
  valueOf: (prior: Prior, place: number) => number,
): Hypers {
  let place = 0;
  const next = (prior: Prior): number => valueOf(prior, place++);
  const scalars = Object.fromEntries(SCALARS.map((name) => [name, next(PRIORS[name])]));
  const length = { mean: typicalLength(inputs), low: log(0.01), high: log(100) };
  const shears = inputs <= MOST_SHEARED ? (inputs * (inputs - 1)) / 2 : 0;
  return {
    ...(scalars as Record<Scalar, number>),
    lengths: range(inputs).map(() => next(length)),
    shears: range(shears).map(() => next({ mean: 0, low: -1, high: 1 })),
  };
}

export function flatten(hypers: Hypers): number[] {
  return [...SCALARS.map((name) => hypers[name]), ...hypers.lengths, ...hypers.shears];
}

export const firstGuess = (inputs: number): Hypers => hypersFrom(inputs, (prior) => prior.mean);

/** The log of the prior; its slopes are added to `slopes`. */
export function logPrior(hypers: Hypers, slopes: Hypers): number {
  let total = logPriorOfLengths(hypers.lengths, slopes.lengths);
  for (const name of SCALARS) {
    const { mean: centre, spread } = PRIORS[name];
    const score = (hypers[name] - centre) / spread;
    total -= score ** 2 / 2;
    slopes[name] -= score / spread;
  }
  // Most knobs do not pull on each other, and a few do so strongly: Cauchy's distribution.
  hypers.shears.forEach((shear, k) => {
    total -= SHEAR_TAIL * Math.log1p((shear / SHEAR_SPREAD) ** 2);
    slopes.shears[k] -= (2 * SHEAR_TAIL * shear) / (SHEAR_SPREAD ** 2 + shear ** 2);
  });
  return total;
}

const SHEAR_SPREAD = 0.15;
const SHEAR_TAIL = 1.5;
const SHARED_SPREAD = 0.8;
const OWN_SPREAD = 0.5;
const TAIL = 4;

/** Lengths are alike until the data say otherwise; heavy tails let an idle knob's run away. */
function logPriorOfLengths(lengths: Vector, slopes: number[]): number {
  const centre = mean(lengths);
  const shared = (centre - typicalLength(lengths.length)) / SHARED_SPREAD;
  const scores = lengths.map((length) => (length - centre) / OWN_SPREAD);
  const pulls = scores.map((score) => ((TAIL + 1) * score) / (TAIL + score ** 2) / OWN_SPREAD);
  const common = mean(pulls) - shared / SHARED_SPREAD / lengths.length;
  pulls.forEach((pull, i) => (slopes[i] += common - pull));
  return scores.reduce(
    (total, score) => total - ((TAIL + 1) / 2) * Math.log1p(score ** 2 / TAIL),
    -(shared ** 2) / 2,
  );
}
