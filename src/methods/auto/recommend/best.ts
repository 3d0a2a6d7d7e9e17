import { minBy, rms, same, type Vector } from "../../../maths/vector.js";
import type { Best } from "../../method.js";
import { bySettingAndRig, pooled } from "../data/repeats.js";
import type { Observation } from "../data/state.js";
import { settingsBreaking } from "../objective/limits.js";
import type { Objective } from "../objective/objective.js";
import type { Model } from "../surrogate/model.js";

/**
 * The setting whose own readings were best on average, of those that kept every rule and limit. A rig's
 * offset wins nothing, but the value is given as it was read.
 */
export function bestMeasured(objective: Objective): Best | undefined {
  const { model, limits, utility, start } = objective;
  const { surrogates, encoding, observations } = model;
  const mayBeBest = eligibility(objective);
  const options = bySettingAndRig(observations.filter(({ isBlend }) => !isBlend))
    .map((group) => ({
      group,
      x: group[0].x,
      values: surrogates.map((_, o) => pooled(group, o).value),
    }))
    .filter(({ values }) => utility.outcomes.every((o) => !Number.isNaN(values[o])))
    .filter(({ x, values }) => mayBeBest(x) && limits.every((limit) => !(limit.gap(x, values) > 0)))
    // Of equals the first wins, so the start goes first.
    .sort(
      (a, b) =>
        Number(encoding.distance(a.x, start) > 0) - Number(encoding.distance(b.x, start) > 0),
    );
  if (options.length === 0) return undefined;
  const { group, x } = minBy(options, (each) =>
    utility.loss(onFirstRig(model, each.group[0], each.values)),
  );
  const { value, readings } = pooled(group, 0);
  const usual = model.knownNoise === 0 ? 0 : surrogates[0].noiseAt(value);
  const noise = rms(group.map(({ stderr = 0 }) => Math.max(stderr, usual || 0))) || usual;
  return { x, value, readings, ...(noise >= 0 && { stderr: noise / Math.sqrt(readings) }) };
}

/** One breach of a safe or pause limit rules a setting out, where a soft limit is judged by the mean. */
function eligibility({ model, limits, gate }: Objective): (x: Vector) => boolean {
  const { problem, observations, state } = model;
  const guards = limits.filter(({ isGuard }) => isGuard);
  const breaking = [
    ...settingsBreaking(guards, [...observations, ...(state.breaches ?? [])]),
    ...settingsBreaking(limits, state.raw ?? []),
  ];
  return (x) =>
    problem.space.allows(x) &&
    !breaking.some((each) => same(each, x)) &&
    (gate.safeSet?.anchors.some((anchor) => same(anchor.x, x)) ?? true);
}

function onFirstRig(model: Model, { x, rig }: Observation, values: Vector): Vector {
  if (rig === model.encoding.rigs[0]) return values;
  const forecast = model.on([{ x }, { x, rig }]);
  return values.map((value, o) => value + forecast.value(o, 0) - forecast.value(o, 1));
}
