import { filled, inner } from "../../../maths/blocks.js";
import { Random } from "../../../maths/random.js";
import { largest, mean, range, smallest, sum, type Vector } from "../../../maths/vector.js";
import type { Findings } from "../../method.js";
import type { Belief } from "../belief.js";
import { untriedOf } from "../candidates/finite.js";
import { drift } from "../surrogate/kernels/drift.js";
import { Pairs } from "../surrogate/kernels/pairs.js";
import type { Model } from "../surrogate/model.js";
import type { GaussianProcess } from "../surrogate/process.js";

// Each of these is left out until the readings show it.

/** Before so many readings, a fit says more of its prior than of the rig. */
const isSeasoned = ({ state, free }: Model): boolean => state.seen >= 3 * free + 6;

/** Members that differ by more than this factor leave the noise unknown. */
const NOISE_AGREEMENT = 4;

export function noiseOf(model: Model, value: number): number | undefined {
  const { problem, surrogates, knownNoise, state } = model;
  if (knownNoise === 0 || problem.noise) return knownNoise;
  const each = surrogates[0].noisesAt(value);
  const isAgreed = largest(each) < NOISE_AGREEMENT * smallest(each) || state.repeats.length >= 3;
  return isAgreed && state.seen >= 8 ? surrogates[0].noiseAt(value) : undefined;
}

/** In standard errors. It is looked at after every reading, so it must be far out. */
const DRIFT_SCORE = 4.5;

/** The baseline now, less the baseline at the oldest reading; 0 unless every member is sure of it. */
export function driftOf({ surrogates: [{ members }] }: Model): number {
  const drifts = members.map(baselineShift);
  const isSure =
    drifts.length > 0 &&
    drifts.every(({ shift, stderr }) => Math.abs(shift) > DRIFT_SCORE * stderr);
  return isSure ? mean(drifts.map(({ shift }) => shift)) : 0;
}

function baselineShift(process: GaussianProcess): { shift: number; stderr: number } {
  const { located, hyperparameters, weights, factor, warp } = process;
  const { scalars } = hyperparameters;
  if (!scalars.drift) return { shift: 0, stderr: 0 };
  const n = located.count;
  const ends = { ...located, count: 2, times: Float64Array.of(0, Math.min(...located.times)) };
  const { values } = drift(new Pairs(ends, located, "all"), scalars);
  const k = filled(n, (j) => scalars.drift ** 2 * (values[j] - values[n + j]));
  const shift = inner(k, weights);
  const prior =
    2 * scalars.drift ** 2 * (1 - drift(new Pairs(ends, ends, "all"), scalars).values[1]);
  const explained = factor.forward(k);
  const slope = warp.slopeAt(process.fitted(n - 1));
  return {
    shift: slope * shift,
    stderr: slope * Math.sqrt(Math.max(0, prior - inner(explained, explained))),
  };
}

/** True or false only where the expected regret is well to one side of what would be worth a reading. */
export function moreReadingsPay(belief: Belief): boolean | undefined {
  const { model, objective } = belief;
  const { problem, settings, surrogates } = model;
  if (problem.track) return true;
  if (!isSeasoned(model) || problem.objectives.length > 1) return undefined;
  const { utility } = objective;
  const both = model.at([belief.estimate.x, belief.optimum.x]);
  const lag = Math.max(0, objective.lossAt(both, 0) - objective.lossAt(both, 1));
  const regret = belief.minimizers.regret + lag;
  const noise = surrogates[0].noiseAt(both.value(0, 0)) / utility.ranges[0] || 0;
  const worthwhile = Math.max(settings.worthwhile * belief.estimate.gain, noise / 2, 1e-4);
  if (regret < worthwhile) return false;
  const isReal = belief.estimate.comparison.code === "better" && untriedOf(model)?.length !== 0;
  return isReal && regret > 4 * worthwhile ? true : undefined;
}

