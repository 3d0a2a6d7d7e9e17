import { hadamardRow } from "../../../maths/hadamard.js";
import { Random } from "../../../maths/random.js";
import { clamp, scaled, times, type Vector } from "../../../maths/vector.js";
import { alongEqualities, fitWidths, pullIn, straddle } from "../../../space/pair.js";
import type { Reading } from "../../method.js";
import { pooled } from "../data/repeats.js";
import type { Model } from "../surrogate/model.js";

const WIDTHS = { narrowest: 0.004, widest: 0.25 };
/** Pairs that are handed out together cannot learn from each other, so they try several widths. */
const LADDER = [1, 4, 2, 0.5];

/** Readings away from the start to take before the model is asked where to measure. */
export function openingLength({ free, problem, settings }: Model): number {
  return Math.max(
    settings.shortestOpening,
    Math.min(settings.openingPerKnob * (free + 1), problem.budget / 4),
  );
}

/** Pair k about the start, along a Hadamard row; `unread` of the pairs before it have no readings yet. */
export function openingPair(
  { problem, state }: Model,
  start: Vector,
  k: number,
  unread: number,
): readonly Vector[] | undefined {
  const { space, seed } = problem;
  const theta = space.toTheta(start);
  const width = Math.min(WIDTHS.widest, state.width * LADDER[unread % LADDER.length]);
  const { centre, c } = pullIn(
    space,
    theta,
    fitWidths(space, theta, scaled(space.shape.extents, width)),
  );
  const delta = alongEqualities(space, centre, c, hadamardRow(c.length, k, new Random(seed, -1)));
  return straddle(space, centre, times(c, delta));
}

/**
 * The next pair's half-width. It doubles while a pair's readings are hard to tell from the start's, or
 * lie on a line through it, and halves when both fall off about as far: the peak is then narrower than the pair.
 */
export function widthAfter(model: Model, [first, second]: readonly Reading[]): number {
  const { problem, state, settings, observations, knownNoise = 0 } = model;
  const atStart = observations.filter(
    ({ x }) => model.encoding.distance(x, problem.space.start) === 0,
  );
  const level = pooled(atStart, 0).value;
  if (Number.isNaN(level) || !second || first.value === null || second.value === null)
    return state.width;
  const [a, b] = [first.value - level, second.value - level];
  const [slope, bend] = [Math.abs(a - b) / 2, Math.abs(a + b) / 2];
  const visible = settings.openingContrast * knownNoise;
  const isPlain = slope + bend <= visible || bend < slope / 4;
  const isBeyond = bend > 1.5 * visible && slope < bend / 4 && (a + b) * model.outcomes[0].sign > 0;
  return clamp(state.width * (isPlain ? 2 : isBeyond ? 0.5 : 1), WIDTHS.narrowest, WIDTHS.widest);
}
