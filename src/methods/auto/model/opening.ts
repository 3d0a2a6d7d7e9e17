import { hadamardRow } from "../../../maths/hadamard.js";
import { Random } from "../../../maths/random.js";
import {
  distance,
  minBy,
  range,
  same,
  scaled,
  smallest,
  times,
  type Vector,
} from "../../../maths/vector.js";
import { alongEqualities, fitWidths, pullIn, straddle } from "../../../space/pair.js";
import { route } from "../../../space/route.js";
import type { Situation } from "../../method.js";
import { nearerFirst } from "../pairs.js";
import type { Model } from "./model.js";
import { Scout } from "./scout.js";
import type { ModelState } from "./state.js";

const WIDTH = 0.2;

/** Readings to take before the model is asked where to measure. */
export function openingLength({ frame, problem }: Model): number {
  return Math.max(4, Math.min(frame.active.length + 2, problem.budget / 3));
}

/** A pair about the start, along a Hadamard row. */
export function openingPair(
  { frame, problem }: Model,
  state: ModelState,
  { round, position }: Situation,
): readonly Vector[] | undefined {
  const { space } = frame;
  const theta = space.toTheta(state.estimate);
  const { centre, c } = pullIn(
    space,
    theta,
    fitWidths(space, theta, scaled(space.shape.extents, WIDTH)),
  );
  const delta = alongEqualities(
    space,
    centre,
    c,
    hadamardRow(c.length, round, new Random(problem.seed, -1)),
  );
  const pair = straddle(space, centre, times(c, delta));
  return pair && nearerFirst(space, pair, position);
}

/** With nothing to go on yet: the points furthest from all that have been tried. */
export function exploringPair(
  { frame, danger }: Model,
  state: ModelState,
  { random, pending, position }: Situation,
): Vector[] {
  const { space, unit } = frame;
  const scout = new Scout(space, random);
  const { core } = space.shape;
  // Left to itself, the furthest point is always a corner, from where little of the set is in sight.
  const spots = scout.settle(range(24).map(() => scout.along(core, core, scout.anywhere(), 0.8)));
  const tried = [...state.samples.map(({ x }) => x), ...state.failures, ...pending].map((x) =>
    space.toTheta(x),
  );
  const ends: Vector[] = [];
  while (ends.length < 2) {
    const options = spots.filter(({ x }) => !ends.some((end) => same(end, x)));
    if (options.length === 0) break;
    const { x } = minBy(
      options,
      ({ theta }) =>
        10 * danger.chanceAt(theta) -
        Math.min(10, smallest(tried.map((t) => distance(theta, t, unit)))),
    );
    const from = position && (ends[0] ?? position);
    ends.push(from ? (route(space, from, x, 1)[0] ?? x) : x);
    tried.push(space.toTheta(ends.at(-1)!));
  }
  return ends;
}
