import { between, minBy, same, type Vector } from "../../../maths/vector.js";
import { settle } from "../../../space/settle.js";
import type { Comparison } from "../../method.js";
import { openingLength } from "../candidates/opening.js";
import { BREACH, byMerit, type Objective } from "../objective/objective.js";
import { bestMeasured } from "./best.js";
import { gainsOver, scoreWithoutOne, type Gain } from "./gain.js";

export interface Estimate {
  readonly x: Vector;
  readonly comparison: Comparison;
  /** Over the start, in the units of the utility's loss. */
  readonly gain: number;
}

const LEADERS = 6;
/** Shares of the way from the best measured setting to the model's optimum. */
const WAY = [0.33, 0.67];

/**
 * The best setting that the readings support. It is one whose gain over the start survives the model's
 * doubt, which in practice lies at or between measured settings; failing that, it is the start.
 */
export function estimateOf(objective: Objective, optimum: Vector): Estimate {
  const { model, start, utility } = objective;
  const { problem, settings, state, surrogates } = model;
  const trusted = isTakenAsRead(objective) ? bestMeasured(objective) : undefined;
  const forecast = model.at([start, ...(trusted ? [trusted.x] : contenders(objective, optimum))]);
  const gains = gainsOver(objective, forecast);
  const { process } = surrogates[0];
  const robustScore = (i: number): number =>
    process && utility.isPlain && settings.distrustsOneReading
      ? scoreWithoutOne(process, forecast, i)
      : Infinity;

  const merits = gains.map(({ loss, doubt }, i) => ({
    breach: objective.meritAt(forecast, i).breach,
    loss: loss + settings.caution * doubt,
  }));
  // The start is no answer once it is expected to break a limit, or has been left behind by a moving optimum.
  const mustMove = merits[0].breach >= BREACH.expected || (problem.track && state.hasMoved);
  const isSupported = (i: number): boolean => {
    if (i === 0 || mustMove || trusted) return true;
    const { gain, stderr } = gains[i];
    return gain > settings.supportScore * stderr && robustScore(i) > 0;
  };
  const order = gains.map((_, i) => i).sort((a, b) => byMerit(merits[a], merits[b]));
  const chosen = trusted ? 1 : order.find(isSupported)!;
  const x = forecast.settings[chosen];

  const { gain, stderr } = gains[chosen];
  // A gain that is lost in one reading's noise rests on the model's shape, which may be wrong.
  const noise = surrogates[0].noiseAt(forecast.value(0, 0)) / utility.ranges[0];
  const isSmall = utility.outcomes.length === 1 && Math.abs(gain) < 1.5 * noise;
  const isClear =
    Math.abs(gain) > (isSmall ? settings.smallGainScore : settings.verdictScore) * stderr;
  const isFitted = utility.outcomes.some((o) => surrogates[o].process);
  const hasLooked = state.seen >= openingLength(model) + 2;
  let code: Comparison["code"] = "unknown";
  if (same(x, start) || gain === 0) code = hasLooked ? "no-gain" : "unknown";
  else if (isFitted && isClear && gain < 0) code = "worse";
  else if (isFitted && isClear && robustScore(chosen) > settings.supportScore) code = "better";
  return {
    x,
    gain,
    comparison: { code, ...figuresOf(objective, gains[chosen], isFitted && !same(x, start)) },
  };
}

function figuresOf(
  { utility }: Objective,
  { gain, stderr }: Gain,
  isKnown: boolean,
): Partial<Comparison> {
  const [unit, ...others] = utility.ranges;
  return isKnown && others.length === 0 ? { gain: gain * unit, stderr: stderr * unit } : {};
}

/**
 * Readings with no noise need no model to say which is best. Nor can a model judge the few of a run
 * that has ended with no repeat.
 */
function isTakenAsRead({ model, utility, groups }: Objective): boolean {
  const { problem, state, knownNoise } = model;
  if (problem.track || problem.space.axes.some(({ isContext }) => isContext)) return false;
  const isBrief = groups.length <= 8 && state.seen + state.failures.length >= problem.budget;
  return knownNoise === undefined
    ? isBrief
    : knownNoise === 0 && utility.isPlain && problem.soft.length === 0;
}

function contenders(objective: Objective, optimum: Vector): Vector[] {
  const { model, measured, leaders, bounds, start } = objective;
  const { space } = model.problem;
  const best = leaders.slice(0, LEADERS).map((i) => measured.settings[i]);
  const nearest = minBy(best, (x) => model.encoding.distance(x, optimum)) ?? start;
  const from = nearest.map((value, i) => (space.axes[i].choices ? optimum[i] : value));
  const stops = WAY.map((share) =>
    settle(space, between(space.toTheta(from), space.toTheta(optimum), share), { bounds }),
  );
  return [optimum, ...stops, ...best].filter(
    (x): x is Vector => !!x && space.allows(x) && !same(x, start),
  );
}
