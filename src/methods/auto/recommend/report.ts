import { range, same, type Vector } from "../../../maths/vector.js";
import { quote } from "../../../words.js";
import type { Findings, Report, SoftFinding } from "../../method.js";
import type { Belief } from "../belief.js";
import { readsAlike, untriedOf } from "../candidates/finite.js";
import { firstOutput } from "../data/outcomes.js";
import { pooled } from "../data/repeats.js";
import type { Limit } from "../objective/limits.js";
import type { Objective } from "../objective/objective.js";
import type { Forecast } from "../surrogate/forecast.js";
import { bestMeasured } from "./best.js";
import { driftOf, effectsOf, moreReadingsPay, noiseOf, unreachableOf } from "./diagnostics.js";

export function reportOf(belief: Belief): Report {
  const { model, objective } = belief;
  const { problem, state, surrogates, outcomes } = model;
  const { x, comparison } = belief.estimate;
  const forecast = model.at([x, objective.start]);
  const expected = range(surrogates.length).map((o) => forecast.expected(o, 0));
  if (model.knownNoise === 0 && !problem.track) {
    const [firstRig] = model.encoding.rigs;
    const there = model.observations.filter((each) => each.rig === firstRig && same(each.x, x));
    const { value, readings } = pooled(there, 0);
    if (readings > 0) expected[0] = { value, stderr: 0 };
  }
  const [first] = expected;
  const suspects = state.observations.filter(({ standing }) => standing === "suspect");
  const atStart = forecast.expected(0, 1);
  const findings: Findings = {
    glitches: [...state.glitches, ...suspects.map(({ point }) => point)].sort((a, b) => a - b),
    soft: objective.soft.map((limit) => findingOf(belief, limit, forecast)),
    safe: objective.safe.map((limit) => findingOf(belief, limit, forecast)),
    ...(atStart &&
      objective.utility.objectives[0].goal && { startLoss: outcomes[0].sign * atStart.value }),
    ...(belief.isFitted && {
      noise: first ? noiseOf(model, first.value) : undefined,
      drift: driftOf(model),
      moreReadingsPay: moreReadingsPay(belief),
      unreachable: unreachableOf(belief),
      ...effectsOf(belief),
    }),
  };
  return {
    x,
    ...(first && { ...first, loss: outcomes[0].sign * first.value }),
    outputs: expected.slice(firstOutput(problem)),
    comparison,
    best: bestMeasured(objective),
    findings,
    ...endingOf(belief),
  };
}

function findingOf({ objective, optimum }: Belief, limit: Limit, forecast: Forecast): SoftFinding {
  const isModelled = limit.outcomes.every((o) => forecast.expected(o, 0));
  const { gap, stderr } = isModelled
    ? limit.expectedAt(forecast, 0)
    : { gap: gapReadAt(objective, limit, forecast.settings[0]), stderr: undefined };
  if (!Number.isFinite(gap)) return { gap: null };
  const { utility, limits, model } = objective;
  const { process } = model.surrogates[0];
  const unit = process && utility.isPlain && process.warp.slopeAt(forecast.meansOf(process)[0]);
  return {
    gap,
    ...(stderr !== undefined && { stderr }),
    ...(unit && { multiplier: unit * optimum.multipliers[limits.indexOf(limit)] }),
  };
}

/** With no model, readings say nothing of any setting but their own. */
function gapReadAt({ groups, model }: Objective, limit: Limit, x: Vector): number {
  const group = groups.find(([each]) => same(each.x, x));
  return group
    ? limit.gap(
        x,
        model.surrogates.map((_, o) => pooled(group, o).value),
      )
    : NaN;
}

function whyNothingIsSafe({ model, safe, start }: Objective): string {
  const readings = [...model.observations, ...(model.state.raw ?? [])];
  const breaches = readings.flatMap((each) =>
    safe.filter((limit) => limit.gapRead(each) > 0).map(({ rule }) => ({ ...each, rule })),
  );
  const atStart = breaches.findLast(({ x }) => same(x, start));
  const breach = atStart ?? breaches.at(-1);
  const what = breach ? `the safe limit ${quote(breach.rule.text)}` : "the safe limits";
  const hasOthers = model.encoding.rigs.some((rig) => rig !== null && rig !== breach?.rig);
  const cure = "Mend the rig or change the limit, then resume.";
  if (breach?.rig && hasOthers) {
    const without = "To go on without that rig, retract its readings.";
    return `Rig ${quote(breach.rig)} broke ${what}, and no setting is left that is safe on every rig. ${cure} ${without}`;
  }
  return atStart
    ? `The start breaks ${what}, and no setting has been read to be safe. ${cure}`
    : `No setting that has been read keeps ${what} now. ${cure}`;
}

function endingOf({ model, objective }: Belief): Pick<Report, "halt" | "pause"> {
  if (objective.gate.safeSet?.isRefuted) return { pause: whyNothingIsSafe(objective) };
  const isSpent = readsAlike(model) && untriedOf(model)?.length === 0;
  return isSpent
    ? { halt: "Every setting has been measured, and a repeat would read the same." }
    : {};
}
