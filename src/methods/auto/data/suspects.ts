import { same } from "../../../maths/vector.js";
import type { Outcome } from "./outcomes.js";
import type { ModelState, Observation } from "./state.js";

const GLITCHES_LISTED = 100;

/**
 * What still counts of an observation that is set aside: the outcomes that guard the rig, if it has
 * any. A breach often spoils the reading too, and must not be forgotten with it.
 */
export function guardsOf(outcomes: readonly Outcome[], suspect: Observation): Observation[] {
  const values = suspect.values.map((value, o) => (outcomes[o].isGuarded ? value : null));
  return values.some((value) => value !== null) ? [{ ...suspect, values, level: undefined }] : [];
}

/** Adds an observation. One that repeats a suspect sides with it, or with the other readings. */
export function withObservation(
  outcomes: readonly Outcome[],
  state: ModelState,
  fresh: Observation,
): ModelState {
  const { observations, glitches } = state;
  const twins = observations.filter(
    ({ x, standing }) => standing === "suspect" && same(x, fresh.x),
  );
  const [value] = fresh.values;
  if (twins.length === 0 || value === null) {
    return { ...state, observations: [...observations, fresh] };
  }
  if (Math.abs(value - twins[0].values[0]!) >= Math.abs(value - twins[0].level!)) {
    const left = observations.flatMap((each) =>
      twins.includes(each) ? guardsOf(outcomes, { ...each, standing: undefined }) : each,
    );
    return {
      ...state,
      observations: [...left, fresh],
      glitches: [...glitches, ...twins.map(({ point }) => point)].slice(-GLITCHES_LISTED),
    };
  }
  // On a rig that is known to glitch, two in a row are no rarity, so it takes a third.
  const isProven = twins.length > 1 || glitches.length === 0;
  const judged = (each: Observation): Observation =>
    isProven
      ? { ...each, standing: "real", level: undefined }
      : { ...each, standing: "suspect", level: twins[0].level };
  const others = observations.map((each) => (twins.includes(each) ? judged(each) : each));
  return { ...state, observations: [...others, judged(fresh)] };
}
