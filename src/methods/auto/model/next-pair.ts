import { median, same, smallest, type Vector } from "../../../maths/vector.js";
import type { Situation } from "../../method.js";
import { choosePair } from "./choose.js";
import type { Model } from "./model.js";
import { exploringPair, openingLength, openingPair } from "./opening.js";
import type { ModelPlan, ModelState, Sample } from "./state.js";

/** In rounds. */
const CHECK_EVERY = 12;
const DARE_EVERY = 3;
/** How often to look elsewhere, by the share of the gain so far that is left to find here. */
const ROAMING = [
  { left: 0.01, every: 4 },
  { left: 0.002, every: 2 },
];
/** Beyond this many knobs, a blind look elsewhere has no real chance. */
const MOST_EXPLORED = 8;

/** The next two points, by the stage that the search has reached. */
export function nextPair(
  model: Model,
  state: ModelState,
  situation: Situation,
): { ends: readonly Vector[]; plan: ModelPlan } {
  const plain = { rivals: [], shortfall: null };
  const { space } = model.frame;
  const isOpening =
    state.seen + state.failures.length + situation.pending.length < openingLength(model);
  const opening = isOpening && openingPair(model, { ...state, estimate: space.start }, situation);
  if (opening) return { ends: opening, plan: plain };
  if (!model.loss && !model.outputs.some(Boolean))
    return { ends: exploringPair(model, state, situation), plan: plain };
  const suspect = state.samples.findLast((sample) => needsRecheck(model, sample, situation));
  const { round, left } = situation;
  if (!suspect && left > 8 && isTimeToRoam(model, state, round)) {
    const ends = exploringPair(model, state, situation);
    const { rivals, shortfall } = state;
    if (ends.length === 2) return { ends, plan: { rivals, shortfall } };
  }
  const { ends, plan } = choosePair(
    model,
    state,
    situation,
    suspect?.x ?? dueCheck(model, state, situation),
  );
  return {
    ends,
    plan:
      suspect && same(ends[0], suspect.x)
        ? { ...plan, recheck: { point: suspect.point, level: suspect.level } }
        : plan,
  };
}

/** A point that is worth measuring for a reason that the model cannot weigh. */
function dueCheck(
  { frame, danger }: Model,
  { estimate, temptation }: ModelState,
  { round, left }: Situation,
): Vector | undefined {
  // Wide pairs alone would leave the value at the estimate to extrapolation.
  if (round % CHECK_EVERY === CHECK_EVERY - 1 || left < 4) return estimate;
  // What seems an edge beyond which everything fails may be only a patch, with the best setting behind it.
  const isTempting =
    temptation &&
    round % DARE_EVERY === 0 &&
    !danger.hasFailedNear(frame.space.toTheta(temptation));
  return isTempting ? temptation : undefined;
}

/** As less is left to gain here, readings are better spent looking for another peak. */
function isTimeToRoam(
  { problem, frame, loss, samples }: Model,
  { shortfall }: ModelState,
  round: number,
): boolean {
  if (problem.track || !loss || shortfall === null || frame.active.length > MOST_EXPLORED)
    return false;
  const levels = samples.map(({ level }) => level);
  const gained = median(levels.slice(0, 2 * frame.active.length + 2)) - smallest(levels);
  return ROAMING.some(({ left, every }) => shortfall < left * gained && round % every === 0);
}

/** A reading that seems impossible may be a glitch, or the first sight of a narrow peak or a cliff. */
function needsRecheck(
  { frame, danger, samples }: Model,
  sample: Sample,
  { pending }: Situation,
): boolean {
  if (sample.standing !== "suspect" || !frame.space.allows(sample.x)) return false;
  if (pending.some((x) => same(x, sample.x)) || danger.forbids(frame.space.toTheta(sample.x)))
    return false;
  const isBest = samples.every(({ level }) => sample.loss < level);
  return isBest || (sample.rig !== null && frame.now - sample.time < 10);
}
