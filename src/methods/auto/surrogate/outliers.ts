import { median, range, same } from "../../../maths/vector.js";
import type { ModelState, Observation } from "../data/state.js";
import type { Model } from "./model.js";
import type { GaussianProcess } from "./process.js";
import { Surrogate } from "./surrogate.js";

const MEDIAN_OF_NORMAL = 0.6745;
/** With fewer observations, each is too poorly predicted by the rest. */
const FEWEST = 10;
const MOST_SHARE = 0.2;
/** A rig whose outliers have proved real this many times, and never false, is rough and not glitchy. */
const ROUGH_AFTER = 2;
const GLITCHES_LISTED = 100;

/** The observations, with those that the others cannot explain marked as suspects, and the rest cleared. */
export function screened(model: Model): readonly Observation[] {
  const { state, surrogates, settings, encoding, outcomes } = model;
  const { process, observations, sign } = surrogates[0];
  // Among choices, one row may well be unlike all others.
  const isMoot = outcomes[0].isGuarded || encoding.layout.hasChoices;
  if (!process || observations.length < FEWEST || isMoot) return state.observations;
  const real = new Set(observations.filter((o) => o.standing === "real").map(({ x }) => x.join()));
  const isRough = real.size >= ROUGH_AFTER && state.glitches.length === 0;
  const mayGo = (i: number): boolean =>
    !isRough && observations[i].standing !== "real" && observations[i].count === 1;
  const { outliers: odd, limit } = outliersOf(process, settings.outlierScore, mayGo);
  const outliers = odd.length > 0 && areGlitches(model, odd) ? odd : [];

  const suspects = state.observations.filter(({ standing }) => standing === "suspect");
  const { means, variances } = process.predict(encoding.encode(suspects));
  const judged = new Map<Observation, Partial<Observation>>();
  suspects.forEach((suspect, i) => {
    const miss = process.warp.toLatent(sign * suspect.values[0]!) - means[i];
    const spread = Math.sqrt(variances[i] + process.noise.at(means[i], suspect.stderr));
    const standing = Math.abs(miss) > limit * spread ? "suspect" : undefined;
    judged.set(suspect, { standing, level: sign * process.warp.toValue(means[i]) });
  });
  const diagonal = process.factor.inverseDiagonal();
  for (const i of outliers) {
    const others = process.warp.toLatent(process.data.values[i]) - process.weights[i] / diagonal[i];
    judged.set(observations[i], {
      standing: "suspect",
      level: sign * process.warp.toValue(others),
    });
  }
  const isChanged = odd.length > 0 || [...judged.values()].some(({ standing }) => !standing);
  if (!isChanged) return state.observations;
  return state.observations.map((each) =>
    judged.has(each) ? { ...each, ...judged.get(each) } : each,
  );
}

/** Whether glitches explain some readings better than new hyperparameters can. */
function areGlitches(
  { state, settings, surrogates: [all] }: Model,
  odd: readonly number[],
): boolean {
  const rest = all.observations.filter((_, i) => !odd.includes(i));
  const rate = state.glitches.length > 0 ? settings.knownGlitchRate : settings.glitchRate;
  const asGlitches = odd.length * Math.log(rate / all.span);
  return new Surrogate(all.subject, rest, state.fits[0]).evidence + asGlitches > all.evidence;
}

/** By leave-one-out residuals. The worst goes first, since it makes its neighbours look wrong too. */
function outliersOf(
  process: GaussianProcess,
  score: number,
  mayGo: (i: number) => boolean,
): { outliers: number[]; limit: number } {
  const n = process.located.count;
  const outliers: number[] = [];
  let [weights, diagonal] = [process.weights, process.factor.inverseDiagonal()];
  let inverse: Float64Array | undefined;
  for (;;) {
    const kept = range(n).filter((i) => !outliers.includes(i));
    const scoreOf = (i: number): number => Math.abs(weights[i]) / Math.sqrt(diagonal[i]);
    // A fit that outliers have loosened gives small scores all round, so the limit follows them down.
    const limit = score * Math.max(0.7, median(kept.map(scoreOf)) / MEDIAN_OF_NORMAL);
    const [worst] = kept
      .filter((i) => scoreOf(i) > limit && mayGo(i))
      .sort((a, b) => scoreOf(b) - scoreOf(a));
    if (worst === undefined || outliers.length >= MOST_SHARE * n) return { outliers, limit };
    outliers.push(worst);
    inverse ??= process.factor.inverse();
    const column = inverse.slice(worst * n, (worst + 1) * n);
    const share = weights[worst] / column[worst];
    weights = weights.map((weight, i) => weight - share * column[i]);
    inverse = inverse.map(
      (v, k) => v - (column[Math.floor(k / n)] * column[k % n]) / column[worst],
    );
    diagonal = diagonal.map((_, i) => inverse![i * n + i]);
  }
}

/** Adds an observation. One that repeats a suspect sides with it, or with the other readings. */
export function withObservation(state: ModelState, fresh: Observation): ModelState {
  const { observations, glitches } = state;
  const twins = observations.filter(
    ({ x, standing }) => standing === "suspect" && same(x, fresh.x),
  );
  const [value] = fresh.values;
  if (twins.length === 0 || value === null) {
    return { ...state, observations: [...observations, fresh] };
  }
  if (Math.abs(value - twins[0].values[0]!) >= Math.abs(value - twins[0].level!)) {
    return {
      ...state,
      observations: [...observations.filter((each) => !twins.includes(each)), fresh],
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
