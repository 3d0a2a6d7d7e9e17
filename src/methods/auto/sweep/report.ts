import type { Vector } from "../../../maths/vector.js";
import { settle } from "../../../space/settle.js";
import { keysOf } from "../../limits/constraint-model.js";
import type { Comparison, Findings, Report, SoftFinding } from "../../method.js";
import type { Problem } from "../../problem.js";
import { milestoneBy, moreReadingsPay } from "../../verdict/outlook.js";
import { reportedAs } from "../../verdict/scale.js";
import { student } from "../../verdict/significance.js";
import { expectedOf, gapOf, meanOf, noiseOf } from "./samples.js";
import { settingsOf } from "./settings.js";
import { pairsPerSweep, type Sample, type SweepState } from "./state.js";

/** Repeats before which the noise is not known to within a factor of two. */
const FEWEST_REPEATS = 6;

export function reportOf(problem: Problem, state: SweepState): Report {
  const { space } = problem;
  const { estimate, origin, baseline, glitches } = state;
  const sample = estimate?.sample ?? (origin?.rig === baseline?.rig ? baseline : origin);
  const wanted = estimate?.sample.x ?? promisingLead(state) ?? space.start;
  const x = space.allows(wanted)
    ? wanted
    : (settle(space, space.toTheta(wanted)) ?? space.shape.anchor!);
  const noise = noiseOf(problem, state);
  const findings = { glitches, ...(noise.freedom >= FEWEST_REPEATS && { noise: noise.size }) };
  // What was read elsewhere says nothing sure of this setting.
  if (!sample || x !== (estimate?.sample.x ?? space.start)) return { x, findings };

  const expected = expectedOf(problem, state, sample, 0);
  const { offset = { value: 0, stderr: 0 } } = estimate ?? {};
  return {
    x,
    ...(expected && {
      ...reportedAs(problem, expected.value - offset.value),
      stderr: Math.hypot(expected.stderr, offset.stderr),
    }),
    ...(problem.outputs.length > 0 && {
      outputs: problem.outputs.map((_, o) => expectedOf(problem, state, sample, o + 1)),
    }),
    comparison: estimate?.comparison ?? atStart(problem, state),
    findings: {
      ...findings,
      ...ofStart(problem, state),
      soft: softFindings(problem, state, sample),
      moreReadingsPay: outlookOf(problem, state),
    },
  };
}

/** After a change of strategy, and before any check: the runner-up, since the very best may be a spike. */
function promisingLead({
  leads,
  leadsToBeat = -Infinity,
  baseline,
}: SweepState): Vector | undefined {
  const runnerUp = leads.filter(({ isLive }) => isLive).at(1);
  return !baseline && runnerUp && runnerUp.loss < leadsToBeat ? runnerUp.x : undefined;
}

/** Until every direction has been tried, to have found no gain says little. */
const atStart = (problem: Problem, { pairs }: SweepState): Comparison =>
  pairs >= pairsPerSweep(problem) ? { code: "no-gain", gain: 0 } : { code: "unknown" };

function ofStart(problem: Problem, state: SweepState): Pick<Findings, "startLoss" | "drift"> {
  const { origin, baseline } = state;
  const noise = noiseOf(problem, state);
  const [first, last] = [origin, baseline].map((sample) => sample && meanOf(sample, noise));
  if (!first || !last || problem.objectives[0].target !== undefined) return {};
  if (origin?.rig !== baseline?.rig) return { startLoss: first.value, drift: 0 };
  const shift = problem.track ? 0 : last.value - first.value;
  const score = student(settingsOf(problem).driftScore, noise.freedom);
  const isSure = Math.abs(shift) > score * Math.hypot(first.stderr, last.stderr);
  return { startLoss: last.value, drift: isSure ? shift : 0 };
}

function softFindings(problem: Problem, state: SweepState, sample: Sample): SoftFinding[] {
  return keysOf(problem.soft).map((key, j) => {
    const gap = gapOf(problem, state, sample, problem.soft[j]);
    if (!gap) return { gap: null };
    return { gap: gap.value, stderr: gap.stderr, multiplier: state.limits[key]?.multiplier };
  });
}

function outlookOf(problem: Problem, state: SweepState): boolean | undefined {
  if (problem.track) return true;
  const { milestones, estimate, pairs } = state;
  const isThorough = pairs >= settingsOf(problem).thorough * pairsPerSweep(problem);
  if (!estimate) return isThorough && problem.soft.length === 0 ? false : undefined;
  const last = milestones.at(-1);
  const [half, quarter] = [0.55, 0.8].map((share) =>
    milestoneBy(milestones, share * (last?.rounds ?? 0)),
  );
  if (!last || !half || !quarter) return undefined;
  const gains = {
    whole: -last.level,
    half: half.level - last.level,
    quarter: quarter.level - last.level,
    stderr: Math.SQRT2 * (estimate.comparison.stderr ?? Infinity),
  };
  return moreReadingsPay(gains, isThorough);
}
