import { deviation, mean, median, range, type Vector } from "../../src/maths/vector.js";

/** One number that an experiment gives. */
export interface Figure {
  readonly label: string;
  readonly statistic?: "median";
  readonly paper?: number;
  /** What a separate implementation of the same formulas gave. */
  readonly checked?: number;
  /** Its standard error, where that is known; else it is worked out from `checkedRuns`. */
  readonly checkedError?: number;
  /** The decimal places to which `checked` is known. */
  readonly places: number;
}

export interface Experiment {
  readonly name: string;
  readonly runs: number;
  readonly checkedRuns?: number;
  /** Runs in the short form that the tests use; none if it is left out. */
  readonly quickRuns?: number;
  readonly figures: readonly Figure[];
  /** One value for each figure. */
  run(seed: number): Vector;
}

export interface Result extends Figure {
  readonly ours: number;
  readonly error: number;
  /** Whether ours is within three standard errors of the checked value, if there is one. */
  readonly agrees?: boolean;
}

export function resultsOf(experiment: Experiment, runs: number): Result[] {
  const outcomes = range(runs).map((seed) => experiment.run(seed));
  return experiment.figures.map((figure, j) => {
    const values = outcomes.map((outcome) => outcome[j]);
    const isMedian = figure.statistic === "median";
    const ours = isMedian ? median(values) : mean(values);
    const error = isMedian ? errorOfMedian(values) : deviation(values) / Math.sqrt(runs);
    if (figure.checked === undefined) return { ...figure, ours, error };
    const theirs =
      figure.checkedError ?? error * Math.sqrt(runs / (experiment.checkedRuns ?? runs));
    const allowed = 3 * Math.hypot(error, theirs) + 0.5 * 10 ** -figure.places;
    return { ...figure, ours, error, agrees: Math.abs(ours - figure.checked) <= allowed };
  });
}

/** The rank of a sample's median has a standard deviation of √n / 2. */
function errorOfMedian(values: Vector): number {
  const sorted = values.toSorted((a, b) => a - b);
  const [middle, reach] = [(values.length - 1) / 2, Math.sqrt(values.length)];
  const low = sorted[Math.max(0, Math.floor(middle - reach))];
  const high = sorted[Math.min(values.length - 1, Math.ceil(middle + reach))];
  return (high - low) / 4;
}
