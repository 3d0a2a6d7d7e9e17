import { argmin, median, same } from "../../../maths/vector.js";
import type { Observation } from "../data/state.js";
import type { Model } from "../surrogate/model.js";

/**
 * A reading that only a repeat can settle: a record that nothing near it bears out, which may be a
 * spike; or, while the fit calls much of what it sees noise and few repeats say so, the one that it explains least.
 */
export function worthRepeating(model: Model): Observation | undefined {
  const { problem, settings, state, surrogates, knownNoise } = model;
  const [first] = surrogates;
  const { process, observations, span, sign, data } = first;
  if (!process || problem.track) return undefined;

  const best = argmin(data.values);
  const isAlone = observations.every(({ x, count }, i) =>
    i === best ? count === 1 : !same(x, observations[best].x),
  );
  const surprise = process.withoutItself(best) - data.values[best];
  if (knownNoise !== 0 && isAlone && surprise > settings.surprisingAbove * span)
    return observations[best];

  if (problem.noise !== undefined || state.repeats.length >= settings.replicates) return undefined;
  if (first.noiseAt(sign * median(data.values)) <= settings.replicatesAbove * span)
    return undefined;
  return observations[
    argmin(process.weights.map((weight, i) => -Math.abs(weight * process.noises[i])))
  ];
}
