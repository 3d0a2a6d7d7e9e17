import { Random } from "../../src/maths/random.js";
import { distance, minBy, minus, over, plus, times, type Vector } from "../../src/maths/vector.js";
import { gapsOf, lossesOf, pricedLoss, worstOf } from "../../src/plants/plant.js";
import type { Observation } from "../../src/plants/plant.js";
import { listFeasible } from "../../src/space/finite.js";
import { settle } from "../../src/space/settle.js";
import { Space } from "../../src/space/space.js";
import type { Trial } from "../harness/trial.js";

/** A trial as a peer is told it. Settings are in the unit cube, or else number each knob's levels. */
export interface Job {
  seed: number;
  budget: number;
  batch: number;
  /** To be measured first: the start, and random settings to fill its batch. */
  opening: Vector[];
  noisy: boolean;
  /** With several objectives, the loss in each beyond which a setting is of no interest. */
  worst?: Vector;
  levels?: { count: number; ordered: boolean }[];
  /** With `levels`, every feasible setting. */
  candidates?: Vector[];
}

interface Translation {
  job: Job;
  /** The feasible setting nearest a peer's point. */
  settingAt(point: Vector): Vector;
}

const MOST_SETTINGS = 100_000;

export function translate(trial: Trial): Translation {
  const { seed, spec, isClean = false } = trial;
  const { budget, batch = 1, objectives, parameters } = spec;
  const { job, settingAt } = parameters.some(({ choices }) => choices)
    ? inLevels(trial)
    : inUnitCube(trial);
  const worst = objectives && worstOf(spec);
  return { job: { seed, budget, batch, noisy: !isClean, worst, ...job }, settingAt };
}

/** A reading as a peer is told it: losses to lower, and gaps to keep at or below 0. */
export function readingFor(trial: Trial, x: Vector, seen: Observation): object {
  const { spec } = trial;
  const losses = spec.objectives ? lossesOf(spec, seen) : [pricedLoss(trial, x, seen)];
  return { losses, gaps: gapsOf(spec, "safeConstraints", x, seen) };
}

function inUnitCube({ spec }: Trial) {
  const space = new Space(spec);
  const { low } = space.box;
  return {
    job: { opening: [over(minus(space.toTheta(space.start), low), space.sizes)] },
    settingAt: (u: Vector) => settle(space, plus(low, times(u, space.sizes))) ?? space.start,
  };
}

function inLevels({ spec, seed, opening = spec.batch ?? 1 }: Trial) {
  const space = new Space(spec);
  const settings = listFeasible(space, MOST_SETTINGS)!;
  const values = space.axes.map((_, i) =>
    [...new Set(settings.map((x) => x[i]))].sort((a, b) => a - b),
  );
  const numbered = (x: Vector): Vector => x.map((value, i) => values[i].indexOf(value));
  const levels = spec.parameters.map(({ choices }, i) => ({
    count: values[i].length,
    ordered: !choices,
  }));
  // Sorted, so that a peer's run does not depend on the order in which they were found.
  const candidates = settings.map(numbered).sort((a, b) => minus(a, b).find(Boolean) ?? 0);
  const drawn = new Random(seed).shuffled(candidates).slice(0, opening - 1);
  // So that a repair changes a number before it changes a choice.
  const unit = levels.map(({ count, ordered }) => (ordered ? count : 1));
  return {
    job: { opening: [numbered(space.start), ...drawn], levels, candidates },
    settingAt: (point: Vector) =>
      minBy(candidates, (each) => distance(each, point, unit)).map((k, i) => values[i][k]),
  };
}
