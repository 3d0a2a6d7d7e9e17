import { between, distance, minBy, range, type Vector } from "../../../maths/vector.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import type { Surface } from "../gp/surface.js";
import { usesOutput } from "../limits.js";
import { updateModel, type Model } from "./model.js";
import type { ModelState, Sample } from "./state.js";

/** The most samples in the model, whose cost grows as their cube. */
export function capacity(problem: Problem): number {
  const surfaces = 1 + problem.outputs.filter((_, o) => usesOutput(problem, o)).length;
  const most = 120 + 8 * Math.min(20, problem.space.axes.length);
  return Math.round(most * Math.min(1, Math.cbrt(4 / surfaces)));
}

export function remember(state: ModelState, readings: readonly Reading[]): ModelState {
  const fresh = readings.map(({ point, x, loss, outputs, time, rig }): Sample => ({
    point,
    x,
    loss,
    outputs,
    count: 1,
    time,
    rig,
    level: loss,
  }));
  return { ...state, samples: [...state.samples, ...fresh], seen: state.seen + fresh.length };
}

/** Cuts a large import down with no model: the best rows stay, and an even share of the others. */
export function thinned(problem: Problem, state: ModelState): ModelState {
  const most = 4 * capacity(problem);
  const imported = state.samples.filter(({ rig, count }) => rig === null && count === 1);
  if (imported.length <= most) return state;
  const ranked = imported.toSorted((a, b) => a.loss - b.loss);
  const shuffle = ({ point }: Sample): number => (point * 0.6180339887498949) % 1;
  const others = ranked.slice(most / 8).sort((a, b) => shuffle(a) - shuffle(b));
  const dropped = new Set(others.slice((7 * most) / 8));
  return { ...state, samples: state.samples.filter((sample) => !dropped.has(sample)) };
}

/** Brings a backlog, as after an import or in a replay, into the model a batch at a time. */
export function digested(problem: Problem, state: ModelState): ModelState {
  const batch = Math.ceil(1.4 * capacity(problem));
  let current = state;
  while (current.samples.length > batch) {
    const backlog = current.samples.slice(batch);
    const seen = current.seen;
    const part = {
      ...current,
      samples: current.samples.slice(0, batch),
      seen: seen - backlog.length,
    };
    const updated = updateModel(problem, part);
    const samples = [...compacted(updated.model, updated.state).samples, ...backlog];
    current = { ...updated.state, samples, seen };
  }
  return current;
}

/** The state within its capacity. A moving optimum forgets the oldest samples; any other merges the closest. */
export function compacted(model: Model, state: ModelState): ModelState {
  const { problem, loss } = model;
  const most = capacity(problem);
  let { samples } = state;
  if (samples.length <= most) return state;
  if (loss && !problem.track) {
    const used = new Set(model.samples);
    const unused = samples.filter((sample) => !used.has(sample)).slice(-Math.ceil(most / 10));
    const merges = closestPairs(loss, model.samples.length + unused.length - most);
    const gone = new Set(merges.flat());
    samples = [
      ...unused,
      ...model.samples.filter((_, i) => !gone.has(i)),
      ...merges.map(([i, j]) => merged(model, model.samples[i], model.samples[j])),
    ].sort((a, b) => a.time - b.time || a.point - b.point);
  }
  return { ...state, samples: samples.slice(-most) };
}

/** The pairs of neighbours whose difference the model would miss least. */
function closestPairs(surface: Surface, wanted: number): [number, number][] {
  const { inputs, inverse, noises } = surface;
  const n = inputs.length;
  const posterior = (i: number, j: number): number =>
    (i === j ? noises[i] : 0) - noises[i] * noises[j] * inverse[i * n + j];
  const leverage = (i: number, j: number): number =>
    (posterior(i, i) + posterior(j, j) - 2 * posterior(i, j)) / (noises[i] + noises[j]);
  const places = inputs.map(({ v }) => Array.from(v));
  const taken = new Set<number>();
  const pairs: [number, number][] = [];
  while (pairs.length < wanted) {
    const free = range(n).filter((i) => !taken.has(i));
    const options = free.flatMap((i) => {
      const others = free.filter((j) => j !== i && inputs[j].group === inputs[i].group);
      if (others.length === 0) return [];
      const j = minBy(others, (other) => distance(places[i], places[other]));
      return [
        { i, j, cost: Math.max(1e-6, leverage(i, j)) * (1e-3 + distance(places[i], places[j])) },
      ];
    });
    if (options.length === 0) break;
    for (const { i, j } of options.sort((a, b) => a.cost - b.cost)) {
      if (pairs.length >= wanted || taken.has(i) || taken.has(j)) continue;
      taken.add(i).add(j);
      pairs.push([i, j]);
    }
  }
  return pairs;
}

/** One sample for two. Their residuals are averaged, not their values, so curvature adds no bias. */
function merged({ frame, loss, outputs }: Model, a: Sample, b: Sample): Sample {
  const count = a.count + b.count;
  const share = b.count / count;
  const { space } = frame;
  const x: Vector = space.toX(between(space.toTheta(a.x), space.toTheta(b.x), share));
  const place = { ...a, x, count, time: a.time + share * (b.time - a.time) };
  const mix = (surface: Surface | undefined, first: number, second: number): number => {
    if (!surface) return first + share * (second - first);
    const [atA, atB, here] = [a, b, place].map((sample) => surface.meanAt(frame.inputOf(sample)));
    const { warp } = surface;
    return warp.toValue(
      here + (1 - share) * (warp.toLatent(first) - atA) + share * (warp.toLatent(second) - atB),
    );
  };
  return {
    ...place,
    loss: mix(loss, a.loss, b.loss),
    level: a.level + share * (b.level - a.level),
    outputs: a.outputs.map((first, o) => {
      const second = b.outputs[o];
      return first === null || second === null ? null : mix(outputs[o], first, second);
    }),
  };
}
