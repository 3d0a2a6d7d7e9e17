import { floats } from "../../../maths/blocks.js";
import { clamp, sum, type Vector } from "../../../maths/vector.js";
import type { Objective } from "../objective/objective.js";
import type { Optimum } from "../recommend/optimum.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess } from "../surrogate/process.js";
import type { Acquisition, Planned } from "./acquisition.js";
import type { Minimizers } from "./thompson.js";

/** Things to find out about one outcome: at each target its value, or its difference from the first's. */
interface Questions {
  readonly process: GaussianProcess;
  readonly weights: Vector;
  readonly isRelative: boolean;
}

/**
 * How much a reading would shrink the doubt that decides between the optimum and its Thompson minimizers:
 * for the objective, in their differences; for a limit, in where it lies. This is transductive active
 * learning (Hübotter et al. 2024). In noise it picks points far apart, where a slope is easiest to read.
 */
export function varianceReduction(
  objective: Objective,
  optimum: Optimum,
  minimizers: Minimizers,
): (planned: Planned) => Acquisition {
  const targets = objective.model.at([optimum.x, ...minimizers.settings]);
  const count = targets.settings.length;
  const asked = questionsOf(objective, optimum, targets, [1, ...minimizers.weights]).map(
    (questions) => ({
      ...questions,
      covariances: new Map<Forecast, Float64Array>(),
    }),
  );

  return (planned) => (forecast) => {
    const worths = floats(forecast.settings.length);
    for (const { process, weights, isRelative, covariances } of asked) {
      const lookahead = planned.lookahead(process);
      const covarianceWith = (block: Forecast): Float64Array => {
        if (!covariances.has(block)) {
          covariances.set(block, process.covariance(block.of(process), targets.of(process)));
        }
        return lookahead.covariance(block, targets, covariances.get(block)!);
      };
      const [among, across] = [covarianceWith(targets), covarianceWith(forecast)];
      const doubts = weights.map((_, t) =>
        Math.max(0, among[t * count + t] + (isRelative ? among[0] - 2 * among[t] : 0)),
      );
      const variances = lookahead.variances(forecast);
      const { means } = forecast.of(process);
      for (let i = 0; i < worths.length; i++) {
        const spread = variances[i] + lookahead.noiseAt(means[i]);
        for (let t = 0; t < count; t++) {
          const shared = across[i * count + t] - (isRelative ? across[i * count] : 0);
          const left = Math.max(0, doubts[t] - (shared * shared) / spread);
          worths[i] += weights[t] * (Math.sqrt(doubts[t]) - Math.sqrt(left));
        }
      }
    }
    return worths;
  };
}

/** What a limit's room is worth lies between these, in the loss over the limit's own scale. */
const PRICES = { least: 0.1, most: 3 };

function questionsOf(
  { model, limits }: Objective,
  { multipliers }: Optimum,
  targets: Forecast,
  weights: Vector,
): Questions[] {
  const { surrogates, settings } = model;
  const ofLimits = surrogates.flatMap((surrogate, o) => {
    const own = limits.filter((limit) => limit.outcomes.includes(o));
    const process = own.length > 0 && surrogate.process;
    if (!process) return [];
    const priced = weights.map((weight, t) => {
      const prices = own.map((limit) => {
        if (limit.score(targets, t) < -(settings.limitScore + 1)) return 0;
        const { byOutcome } = limit.partials(
          targets.settings[t],
          targets.values(limit.outcomes, t),
        );
        const price = clamp(
          multipliers[limits.indexOf(limit)] * limit.scale,
          PRICES.least,
          PRICES.most,
        );
        return Math.abs((price * byOutcome[o]) / limit.scale) || 0;
      });
      return weight * sum(prices) * process.warp.slopeAt(targets.of(process).means[t]);
    });
    return [{ process, weights: priced, isRelative: false }];
  });
  const { process } = surrogates[0];
  return process ? [{ process, weights, isRelative: true }, ...ofLimits] : ofLimits;
}
