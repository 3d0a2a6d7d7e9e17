import { largest, range, smallest, type Vector } from "../../../maths/vector.js";
import type { ObjectiveSpec } from "../../problem.js";
import type { Model } from "../surrogate/model.js";
import { nondominated } from "./pareto.js";

/** One objective's value as something to lower. */
export function lossOf({ goal, target }: ObjectiveSpec, value: number): number {
  if (target !== undefined) return Math.abs(value - target);
  return goal === "maximize" ? -value : value;
}

/** The share of the plain sum in the compromise, so that a gain on any count is never ignored. */
const AUGMENTATION = 0.05;
/** A front that spans less of the readings' range than this shows no real conflict. */
const NARROWEST_FRONT = 0.1;
const BEYOND_WORST = 10;

/**
 * Turns outcomes into one loss, of a size near 1. Several objectives are scaled from the front's best to
 * its worst, so that units do not matter, and joined by the augmented Chebyshev norm, which unlike
 * a weighted sum reaches the concave parts of a front.
 */
export class Utility {
  readonly objectives: readonly ObjectiveSpec[];
  /** The places of the objectives among the outcomes. */
  readonly outcomes: readonly number[];
  /** By objective: the lowest loss, and the length that counts as 1. */
  readonly ideal: Vector;
  readonly ranges: Vector;
  private readonly weights: Vector;

  /** `seen` has the outcomes that are expected at some measured settings. */
  constructor({ problem, surrogates }: Model, seen: readonly Vector[]) {
    const objectives = (this.objectives = problem.objectives);
    this.outcomes = range(objectives.length);
    const heaviest = largest(objectives.map(({ weight = 1 }) => weight)) || 1;
    this.weights = objectives.map(({ weight = 1 }) => weight / heaviest);
    const front = nondominated(
      seen.map((values) => objectives.map((objective, k) => lossOf(objective, values[k]) || 0)),
      (losses) => losses,
    );
    this.ideal = objectives.map((_, k) =>
      front.length > 0 ? smallest(front.map((l) => l[k])) : 0,
    );
    this.ranges = objectives.map((objective, k) => {
      const span = surrogates[k].span > 0 ? surrogates[k].span : 1;
      if (objectives.length === 1) return span;
      const nadir = Math.min(largest(front.map((losses) => losses[k])), worstLossOf(objective));
      return Math.max(nadir - this.ideal[k], NARROWEST_FRONT * span);
    });
  }

  /** There is one objective, to be raised or lowered. */
  get isPlain(): boolean {
    return this.objectives.length === 1 && this.objectives[0].target === undefined;
  }

  /** Each objective's loss: 0 at its best, and 1 at its worst on the front. One never read counts as 0. */
  scaled(values: Vector): number[] {
    const { ideal, ranges } = this;
    return this.objectives.map((each, k) => (lossOf(each, values[k]) - ideal[k]) / ranges[k] || 0);
  }

  loss(values: Vector): number {
    const { objectives, ideal, ranges, weights } = this;
    let [most, total, beyond] = [-Infinity, 0, 0];
    for (let k = 0; k < objectives.length; k++) {
      const scaled = (lossOf(objectives[k], values[k]) - ideal[k]) / ranges[k] || 0;
      if (objectives.length === 1) return scaled;
      most = Math.max(most, weights[k] * scaled);
      total += weights[k] * scaled;
      beyond += Math.max(0, scaled - (worstLossOf(objectives[k]) - ideal[k]) / ranges[k]);
    }
    return most + AUGMENTATION * total + BEYOND_WORST * beyond;
  }
}

export const worstLossOf = (objective: ObjectiveSpec): number =>
  objective.worst === undefined ? Infinity : lossOf(objective, objective.worst);
