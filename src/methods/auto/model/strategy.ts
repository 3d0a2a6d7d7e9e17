import { median, same, smallest, type Vector } from "../../../maths/vector.js";
import type { Lesson, Situation } from "../../method.js";
import { pairProbes, stepOf } from "../pairs.js";
import type { Strategy } from "../strategy.js";
import { T } from "../gp/hypers.js";
import { choosePair } from "./choose.js";
import { reportOf } from "./findings.js";
import { compacted, digested, remember, thinned } from "./memory.js";
import { modelOf, updateModel, type Model } from "./model.js";
import { exploringPair, openingLength, openingPair } from "./opening.js";
import { optimumOf } from "./optimum.js";
import type { ModelPlan, ModelState, Sample } from "./state.js";

const REMEMBERED = 100;
const CHECK_EVERY = T.check ?? 12;
const SETTLED = T.settled ?? 1e-3;
/** Beyond this many knobs, a blind look elsewhere has no real chance. */
const MOST_EXPLORED = 8;

/** For a few knobs: a Gaussian process of all the readings says where to measure. */
export const modelStrategy: Strategy<ModelState, ModelPlan> = {
  start: ({ space }) => ({
    version: 1,
    strategy: "model",
    samples: [],
    seen: 0,
    failures: [],
    glitches: [],
    estimate: space.start,
    multipliers: [],
    rivals: [],
    shortfall: null,
    fitted: null,
  }),

  propose(problem, state, situation) {
    const model = modelOf(problem, state);
    const { ends, plan } = nextPair(model, state, situation);
    if (ends.length < 2 || same(ends[0], ends[1])) return undefined;
    return { probes: pairProbes(ends), plan };
  },

  learn(problem, before, lesson) {
    const { plan, readings, failures = [] } = lesson;
    const taken = readings.filter((reading) => reading !== null);
    const state = {
      ...judged(remember(before, taken), lesson),
      failures: [...before.failures, ...failures].slice(-REMEMBERED),
      rivals: plan.rivals,
      shortfall: plan.shortfall,
    };
    return { state: digested(problem, state), step: stepOf(problem.space, taken) };
  },

  absorb: (problem, state, readings) => thinned(problem, remember(state, readings)),

  conclude(problem, before) {
    const { model, state: updated } = updateModel(problem, digested(problem, before));
    const isOpening = model.samples.length < Math.min(openingLength(model), 4);
    const { x, multipliers } = optimumOf(isOpening ? { ...model, loss: undefined } : model, updated);
    const state = { ...compacted(model, updated), estimate: x, multipliers };
    return { state, report: reportOf(model, state) };
  },
};

function nextPair(model: Model, state: ModelState, situation: Situation): { ends: readonly Vector[]; plan: ModelPlan } {
  const plain = { rivals: [], shortfall: null };
  const { space } = model.frame;
  const isOpening = state.seen + state.failures.length + situation.pending.length < openingLength(model);
  const opening = isOpening && openingPair(model, { ...state, estimate: space.start }, situation);
  if (opening) return { ends: opening, plan: plain };
  if (!model.loss && !model.outputs.some(Boolean)) return { ends: exploringPair(model, state, situation), plan: plain };
  const suspect = state.samples.findLast((sample) => needsRecheck(model, sample, situation));
  const { round, left } = situation;
  if (!suspect && round % 2 === 0 && left > 8 && isSettled(model, state)) {
    return { ends: exploringPair(model, state, situation), plan: { rivals: state.rivals, shortfall: state.shortfall } };
  }
  // Wide pairs alone would leave the value at the estimate to extrapolation.
  const isCheckDue = round % CHECK_EVERY === CHECK_EVERY - 1 || left < 4;
  const { ends, plan } = choosePair(model, state, situation, suspect?.x ?? (isCheckDue ? state.estimate : undefined));
  return { ends, plan: suspect && same(ends[0], suspect.x) ? { ...plan, recheck: suspect.point } : plan };
}

/** Once there is next to nothing left to gain here, readings are better spent looking for another peak. */
function isSettled({ problem, frame, loss, samples }: Model, { shortfall }: ModelState): boolean {
  if (problem.track || !loss || shortfall === null || frame.active.length > MOST_EXPLORED) return false;
  const levels = samples.map(({ level }) => level);
  const gained = median(levels.slice(0, 2 * frame.active.length + 2)) - smallest(levels);
  return shortfall < SETTLED * gained;
}

/** A reading that seems impossible may be a glitch, or the first sight of a narrow peak or a cliff. */
function needsRecheck({ frame, hazards, samples }: Model, sample: Sample, { pending }: Situation): boolean {
  if (sample.standing !== "suspect" || !frame.space.allows(sample.x)) return false;
  if (pending.some((x) => same(x, sample.x)) || hazards.isRisky(frame.space.toTheta(sample.x))) return false;
  const isBest = samples.every(({ level }) => sample.loss < level);
  return isBest || (sample.rig !== null && frame.now - sample.time < 10);
}

/** The verdict on a suspect that was measured again: the repeat sides with it, or with the other readings. */
function judged(state: ModelState, { plan, readings: [repeat] }: Lesson<ModelPlan>): ModelState {
  const suspect = state.samples.find(({ point }) => point === plan.recheck);
  if (!suspect || !repeat) return state;
  if (Math.abs(repeat.loss - suspect.loss) < Math.abs(repeat.loss - suspect.level)) {
    const isWitness = ({ point }: Sample): boolean => point === suspect.point || point === repeat.point;
    const samples = state.samples.map((s): Sample => (isWitness(s) ? { ...s, standing: "real", level: s.loss } : s));
    return { ...state, samples };
  }
  const samples = state.samples.filter((sample) => sample !== suspect);
  return { ...state, samples, glitches: [...state.glitches, suspect.point].slice(-REMEMBERED) };
}

