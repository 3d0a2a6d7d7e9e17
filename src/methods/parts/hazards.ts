import { distance, sum, type Vector } from "../../maths/vector.js";
import type { Space } from "../../space/space.js";

/** Where recent readings were taken, as the rig saw it, and whether each failed. */
export type Outcomes = readonly { readonly x: Vector; readonly failed: boolean }[];

const NEIGHBOURS = 5;

/** The regions where readings keep failing. One failure alone is taken for bad luck. */
export class Hazards {
  /** In θ. */
  readonly failures: readonly Vector[];
  /** In θ. */
  readonly successes: readonly Vector[];

  constructor(
    private readonly space: Space,
    outcomes: Outcomes = [],
  ) {
    const where = (failed: boolean): Vector[] =>
      outcomes.filter((outcome) => outcome.failed === failed).map(({ x }) => space.toTheta(x));
    this.failures = where(true);
    this.successes = where(false);
  }

  get exist(): boolean {
    return this.failures.length >= 2;
  }

  /** The share of failures among the readings nearest θ, the nearer counting for more. */
  riskAt(theta: Vector): number {
    if (!this.exist) return 0;
    const nearest = [...this.failures, ...this.successes]
      .map((point, i) => ({
        weight: 1 / (1e-3 + distance(point, theta, this.space.sizes)),
        failed: i < this.failures.length,
      }))
      .sort((a, b) => b.weight - a.weight)
      .slice(0, NEIGHBOURS);
    const failed = nearest.filter((neighbour) => neighbour.failed);
    if (failed.length < 2) return 0;
    return sum(failed.map(({ weight }) => weight)) / sum(nearest.map(({ weight }) => weight));
  }

  isRisky(theta: Vector): boolean {
    return this.riskAt(theta) > 1 / 3;
  }
}
