import type { Problem } from "../../problem.js";
import { Bowl } from "./bowl.js";
import { settingsOf } from "./settings.js";
import type { Rung, SweepState } from "./state.js";

export const widthOfRung = (problem: Problem, rung: number): number =>
  settingsOf(problem).widest / 2 ** rung;

/**
 * A pair moves every knob, so with many it can fall off a peak that is wide in each. The opening halves
 * the width until a pair's height goes as the width squared, as it does in a bowl.
 */
export function withRung(
  problem: Problem,
  before: SweepState,
  rung: number,
  seen: Rung | null,
): SweepState {
  if (!before.isOpening || rung !== before.rungs.length) return before;
  const { fewestRungs, mostRungs, saturatedBelow } = settingsOf(problem);
  const rungs = [...before.rungs, seen];
  const state = { ...before, rungs };
  const { noise } = new Bowl(problem, state);
  const fits = (wide: Rung | null, k: number): boolean => {
    const narrow = rungs[k + 1];
    if (wide === null || narrow === null || narrow === undefined) return false;
    const least = (narrow.height - 2 * noise) * (wide.size / narrow.size) ** saturatedBelow;
    return wide.height >= least || narrow.height < 4 * noise;
  };
  const first = rungs.findIndex(fits);
  if (rungs.length < (first < 0 ? mostRungs : fewestRungs)) return state;
  // With no reading at any width the rig was down, and the widths were not to blame.
  if (rungs.every((each) => each === null)) return { ...state, rungs: [] };

  // Heights that never fit are those of a cone, which has no width of its own.
  const usable = first < 0 ? rungs.findIndex((each) => each !== null) : first;
  const widest = widthOfRung(problem, usable);
  const count = rungs.slice(usable).filter((each) => each !== null).length;
  return {
    ...state,
    isOpening: false,
    widest,
    width: usable === 0 ? widest / 2 : widest,
    // The narrowest pairs are the noisiest guide to the curvature.
    curvatures: state.curvatures.slice(-count).slice(0, 2),
    surprises: state.surprises.slice(-count),
  };
}
