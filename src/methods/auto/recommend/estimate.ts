import { largest, range, same, type Vector } from "../../../maths/vector.js";
import type { Comparison } from "../../method.js";
import { BREACH, byMerit, type Objective } from "../objective/objective.js";
import type { Model } from "../surrogate/model.js";
import { bestMeasured } from "./best.js";
import { contenders } from "./contenders.js";
import { gainsOver, scoreWithoutOne } from "./gain.js";
import { comparisonOf } from "./verdict.js";

export interface Estimate {
  readonly x: Vector;
  readonly comparison: Comparison;
  /** Over the start, in the units of the utility's loss. */
  readonly gain: number;
}

/** So few settings leave a model nothing to add to the readings themselves. */
const BRIEF = 8;

/**
 * The best setting that the readings support. It is one whose gain over the start survives the model's
 * doubt, which in practice lies at or between measured settings; failing that, it is the start.
 */
export function estimateOf(objective: Objective, optimum: Vector): Estimate {
  const { model, start, utility, measured } = objective;
  const { problem, settings, state, surrogates } = model;
  const asRead = isTakenAsRead(objective) ? bestMeasured(objective) : undefined;
  // A change of rules can bar the start. The optimum then stands in, if nothing else is supported.
  const isBarred = !problem.space.allows(start);
  const others = asRead ? [asRead.x] : contenders(objective, optimum);
  const forecast = model.at([start, ...others, ...(isBarred ? [optimum] : [])]);
  const gains = gainsOver(objective, forecast);
  const merits = gains.map(({ loss, doubt }, i) => ({
    breach: objective.meritAt(forecast, i).breach,
    loss: loss + settings.caution * doubt,
  }));
  const noise = largest(
    utility.outcomes.map(
      (o) => surrogates[o].noiseAt(forecast.value(o, 0)) / utility.ranges[o] || 0,
    ),
  );
  const { process } = surrogates[0];
  const isDistrusted =
    process && utility.isPlain && settings.distrustsOneReading && model.knownNoise !== 0;
  const corroboration = (i: number): number =>
    isDistrusted ? scoreWithoutOne(process, forecast, i) : Infinity;

  // The start is no answer once it is expected to break a limit, or has been left behind by a moving optimum.
  const mustMove = merits[0].breach >= BREACH.expected || (problem.track && state.hasMoved);
  const isSupported = (i: number): boolean => {
    if (i === 0) return !isBarred;
    const { gain, stderr, doubt } = gains[i];
    const isMeasured = measured.settings.some((x) => same(x, forecast.settings[i]));
    if (!isMeasured && doubt > Math.max(noise, settings.tolerableDoubt * gain)) return false;
    if (mustMove || isBarred) return true;
    return gain > settings.supportScore * stderr && corroboration(i) > corroborationNeeded(model);
  };
  const order = range(gains.length).sort((a, b) => byMerit(merits[a], merits[b]));
  const chosen = asRead ? 1 : (order.find(isSupported) ?? gains.length - 1);
  const x = forecast.settings[chosen];
  const evidence = { ...gains[chosen], noise, corroboration: () => corroboration(chosen) };
  return { x, gain: evidence.gain, comparison: comparisonOf(objective, x, evidence) };
}

/** A gain that leans on one reading waits for a second, if one can still come or the rig is known to glitch. */
function corroborationNeeded({ problem, state, settings }: Model): number {
  const hasGlitched =
    state.glitches.length > 0 || state.observations.some(({ standing }) => standing === "suspect");
  if (hasGlitched) return settings.supportScore;
  return state.seen + state.failures.length < problem.budget ? settings.corroborationScore : 0;
}

/**
 * Readings with no noise need no model to say which is best. Nor can a model judge the few of a run
 * that has ended with no repeat. But only it can say what is safe, or allow for a rig's offset.
 */
function isTakenAsRead({ model, utility, groups, limits }: Objective): boolean {
  const { problem, state, knownNoise } = model;
  if (limits.some(({ isGuard }) => isGuard) || model.encoding.layout.hasRigs) return false;
  if (problem.track || problem.space.axes.some(({ isContext }) => isContext)) return false;
  if (knownNoise !== undefined) return knownNoise === 0 && utility.isPlain && limits.length === 0;
  return (
    groups.length <= BRIEF &&
    state.repeats.length === 0 &&
    state.seen + state.failures.length >= problem.budget
  );
}
