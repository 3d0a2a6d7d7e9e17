import type { Observation } from "./state.js";

/** Cuts many readings down with no model: the best stay, and an even share of the others. */
export function thinned(
  observations: readonly Observation[],
  most: number,
  lossOf: (observation: Observation) => number,
): readonly Observation[] {
  if (observations.length <= most) return observations;
  const ranked = observations.toSorted((a, b) => lossOf(a) - lossOf(b));
  const shuffle = ({ point }: Observation): number => (point * 0.6180339887498949) % 1;
  const best = Math.ceil(most / 4);
  const others = ranked.slice(best).sort((a, b) => shuffle(a) - shuffle(b));
  const dropped = new Set(others.slice(most - best));
  return observations.filter((observation) => !dropped.has(observation));
}
