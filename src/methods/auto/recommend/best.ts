import { minBy, same, type Vector } from "../../../maths/vector.js";
import type { Best } from "../../method.js";
import { pooled } from "../data/repeats.js";
import type { Objective } from "../objective/objective.js";

/** The setting whose own readings were best on average, of those that kept every rule and limit. */
export function bestMeasured({
  model,
  groups,
  limits,
  utility,
  start,
  gate,
}: Objective): Best | undefined {
  const { problem, surrogates, encoding, observations, state } = model;
  const guards = limits.filter(({ isGuard }) => isGuard);
  const breaking = [
    ...[...observations, ...(state.breaches ?? [])].filter((each) =>
      guards.some((limit) => limit.gapRead(each) > 0),
    ),
    ...(state.raw ?? []).filter((each) => limits.some((limit) => limit.gapRead(each) > 0)),
  ];
  const isAllowed = (x: Vector): boolean =>
    problem.space.allows(x) &&
    !breaking.some((each) => same(each.x, x)) &&
    (gate.safeSet?.anchors.some((anchor) => same(anchor.x, x)) ?? true);
  const options = groups
    .map((group) => group.filter(({ isBlend }) => !isBlend))
    .filter((group) => group.length > 0 && isAllowed(group[0].x))
    .map((group) => ({
      group,
      x: group[0].x,
      values: surrogates.map((_, o) => pooled(group, o).value),
    }))
    .filter(({ values }) => utility.outcomes.every((o) => !Number.isNaN(values[o])))
    .filter(({ x, values }) => limits.every((limit) => !(limit.gap(x, values) > 0)))
    // Of equals the first wins, so the start goes first.
    .sort(
      (a, b) =>
        Number(encoding.distance(a.x, start) > 0) - Number(encoding.distance(b.x, start) > 0),
    );
  if (options.length === 0) return undefined;
  const { group, x } = minBy(options, ({ values }) => utility.loss(values));
  const { value, readings } = pooled(group, 0);
  const noise = model.knownNoise === 0 ? 0 : surrogates[0].noiseAt(value);
  return { x, value, readings, ...(noise >= 0 && { stderr: noise / Math.sqrt(readings) }) };
}