/** Targets that no setting is expected to come near, even at the edge of the model's doubt. */
export function unreachableOf(belief: Belief): Findings["unreachable"] {
  const { model, objective } = belief;
  return model.problem.objectives.flatMap(({ target }, o) => {
    if (target === undefined || !isSeasoned(model) || !model.surrogates[o].process) return [];
    const blocks = [model.at([belief.optimum.x]), objective.measured, belief.minimizers.cloud];
    const band = (z: number, of = blocks): Vector =>
      of.flatMap((block) => block.settings.map((_, i) => block.value(o, i, z)));
    const supported = band(0, blocks.slice(0, 2));
    if (largest(band(3)) < target) return [{ objective: o, nearest: largest(supported) }];
    return smallest(band(-3)) > target ? [{ objective: o, nearest: smallest(supported) }] : [];
  });
}

const EFFECT_TRIALS = 24;
/** Influence is shown once the doubt in the changes is below this share of their size. */
const TOLERABLE_DOUBT = 0.1;

/** What each knob does, from the change in the model when it alone takes another value. */
export function effectsOf(belief: Belief): Pick<Findings, "influence" | "idle"> {
  const { model, objective } = belief;
  const { problem, encoding, surrogates, outcomes } = model;
  const { axes } = problem.space;
  const { process, span } = surrogates[0];
  const knobs = range(axes.length).filter((i) => encoding.unit[i] > 0 && !axes[i].isHeld);
  if (!process || knobs.length === 0 || !isSeasoned(model)) return {};
  const random = new Random(0);
  const better = objective.leaders.map((i) => objective.groups[i][0].x);
  const effects = axes.map(() => 0);
  let doubt = 0;
  for (
    let trials = 0;
    trials < EFFECT_TRIALS;
    trials += Math.min(knobs.length, EFFECT_TRIALS / 4)
  ) {
    const [base, other] = [random.pick(better), random.pick(better)];
    changesFrom(
      model,
      process,
      base,
      knobs.map((i) => base.with(i, other[i])),
    ).forEach(({ size, stderr }, k) => {
      effects[knobs[k]] += (size / span) ** 2;
      doubt += (stderr / span) ** 2;
    });
  }
  const total = sum(effects);
  if (!(doubt < TOLERABLE_DOUBT * total)) return {};

  const { x } = belief.estimate;
  const mattering = surrogates.filter(
    (each, o) => (outcomes[o].objective || outcomes[o].isLimited) && each.process,
  );
  const isIdle = (i: number): boolean => {
    const { levels, low, high, isContext } = axes[i];
    if (isContext || effects[i] > 0.01 * total) return false;
    const values = levels ?? [0, 0.25, 0.5, 0.75, 1].map((share) => low + share * (high - low));
    return mattering.every((surrogate) => {
      const changes = changesFrom(
        model,
        surrogate.process!,
        x,
        values.map((value) => x.with(i, value)),
      );
      const noise = surrogate.noiseAt(model.at([x]).value(surrogate.subject.outcome, 0));
      const most = largest(changes.map(({ size, stderr }) => size + 3 * stderr));
      return most < Math.min(0.03 * surrogate.span, Math.max(2 * noise, 1e-4 * surrogate.span));
    });
  };
  return { influence: effects.map((effect) => effect / total), idle: knobs.filter(isIdle) };
}

function changesFrom(
  model: Model,
  process: GaussianProcess,
  base: Vector,
  others: readonly Vector[],
): { size: number; stderr: number }[] {
  const [here, there] = [[base], others].map((settings) => model.at(settings).of(process));
  const { warp } = process;
  return Array.from(process.covariance(here, there), (shared, k) => ({
    size: Math.abs(warp.toValue(there.means[k]) - warp.toValue(here.means[0])),
    stderr:
      warp.slopeAt((there.means[k] + here.means[0]) / 2) *
      Math.sqrt(Math.max(0, here.variances[0] + there.variances[k] - 2 * shared)),
  }));
}
