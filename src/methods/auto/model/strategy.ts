import { same } from "../../../maths/vector.js";
import type { Lesson } from "../../method.js";
import { pairProbes, stepOf } from "../pairs.js";
import type { Strategy } from "../strategy.js";
import { reportOf } from "./findings.js";
import { compacted, digested, remember, thinned } from "./memory.js";
import { modelOf, updateModel } from "./model.js";
import { nextPair } from "./next-pair.js";
import { optimumOf } from "./optimum.js";
import type { ModelPlan, ModelState, Sample } from "./state.js";

const REMEMBERED = 100;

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
    temptation: null,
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
    const { x, multipliers, temptation = null } = optimumOf(model, updated);
    const state = { ...compacted(model, updated), estimate: x, multipliers, temptation };
    return { state, report: reportOf(model, state) };
  },
};

/** The verdict on a suspect that was measured again: the repeat sides with it, or with the other readings. */
function judged(state: ModelState, { plan, readings: [repeat] }: Lesson<ModelPlan>): ModelState {
  const suspect = state.samples.find(({ point }) => point === plan.recheck?.point);
  if (!suspect || !repeat) return state;
  const twins = state.samples.filter(
    ({ x, standing }) => standing === "suspect" && same(x, suspect.x),
  );
  const witnesses = new Set([suspect, ...twins].map(({ point }) => point));
  if (Math.abs(repeat.loss - suspect.loss) >= Math.abs(repeat.loss - plan.recheck!.level)) {
    const samples = state.samples.filter(({ point }) => !witnesses.has(point));
    return { ...state, samples, glitches: [...state.glitches, ...witnesses].slice(-REMEMBERED) };
  }
  // On a rig that is known to glitch, two in a row are no rarity, so it takes a third.
  const isProven = witnesses.size > 1 || state.glitches.length === 0;
  const standing = isProven ? "real" : "suspect";
  witnesses.add(repeat.point);
  const samples = state.samples.map((sample): Sample =>
    witnesses.has(sample.point) ? { ...sample, standing, level: sample.loss } : sample,
  );
  return { ...state, samples };
}
