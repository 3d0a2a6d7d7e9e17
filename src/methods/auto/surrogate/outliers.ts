import { largest, median, minBy, range, smallest } from "../../../maths/vector.js";
import { bySetting } from "../data/repeats.js";
import type { Observation } from "../data/state.js";
import type { Model } from "./model.js";
import type { GaussianProcess } from "./process.js";
import { Surrogate } from "./surrogate.js";

const MEDIAN_OF_NORMAL = 0.6745;
/** With fewer observations, each is too poorly predicted by the rest. */
const FEWEST = 10;
const MOST_SHARE = 0.2;
/** A rig whose outliers have proved real this many times, and never false, is rough and not glitchy. */
const ROUGH_AFTER = 2;
/** Readings of one setting conflict if they differ by this many times as much as others do. */
const CONFLICT = 8;

/**
 * The observations, with those that the others cannot explain marked as suspects, and the rest cleared.
 * It is a new list whenever the model was surprised. `hasRepeat` says that a setting has just been read again.
 */
export function screened(model: Model, hasRepeat: boolean): readonly Observation[] {
  const { state, surrogates, settings, encoding, outcomes } = model;
  const { process, observations, sign } = surrogates[0];
  if (!process || outcomes[0].isGuarded) return state.observations;
  const real = new Set(observations.filter((o) => o.standing === "real").map(({ x }) => x.join()));
  // Among choices too, one row may well be unlike all others.
  const isRough =
    (real.size >= ROUGH_AFTER && state.glitches.length === 0) || encoding.layout.hasChoices;
  const mayGo = (i: number): boolean =>
    !isRough &&
    observations.length >= FEWEST &&
    observations[i].standing !== "real" &&
    observations[i].count === 1;
  const { outliers, limit } = outliersOf(process, settings.outlierScore, mayGo);
  const conflicts = hasRepeat ? conflictsOf(surrogates[0]) : new Map<number, number>();
  const odd = [...new Set([...outliers, ...conflicts.keys()])];

  const suspects = state.observations.filter(({ standing }) => standing === "suspect");
  const { means, variances } = process.predict(encoding.encode(suspects));
  const judged = new Map<Observation, Partial<Observation>>();
  suspects.forEach((suspect, i) => {
    const miss = process.warp.toLatent(sign * suspect.values[0]!) - means[i];
    const spread = Math.sqrt(variances[i] + process.noise.at(means[i], suspect.stderr));
    const standing = Math.abs(miss) > limit * spread ? "suspect" : undefined;
    judged.set(suspect, { standing, level: sign * process.warp.toValue(means[i]) });
  });
  const isCleared = [...judged.values()].some(({ standing }) => !standing);
  for (const i of odd.length > 0 && areGlitches(model, odd) ? odd : []) {
    const level = sign * (conflicts.get(i) ?? process.withoutItself(i));
    judged.set(observations[i], { standing: "suspect", level });
  }
  if (odd.length === 0 && !isCleared) return state.observations;
  return state.observations.map((each) =>
    judged.has(each) ? { ...each, ...judged.get(each) } : each,
  );
}

/**
 * Readings that another of the same setting contradicts, each with that other's value. A fit would
 * take them for noise, and so hide them from its own residuals.
 */
function conflictsOf({ observations, data: { values } }: Surrogate): Map<number, number> {
  const groups = bySetting(observations)
    .filter((group) => group.length > 1 && group.every(({ rig }) => rig === group[0].rig))
    .map((group) => group.map((each) => observations.indexOf(each)));
  const nearest = (group: number[], i: number): number =>
    smallest(group.filter((j) => j !== i).map((j) => Math.abs(values[i] - values[j])));
  const typical = median(groups.flatMap((group) => group.map((i) => nearest(group, i))));
  const conflicts = groups.flatMap((group): [number, number][] => {
    const widest = largest(group.map((i) => nearest(group, i)));
    if (!(widest > CONFLICT * typical)) return [];
    const lone = group.filter((i) => nearest(group, i) === widest && observations[i].count === 1);
    if (lone.length === 0) return [];
    // Of two, it is the one that is less like the readings at large.
    const odd = minBy(lone, (i) => -Math.abs(values[i] - median(values)));
    return [[odd, median(group.filter((i) => i !== odd).map((i) => values[i]))]];
  });
  return new Map(conflicts);
}

/** Whether glitches explain some readings better than new hyperparameters can. */
function areGlitches(
  { state, settings, surrogates: [all] }: Model,
  odd: readonly number[],
): boolean {
  const rest = all.observations.filter((_, i) => !odd.includes(i));
  const hasGlitched = state.glitches.length > 0;
  const rate = hasGlitched ? settings.knownGlitchRate : settings.glitchRate;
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
