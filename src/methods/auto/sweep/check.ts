import type { Comparison, Expected, Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { withMilestone } from "../../verdict/outlook.js";
import { shortfallOf } from "../../verdict/scale.js";
import { stderrOf, student } from "../../verdict/significance.js";
import { withLimitGaps } from "./limits.js";
import { gapOf, meanOf, noiseOf, offsetOf, sampleOf, withRepeats } from "./samples.js";
import { settingsOf } from "./settings.js";
import type { CheckBlock, Checked, Sample, SweepState } from "./state.js";
import { movedTo } from "./step.js";

/** Where the start's readings begin in a check. */
export const firstAtStart = ({ size, atStart }: CheckBlock): number => (size - atStart + 1) >> 1;

/** Folds in fresh readings of a candidate and of the start. Only this moves the estimate. */
export function learnCheck(
  problem: Problem,
  before: SweepState,
  block: CheckBlock,
  readings: readonly (Reading | null)[],
): SweepState {
  const first = firstAtStart(block);
  const [ofStart, ofCandidate] = [
    readings.slice(first, first + block.atStart),
    readings.toSpliced(first, block.atStart),
  ].map((part) => part.filter((reading) => reading !== null));
  const isFresh = ofStart.length >= 2;
  let state = before;
  if (ofStart.length > 0 && (isFresh || !state.baseline)) {
    const baseline = sampleOf(problem, ofStart[0].x, ofStart);
    // The noise may differ with the level, and the start's is only of use until the search has left it.
    if (!state.estimate) state = withRepeats(problem, state, baseline);
    state = { ...state, baseline, origin: state.origin ?? baseline };
  }
  if (block.size === block.atStart) return state;

  const leads = block.isLead ? state.leads.slice(1) : state.leads;
  state = { ...state, leads, checkedAt: state.pairs };
  if (ofCandidate.length === 0 && isFresh && !block.isLead) return retreated(problem, state);
  if (ofCandidate.length < 2) return state;
  // Against another rig's reading of the start, an offset would pass for a gain.
  if (state.baseline && state.baseline.rig !== ofCandidate[0].rig) return state;
  const sample = sampleOf(problem, ofCandidate[0].x, ofCandidate);
  state = withLimitGaps(problem, withRepeats(problem, state, sample), ofCandidate);
  state = { ...state, checks: state.checks + 1 };
  return judged(problem, state, { sample, isFresh, isLead: block.isLead ?? false });
}

function judged(
  problem: Problem,
  before: SweepState,
  { sample, isFresh, isLead }: { sample: Sample; isFresh: boolean; isLead: boolean },
): SweepState {
  const { rejectScore, retreatScore } = settingsOf(problem);
  const comparison = compared(problem, before, sample);
  const { gain = 0, stderr = 0 } = comparison;
  // What an estimate was once worth says nothing once the optimum has moved, or the rules bar it.
  const isOutdated = problem.track || !problem.space.allows(before.estimate?.sample.x ?? sample.x);
  const estimate = isOutdated ? undefined : before.estimate;
  const milestones = withMilestone(before.milestones, { rounds: before.pairs, level: -gain });
  const state = { ...before, estimate, ...(!isLead && { milestones }) };

  // Without fresh readings of the start, drift could feign a gain: it may carry a verdict, but not found one.
  const stands = isFresh || before.estimate?.comparison.code === comparison.code;
  const offset = offsetOf(problem, state);
  const candidate: Checked = {
    sample,
    comparison: stands ? comparison : { code: "unknown" },
    ...(offset && { offset }),
  };
  const accepted = { ...state, estimate: candidate };
  const accept = (): SweepState =>
    isLead ? { ...movedTo(problem, accepted, sample.x), leads: [] } : accepted;

  const incumbent = estimate?.sample ?? state.baseline;
  if (!incumbent || !problem.space.allows(incumbent.x)) return accept();
  const [own, others] = [sample, incumbent].map((each) => gapsOf(problem, state, each));
  if (own.some(({ value }, j) => value > Math.max(0, others[j].value))) return state;
  if (others.some(isClearBreach)) return accept();

  const { gain: toBeat = 0, stderr: itsError = 0 } = estimate?.comparison ?? {};
  const trails = (score: number): boolean => gain < toBeat - score * Math.hypot(stderr, itsError);
  if (trails(retreatScore) && !isLead && !problem.track) return retreated(problem, state);
  const isNeeded = estimate && !keepsStart(problem, state);
  return !trails(rejectScore) && (comparison.code === "better" || isNeeded) ? accept() : state;
}

/** The readings played no part in choosing the candidate, so they do not flatter it. */
function compared(problem: Problem, state: SweepState, sample: Sample): Comparison {
  const noise = noiseOf(problem, state);
  const [here, there] = [sample, state.baseline].map((each) => each && meanOf(each, noise));
  if (!here || !there) return { code: "unknown" };
  const gain = shortfallOf(problem, there.value) - shortfallOf(problem, here.value);
  const error = Math.hypot(here.stderr, there.stderr);
  const { verdictScore, verdictGrowth } = settingsOf(problem);
  const score = verdictScore + verdictGrowth * Math.log(state.checks);
  const isShown = Math.abs(gain) > student(score, noise.freedom) * error;
  const code = !isShown ? "unknown" : gain > 0 ? "better" : "worse";
  return { code, gain, stderr: stderrOf({ ...noise, size: error }, 1) };
}

/** A limit that could not be read counts as kept. */
const gapsOf = (problem: Problem, state: SweepState, sample: Sample): Expected[] =>
  problem.soft.map((rule) => gapOf(problem, state, sample, rule) ?? { value: 0, stderr: 0 });

const isClearBreach = ({ value, stderr }: Expected): boolean => value > 2 * stderr;

/** Whether the start would do as an answer. If not, an estimate need not beat it. */
function keepsStart(problem: Problem, state: SweepState): boolean {
  const { baseline } = state;
  if (!baseline || !problem.space.allows(baseline.x)) return false;
  return !gapsOf(problem, state, baseline).some(isClearBreach);
}

/** The search has gone astray, so it goes back to the estimate, with shorter steps. */
function retreated(problem: Problem, state: SweepState): SweepState {
  const x = state.estimate?.sample.x ?? problem.space.start;
  const { retreats, leastDamping } = settingsOf(problem);
  if (!retreats || !problem.space.allows(x)) return state;
  const damping = Math.max(leastDamping, state.damping / 2);
  return { ...movedTo(problem, state, x), damping };
}
