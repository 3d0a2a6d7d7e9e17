import { norm, times, zeros, type Vector } from "../../../maths/vector.js";
import { limitsFrom, type Limit } from "../limits.js";
import type { Model } from "./model.js";

/** An output with no surface has only ever read the same. */
export function constantOutput({ samples }: Model, output: number): number {
  return samples.findLast(({ outputs }) => outputs[output] !== null)?.outputs[output] ?? NaN;
}

export function limitsAt(model: Model, theta: Vector): Limit[] {
  const { problem, frame } = model;
  if (problem.soft.length === 0) return [];
  const { axes } = frame.space;
  const input = frame.inputAt(theta, frame.now, frame.reference);
  const outputs = model.outputs.map((surface, o) => {
    if (!surface) return { value: constantOutput(model, o), slopes: zeros(axes.length) };
    const byInput: number[] = [];
    const latent = surface.meanAt(input, byInput);
    const slopes = frame
      .gradientInTheta(byInput)
      .map((slope) => slope * surface.warp.slopeAt(latent));
    return { value: surface.warp.toValue(latent), slopes };
  });
  return limitsFrom(problem, theta, outputs);
}

/** The standard error of each soft constraint's gap. */
export function limitErrorsAt(
  model: Model,
  theta: Vector,
  limits = limitsAt(model, theta),
): number[] {
  if (limits.length === 0) return [];
  const { frame } = model;
  const input = frame.inputAt(theta, frame.now, frame.reference);
  const errors = model.outputs.map((surface) => surface?.predict(input).stderr ?? 0);
  return limits.map(({ sensitivity }) => norm(times(sensitivity, errors)));
}

const scales = new WeakMap<Model, Vector>();

/** About how much a soft constraint's gap varies over the feasible set. */
export function scaleOf(model: Model, j: number): number {
  if (!scales.has(model)) {
    const { frame, outputs } = model;
    const spans = outputs.map((surface) => surface?.fit.span ?? 0);
    const sizes = limitsAt(model, frame.space.shape.core).map(
      ({ gap, gradient, sensitivity }) =>
        Math.max(norm(times(gradient, frame.unit)), norm(times(sensitivity, spans))) ||
        Math.abs(gap) ||
        1,
    );
    scales.set(model, sizes);
  }
  return scales.get(model)![j];
}
