import { minimiseInBox } from "../../../maths/quasi-newton.js";
import type { Random } from "../../../maths/random.js";
import { clamp, scaled, type Vector } from "../../../maths/vector.js";
import { logLikelihood, logPosterior, logPosteriorGradient } from "./likelihood.js";
import { GaussianProcess } from "./process.js";

/** No hyperparameter strays further from its prior's mean, in standard deviations. */
const FURTHEST = 4.5;
/** In log posterior: a gain too small to be worth another step. */
const ENOUGH = 0.03;

export const withScores = (like: GaussianProcess, scores: Vector): GaussianProcess =>
  new GaussianProcess(like.data, like.prior, like.reference, scores);

/** The most probable hyperparameters that so many steps can find. */
export function climb(from: GaussianProcess, steps: number): GaussianProcess {
  let best = { process: from, value: Infinity };
  minimiseInBox(
    (scores) => {
      const process = best.value === Infinity ? from : withScores(from, scores);
      const value = -logPosterior(process);
      // A step that is not taken needs no gradient.
      if (!(value < best.value)) return { value, gradient: scores };
      best = { process, value };
      return { value, gradient: scaled(logPosteriorGradient(process), -1) };
    },
    from.scores,
    {
      low: from.scores.map(() => -FURTHEST),
      high: from.scores.map(() => FURTHEST),
      steps,
      enough: ENOUGH,
    },
  );
  return best.process;
}

/**
 * Moves a Markov chain over the hyperparameters on, within so many evaluations: elliptical slice
 * sampling (Murray et al. 2010), on a few of them at a time.
 */
export function wander(
  from: GaussianProcess,
  evaluations: number,
  random: Random,
): GaussianProcess {
  let [process, likelihood] = [from, logLikelihood(from)];
  for (let spent = 0; spent < evaluations;) {
    const { scores } = process;
    const share = random.logUniform(2 / scores.length, 0.6);
    const draws = scores.map(() => (random.uniform() < share ? random.normal() : undefined));
    const threshold = likelihood + Math.log(random.uniform());
    let high = 2 * Math.PI * random.uniform();
    let low = high - 2 * Math.PI;
    for (let angle = high; ; angle = low + (high - low) * random.uniform()) {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const trial = withScores(
        from,
        scores.map((score, k) =>
          draws[k] === undefined ? score : clamp(score * cos + draws[k] * sin, -FURTHEST, FURTHEST),
        ),
      );
      const found = logLikelihood(trial);
      if (found > threshold) [process, likelihood] = [trial, found];
      if (++spent >= evaluations || found > threshold) break;
      if (angle < 0) low = angle;
      else high = angle;
    }
  }
  return process;
}
