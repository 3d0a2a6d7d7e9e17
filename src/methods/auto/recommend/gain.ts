import { filled } from "../../../maths/blocks.js";
import { deviation, largest, mean, range, zeros } from "../../../maths/vector.js";
import type { Objective } from "../objective/objective.js";
import { memberOf, type Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess } from "../surrogate/process.js";

/** A setting against the start, in the units of the utility's loss. */
export interface Gain {
  readonly gain: number;
  readonly stderr: number;
  /** The setting's own loss, and the doubt in it. */
  readonly loss: number;
  readonly doubt: number;
}

/**
 * Points on a circle have exactly the mean and covariance of two standard normal numbers, and at odd
 * multiples of the angle they are uncorrelated, which serves up to four objectives.
 */
const ANGLES = range(16).map((k) => (2 * Math.PI * (k + 0.5)) / 16);
const NORMALS = [1, 3, 5, 7].map((multiple) =>
  ANGLES.map((angle) => ({
    a: Math.SQRT2 * Math.cos(multiple * angle),
    b: Math.SQRT2 * Math.sin(multiple * angle),
  })),
);

/** Each setting of a forecast against its first, over the posterior and all the members. */
export function gainsOver({ model, utility }: Objective, forecast: Forecast): Gain[] {
  const surrogates = utility.outcomes.map((o) => model.surrogates[o]);
  const members = range(largest(surrogates.map((each) => Math.max(1, each.members.length))));
  const processes = members.map((m) => surrogates.map((surrogate) => memberOf(surrogate, m)));
  const inflation = largest(surrogates.map((each) => each.inflation));
  const first = model.at(forecast.settings.slice(0, 1));
  const shared = processes.map((row) =>
    row.map((process) => process?.covariance(first.of(process), forecast.of(process))),
  );
  const [atStart, here] = [zeros(surrogates.length), zeros(surrogates.length)];
  return forecast.settings.map((_, i) => {
    const [gains, losses]: number[][] = [[], []];
    for (const m of members) {
      for (let k = 0; k < ANGLES.length; k++) {
        for (let o = 0; o < surrogates.length; o++) {
          const process = processes[m][o];
          if (!process) {
            atStart[o] = here[o] = forecast.value(o, 0);
            continue;
          }
          const { means, variances } = forecast.of(process);
          const spread = Math.sqrt(variances[i]);
          const along = shared[m][o]![i] / spread;
          const across = Math.sqrt(Math.max(0, variances[0] - along * along));
          const { a, b } = NORMALS[o][k];
          atStart[o] = surrogates[o].sign * process.warp.toValue(means[0] + along * a + across * b);
          here[o] = surrogates[o].sign * process.warp.toValue(means[i] + spread * a);
        }
        const loss = utility.loss(here);
        gains.push(utility.loss(atStart) - loss);
        losses.push(loss);
      }
    }
    return {
      gain: mean(gains),
      stderr: inflation * deviation(gains),
      loss: mean(losses),
      doubt: inflation * deviation(losses),
    };
  });
}

/** The gain of setting i over the first in standard errors, at its least when any one reading is left out. */
export function scoreWithoutOne(process: GaussianProcess, forecast: Forecast, i: number): number {
  const { factor, weights, data } = process;
  const posterior = forecast.of(process);
  const { means, variances, explained } = posterior;
  const { n } = factor;
  const leverage = factor.backward(filled(n, (k) => explained[k] - explained[i * n + k]));
  const shared = process.covariance(posterior, posterior)[i];
  const variance = Math.max(0, variances[0] + variances[i] - 2 * shared);
  const diagonal = factor.inverseDiagonal();
  return range(n)
    .filter((k) => data.counts[k] === 1)
    .reduce((least, k) => {
      const gain = means[0] - means[i] - (leverage[k] * weights[k]) / diagonal[k];
      return Math.min(least, gain / Math.sqrt(variance + leverage[k] ** 2 / diagonal[k]));
    }, Infinity);
}
