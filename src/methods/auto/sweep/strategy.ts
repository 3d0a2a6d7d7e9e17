import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { stepOf } from "../pairs.js";
import type { Strategy } from "../strategy.js";
import { reviewed } from "./adaptation.js";
import { learnCheck } from "./check.js";
import { Designer } from "./design.js";
import { nextInstalment, withInstalment } from "./instalments.js";
import { withLeads } from "./leads.js";
import { learnPair } from "./pair.js";
import { reportOf } from "./report.js";
import { firstState, type Design, type SweepPlan, type SweepState } from "./state.js";
import { descended } from "./step.js";

/** For many knobs: pairs along Hadamard rows, each of which corrects a round bowl along its own line. */
export const sweepStrategy: Strategy<SweepState, SweepPlan | null> = {
  start: firstState,

  fits: ({ space }, state) => state.version === 2 && state.theta.length === space.axes.length,

  propose: (problem, state, situation) =>
    nextInstalment(problem, state, situation, () =>
      new Designer(problem, state, situation).round(),
    ),

  learn(problem, before, { plan, ...lesson }) {
    const taken = lesson.readings.filter((reading) => reading !== null);
    const step = stepOf(problem.space, taken.length === 1 ? [...taken, ...taken] : taken);
    if (!plan?.design) return { state: withLeads(problem, before, taken), step };
    const { state, readings } = withInstalment(before, { plan, ...lesson });
    return { state: readings ? learnDesign(problem, state, plan.design, readings) : state, step };
  },

  absorb(problem, state, readings) {
    const imported = readings.filter(({ rig }) => rig === null);
    return imported.length > 0 ? withLeads(problem, state, imported) : state;
  },

  conclude: (problem, state) => ({ state, report: reportOf(problem, state) }),
};

function learnDesign(
  problem: Problem,
  before: SweepState,
  { blocks, edges }: Design,
  readings: readonly (Reading | null)[],
): SweepState {
  let state = before;
  let first = 0;
  for (const block of blocks) {
    const own = readings.slice(first, (first += block.size));
    state =
      block.kind === "pair"
        ? learnPair(problem, state, block, own)
        : learnCheck(problem, state, block, own);
  }
  if (state.isOpening || state.pairs === before.pairs) return state;
  // An edge that was found before a knob was added has a normal of another length.
  const known = edges.filter(({ normal }) => normal.length === state.theta.length);
  return reviewed(problem, descended(problem, state, known));
}
