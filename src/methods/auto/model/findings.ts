import { Random } from "../../../maths/random.js";
import { range, sum, type Vector } from "../../../maths/vector.js";
import type { Report } from "../../method.js";
import type { Surface } from "../gp/surface.js";
import { limitErrorsAt, limitsAt } from "./limits.js";
import type { Model } from "./model.js";
import type { ModelState } from "./state.js";

/** The fit takes its hyperparameters as known, which understates its errors by about this much. */
const CAUTION = 1.25;
/** More readings pay while they might add this share to what has been gained. */
const WORTHWHILE = 0.005;
const INFLUENCE_TRIALS = 64;

export function reportOf(model: Model, state: ModelState): Report {
  const { frame, loss, samples, problem } = model;
  const { estimate: x, shortfall } = state;
  const theta = frame.space.toTheta(x);
  const limits = limitsAt(model, theta);
  const errors = limitErrorsAt(model, theta, limits);
  const soft = limits.map(({ gap }, j) =>
    Number.isFinite(gap) ? { gap, stderr: errors[j] } : { gap: null },
  );
  const suspects = state.samples.filter(({ standing }) => standing === "suspect");
  const glitches = [...state.glitches, ...suspects.map(({ point }) => point)].sort((a, b) => a - b);
  if (!loss) {
    const isConstant =
      samples.length > 2 && samples.every((sample) => sample.loss === samples[0].loss);
    return {
      x,
      ...(isConstant && { loss: samples[0].loss, stderr: 0 }),
      findings: { soft, glitches },
    };
  }
  const at = (point: Vector): { value: number; stderr: number } =>
    loss.predict(frame.inputAt(point, frame.now, frame.reference));
  const { value, stderr } = at(theta);
  const startLoss = at(frame.space.toTheta(frame.space.start)).value;
  const latent = loss.warp.toLatent(value);
  const slope = loss.warp.slopeAt(latent);
  const noise = slope * Math.sqrt(loss.noiseAt(latent));
  const gained = Math.max(Math.abs(startLoss - value), noise);
  return {
    x,
    loss: value,
    stderr: CAUTION * stderr,
    findings: {
      noise,
      startLoss,
      influence: influenceOf(model, loss),
      drift: slope * driftOf(loss),
      moreReadingsPay: problem.track || shortfall === null || shortfall > WORTHWHILE * gained,
      glitches,
      soft: soft.map((finding, j) => ({ ...finding, multiplier: slope * state.multipliers[j] })),
    },
  };
}

/** Each knob's share of the change in the fitted loss when it alone takes its value from another sample. */
function influenceOf({ frame, samples }: Model, loss: Surface): Vector {
  const random = new Random(0);
  const effects = frame.unit.map(() => 0);
  const valueAt = (theta: Vector): number => loss.warp.toValue(loss.meanAt(frame.inputAt(theta)));
  for (let trials = 0; trials < INFLUENCE_TRIALS; trials += frame.active.length) {
    const [base, other] = range(2).map(() => frame.space.toTheta(random.pick(samples).x));
    const value = valueAt(base);
    for (const i of frame.active)
      effects[i] += ((valueAt(base.with(i, other[i])) - value) / loss.fit.span) ** 2;
  }
  const total = sum(effects);
  return effects.map((effect) => (total > 0 ? effect / total : 0));
}

/** The baseline now, less the baseline at the oldest sample; 0 unless it is three standard errors clear. */
function driftOf({ inputs, kernel, weights, factor }: Surface): number {
  const oldest = Math.min(...inputs.map(({ time }) => time));
  const k = Float64Array.from(
    inputs,
    ({ time }) => kernel.driftBetween(0, time) - kernel.driftBetween(oldest, time),
  );
  const drift = k.reduce((total, entry, i) => total + entry * weights[i], 0);
  const prior = 2 * (kernel.driftBetween(0, 0) - kernel.driftBetween(0, oldest));
  const variance = factor.forward(k).reduce((rest, part) => rest - part ** 2, prior);
  return drift ** 2 > 9 * variance ? drift : 0;
}
