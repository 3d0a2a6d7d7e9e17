import type { Problem } from "../problem.js";

/** A median, and the standard deviation of the log. */
export type LogNormal = readonly [median: number, spread: number];

/**
 * The parts of a Gaussian process, each with the prior of its size; null leaves one out. Sizes are
 * standard deviations on a scale where the readings run from 0 to 1.
 */
export type Structure = Readonly<Record<string, LogNormal | null>>;

const structure = (parts: Structure): Structure => parts;

/** Every tuned number of the model strategy. `bench:ablation` switches each part and rule off in turn. */
export const SETTINGS = {
  /** Free knobs up to which the model is always used. Its cost grows as the cube of its size. */
  alwaysModelled: 20,
  /** Free knobs up to which it may be. */
  mostModelled: 40,
  /** Readings a knob with which sweeps catch up with the model, between those two. */
  enoughToSweep: 16,
  /** Observations that the model holds, and more for each knob up to `alwaysModelled`. */
  capacity: 120,
  capacityPerKnob: 8,
  /** With batches it holds this many of them, up to `largestCapacity`, since a batch's cost is shared. */
  batchesHeld: 12,
  largestCapacity: 1200,

  /** What every outcome is taken to be made of. */
  response: structure({
    level: [1, 0],
    smooth: [0.3, 1.5],
    rough: [0.15, 1.5],
    additive: [0.1, 2],
    linear: [0.04, 1.8],
    quadratic: [0.03, 1.8],
    bowl: [0.05, 2],
    drift: [0.003, 2.5],
    /** As a share of the run so far. */
    driftLength: [0.8, 0.7],
    offset: [0.05, 2],
    /** The ratio of the warp's slopes at its two ends. */
    warp: [1, 1.8],
    noise: [0.01, 2.5],
    /** The ratio of `noise` at the highest readings and the lowest. */
    noiseGrowth: [1, 1],
    plainNoise: [0.01, 2.8],
  }),
  /** Screens are mostly main effects and pairs of them, with much that is particular to each row. */
  withChoices: structure({
    smooth: null,
    rough: [0.15, 0.4],
    linear: [0.25, 0.5],
    quadratic: [0.08, 0.8],
    bowl: [0.02, 2],
    warp: [1, 0.8],
  }),
  /** For clean readings near the optimum, where any smooth response is nearly quadratic. */
  forTrustRegion: structure({
    level: [1, 0],
    rough: [0.05, 2.5],
    linear: [0.5, 1.5],
    quadratic: [0.3, 1.5],
    bowl: [0.1, 2],
    warp: [1, 1],
    plainNoise: [1e-4, 2],
  }),
  /** The least size of these terms, as shares of the bowl's, over the root of the number of knobs. */
  doubtOfBowl: { linear: 0.8, quadratic: 0.1 },
  /** The prior's length scale, over the root of the number of knobs: distances in a cube grow so. */
  typicalLength: 0.25,
  /** It is no longer than this many widths of the opening, so a narrow peak is expected to be narrow. */
  lengthInWidths: 3,
  /** The doubt in the log of all length scales together. Among choices, a long one would call them all alike. */
  sharedLengthSpread: 0.8,
  sharedLengthSpreadWithChoices: 0.3,
  /** The doubt in the log of each against the rest. */
  ownLengthSpread: 0.45,
  /** Most knobs do not pull on each other, and a few do so strongly. */
  shearSpread: 0.08,
  /** Beyond this many knobs the shears are too many to learn. */
  mostSheared: 8,
  /** How far apart two choices are, where a numeric knob's range is 1. */
  choiceDistance: 0.5,

  /** The readings grow by this share between fits, and by this one between fits from scratch. */
  refitGrowth: 0.12,
  restartGrowth: 0.6,
  /** A fit looks at no more observations than this: more would change it little. */
  mostFitted: 240,
  /** Markov chains over the hyperparameters. One fit alone is too sure of itself while readings are few. */
  chains: 6,
  /** Their number falls as the square of the observations beyond this many. */
  fewObservations: 30,
  /** Evaluations by which each chain moves on at a fit. */
  chainEvaluations: 24,
  /** What one fit alone understates an error by: a share, and more for each length scale a reading. */
  inflation: { least: 0.25, perLength: 3.5, most: 1 },
  /** A reading this many standard deviations from what the others predict may be a glitch. */
  outlierScore: 5,
  /** The chance of a glitch, on a rig that has had none and on one that has. */
  glitchRate: 0.01,
  knownGlitchRate: 0.05,

  /** Whether the start is measured twice, which shows the noise. */
  repeatsStart: true,
  /** The opening's readings: so many for each knob, which show a slope, and at least so many in all. */
  openingPerKnob: 1,
  shortestOpening: 4,
  /** The first pair's half-width, as a share of each range. The readings then widen or narrow it. */
  openingWidth: 0.06,
  /** Readings that differ from the start's by less than this many times the noise show nothing yet. */
  openingContrast: 5,
  /** A record is read again if it beats what the others predict by this share of the readings' range. */
  surprisingAbove: 0.5,
  /** A fitted noise above this share of that range may be missed structure, until so many repeats bear it out. */
  replicatesAbove: 0.12,
  replicates: 4,
  /** The optimum itself is measured in one of so many rounds, so that it is never a mere extrapolation. */
  confirmEvery: 10,
  /** So many last readings are too few to follow anything up, and go to the optimum in hand. */
  closingReadings: 8,

  /** A step to the most promising point is taken while it is worth this many times the noise. */
  greedyAbove: 1,
  /** Widens a screen's errors in that step: its rows differ more than a normal law expects. */
  screenBoldness: 1.4,
  /** Draws from the posterior, and the most minimizers that are kept of them. */
  draws: 96,
  mostMinimizers: 24,
  /** Widens those draws, since they come from one fit. */
  drawBoldness: 1.4,
  /** A failed reading teaches nothing and may harm the rig, so its chance counts this many times over. */
  wariness: 12,

  /** In a larger batch, each point heeds one draw of the hyperparameters, and the batch as a whole averages them. */
  largestAveraged: 48,
  /** Candidates that one pool has scored, over all the points of a batch. */
  mostScored: 120_000,
  /** Looking ahead costs the square of the points planned, so of more waiting points it heeds a sample. */
  mostHeeded: 128,

  /** Beyond this many knobs, a look for another peak has no real chance. */
  mostExplored: 8,
  /** How far a reading sees, over the root of the number of knobs. */
  sight: 0.25,
  /** So many looks beyond that ignore the model, whose trend has not been tested there. */
  blindLooks: 3,
  /** Out of sight of every reading, the model's error and its noise count as so many times as much doubt. */
  exploreBoldness: 3,
  noiseAsDoubt: 5,
  /** A look loses this share of its worth at a bound, where half its sight is wasted, and less within that share of a range. */
  edgeLoss: 0.5,
  edgeWidth: 0.1,
  /** A look must be worth so many readings near the optimum, as a pair's second point and as its first. */
  exploreAbove: 2,
  exploreFirstAbove: 6,
  /** Once less than this share of the gain is left nearby, every second point is a look. */
  settledBelow: 0.005,

  /** Readings count as clean, and get a trust region, while the best few differ by this many times the noise. */
  cleanAbove: 50,
  /** Those few are so many for each knob, as in an evolution strategy. */
  elite: 2,
  /** The region's half-width, in their standard deviations. */
  trustRadius: 1.5,
  /** It halves after so many readings a knob with no record, and opens again after so many in all. */
  trustPatience: 1.5,
  trustCycle: 48,
  /** Its shortest axis, as a share of its typical one, so that it never collapses onto a line. */
  thinnest: 1e-3,
  /** Its model has so many readings for each term of a quadratic, and this length scale: it expects little else. */
  trustReadings: 1.7,
  trustLength: 3,
  /** A point outside it must promise this many times as much, since the wider model is blunt there. */
  leaveRegionAbove: 3.3,
  /** It is small, and more points of one batch than this would only crowd it. */
  mostLocal: 32,

  /** Standard errors by which a gain must stand clear to move the estimate. */
  supportScore: 2,
  /** Whether a gain must survive the loss of the reading that it leans on most, and by how many. It may be a spike. */
  distrustsOneReading: true,
  corroborationScore: 0.75,
  /** Among supported settings, each standard error counts this much against one. */
  caution: 1.5,
  /** A setting that was never measured is no answer while its error is above the noise and this share of its gain. */
  tolerableDoubt: 0.1,
  /** The chance of a failure above which a setting is no answer. */
  tolerableFailure: 0.1,
  /** Standard errors by which the estimate stands inside a limit. */
  limitScore: 2,
  /** Standard errors by which a gain must stand clear to be called better: a chance of 1 in 1,000. */
  verdictScore: 3.1,
  /** A gain under so many times the noise rests on the model's shape, which may be wrong, and needs so many. */
  smallGain: 1.5,
  smallGainScore: 5,
  /** Those scores rise by this over the degrees of freedom of the noise. Student's t has twice it, but the chains cover half. */
  noiseDoubt: 1.5,
  /** More readings pay while they may add this share of the gain so far. */
  worthwhile: 0.015,

  /** Standard errors by which a point stands inside a safe constraint. */
  safeScore: 3.3,
  /** A step goes at most this share of the way to a safe constraint, at the steepest slope seen. */
  safeShare: 0.6,
  /** That slope is at least so many times the gradient that the typical one implies, since the gap may steepen. */
  slopeMargin: 1.5,
  /** After so many settings a knob, the steps begin to follow the gradient, and imply less and less. */
  slopeSeenAfter: 3,
  /** No more knobs than this count in that. Among dozens, a step's direction is too vague to hit the steepest. */
  mostUnseen: 8,
  /** The first and the longest such step with two knobs, as shares of a range. A flat margin can end in a cliff. */
  firstSafeStep: 0.006,
  longestSafeStep: 0.045,
};

export type Settings = typeof SETTINGS;

/** A benchmark may override any of them, through an option that the API does not accept. */
export function settingsOf({ options }: Problem): Settings {
  const { settings } = options as { settings?: Partial<Settings> };
  return settings ? { ...SETTINGS, ...settings } : SETTINGS;
}
