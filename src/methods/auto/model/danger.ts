import type { Vector } from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import { FailureClassifier } from "../../failures/classifier.js";
import type { ModelState } from "./state.js";

/** The chance of a failure above which a setting is no answer. */
const TOLERABLE = 0.1;

export class Danger extends FailureClassifier {
  constructor(space: Space, { failures, samples }: ModelState) {
    const failed = failures.map((x) => ({ x, failed: true }));
    super(space, [...failed, ...samples.map(({ x }) => ({ x, failed: false }))]);
  }

  forbids(theta: Vector): boolean {
    return this.chanceAt(theta) > TOLERABLE;
  }
}
