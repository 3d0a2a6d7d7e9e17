import { dotAt } from "../../../maths/blocks.js";
import { minBy, range, same, type Vector } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { settingsOf } from "../settings.js";
import type { Model } from "../surrogate/model.js";
import type { GaussianProcess } from "../surrogate/process.js";
import { outcomesOf } from "./outcomes.js";
import type { ModelState, Observation } from "./state.js";
import { thinned } from "./thinning.js";

/** A full model is cut down by this share, so that it need not be cut in every round. */
const SLACK = 0.06;

/** The most observations in the model, whose cost grows as their cube. */
export function capacityOf(problem: Problem, { largestRound }: ModelState): number {
  const settings = settingsOf(problem);
  const modelled = outcomesOf(problem).filter((each) => each.objective || each.isLimited).length;
  const knobs = Math.min(settings.alwaysModelled, problem.space.axes.length);
  const plain = settings.capacity + settings.capacityPerKnob * knobs;
  const batched = settings.batchesHeld * Math.max(largestRound, problem.batch ?? 0);
  return Math.max(
    Math.round(plain * Math.min(1, Math.cbrt(4 / modelled))),
    Math.min(batched, settings.largestCapacity),
  );
}

/** The observations within the capacity. A moving optimum forgets the oldest; any other merges the closest. */
export function compacted(model: Model): readonly Observation[] {
  const { problem, state } = model;
  const most = capacityOf(problem, state);
  if (state.observations.length <= most) return state.observations;
  if (problem.track) return state.observations.slice(-most);
  const { members, observations } = model.surrogates[0];
  const stored = new Set(state.observations);
  const used = new Set(model.observations.filter((each) => stored.has(each)));
  const aside = state.observations.filter((each) => !used.has(each)).slice(-SLACK * most);
  const wanted = used.size + aside.length - Math.floor((1 - SLACK) * most);
  const mayMerge = (i: number, j: number): boolean =>
    areAlike(problem, observations[i], observations[j]);
  const merges = members.length > 0 ? closestPairs(members[0], wanted, mayMerge) : [];
  for (const i of merges.flat()) used.delete(observations[i]);
  const blends = merges.map(([i, j]) => merged(model, observations[i], observations[j]));
  const kept = [...aside, ...used, ...blends].sort((a, b) => a.time - b.time || a.point - b.point);
  // Choices leave little to merge.
  const isStart = ({ x }: Observation): boolean => same(x, problem.space.start);
  const { sign } = model.outcomes[0];
  return thinned(kept, most, (each) => (isStart(each) ? -Infinity : sign * (each.values[0] ?? 0)));
}

/** Only numbers can be blended, and the start's readings stay its own. */
function areAlike({ space }: Problem, a: Observation, b: Observation): boolean {
  if (a.rig !== b.rig || a.values.some((v, o) => (v === null) !== (b.values[o] === null))) {
    return false;
  }
  if (same(a.x, space.start) || same(b.x, space.start)) return same(a.x, b.x);
  return space.axes.every(({ choices, isPeriodic, size }, i) =>
    choices ? a.x[i] === b.x[i] : !isPeriodic || Math.abs(a.x[i] - b.x[i]) < size / 2,
  );
}

/** The pairs of neighbours whose difference the model would miss least. */
function closestPairs(
  { located, factor, noises }: GaussianProcess,
  wanted: number,
  mayMerge: (i: number, j: number) => boolean,
): [number, number][] {
  const { count: n, width, sheared, norms } = located;
  const inverse = factor.inverse();
  const posterior = (i: number, j: number): number =>
    (i === j ? noises[i] : 0) - noises[i] * noises[j] * inverse[i * n + j];
  const leverage = (i: number, j: number): number =>
    (posterior(i, i) + posterior(j, j) - 2 * posterior(i, j)) / (noises[i] + noises[j]);
  const squared = (i: number, j: number): number =>
    Math.max(0, norms[i] + norms[j] - 2 * dotAt(sheared, i * width, sheared, j * width, width));
  const options = range(n).flatMap((i) => {
    const j = minBy(range(n), (other) => (other === i ? Infinity : squared(i, other)));
    const cost = Math.max(1e-6, leverage(i, j)) * (1e-3 + Math.sqrt(squared(i, j)));
    return mayMerge(i, j) ? [{ i, j, cost }] : [];
  });
  const taken = new Set<number>();
  const pairs: [number, number][] = [];
  for (const { i, j } of options.sort((a, b) => a.cost - b.cost)) {
    if (pairs.length >= wanted || taken.has(i) || taken.has(j)) continue;
    taken.add(i).add(j);
    pairs.push([i, j]);
  }
  return pairs;
}

/** One observation for two. Their residuals are averaged, not their values, so curvature adds no bias. */
function merged(model: Model, a: Observation, b: Observation): Observation {
  const { space } = model.problem;
  const count = a.count + b.count;
  const share = b.count / count;
  const mix = (first: number, second: number): number => first + share * (second - first);
  const x: Vector = space.axes.map((axis, i) =>
    a.x[i] === b.x[i] ? a.x[i] : axis.toX(mix(axis.toTheta(a.x[i]), axis.toTheta(b.x[i]))),
  );
  const isBlend = a.isBlend || b.isBlend || !same(a.x, b.x) || undefined;
  const place = { point: a.point, x, count, time: mix(a.time, b.time), rig: a.rig, isBlend };
  const inputs = model.encoding.encode([a, b, place]);
  const values = model.surrogates.map(({ members: [process], sign }, o) => {
    const [first, second] = [a.values[o], b.values[o]];
    if (first === null || second === null) return null;
    if (!process || !isBlend) return mix(first, second);
    const [atA, atB, here] = process.means(inputs);
    const { warp } = process;
    const residual = mix(warp.toLatent(sign * first) - atA, warp.toLatent(sign * second) - atB);
    return sign * warp.toValue(here + residual);
  });
  const stderr = a.stderr && b.stderr && Math.sqrt(mix(a.stderr ** 2, b.stderr ** 2));
  return { ...place, values, stderr };
}
