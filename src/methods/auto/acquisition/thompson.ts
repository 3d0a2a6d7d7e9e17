import { dotAt, filled, floats } from "../../../maths/blocks.js";
import { Cholesky } from "../../../maths/cholesky.js";
import type { Random } from "../../../maths/random.js";
import { argmin, range, same, type Vector } from "../../../maths/vector.js";
import { Sampler } from "../candidates/sampler.js";
import type { Objective } from "../objective/objective.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess } from "../surrogate/process.js";

/** Thompson samples of the minimizer: the settings that may yet beat the model's optimum. */
export interface Minimizers {
  readonly settings: readonly Vector[];
  /** The share of the draws in which each is the best. */
  readonly weights: Vector;
  /** The candidates that they were chosen from. */
  readonly cloud: Forecast;
  /** What the optimum is expected to miss the best setting by, in the units of the utility's loss. */
  readonly regret: number;
}

/** Joint draws cost the cube of this. */
const DRAWN_OVER = 60;
/** The runner-up counts a little, so that there is something to ask even when the optimum seems sure. */
const RUNNER_UP = 0.02;

export function minimizersOf(objective: Objective, optimum: Vector, random: Random): Minimizers {
  const { model, utility, limits } = objective;
  const { settings, surrogates, outcomes } = model;
  const cloud = model.at(
    cloudAbout(objective, optimum, new Sampler(model, random, objective.bounds)),
  );
  const { places, spreads } = promising(objective, cloud, optimum);
  const forecast = model.at([optimum, ...places.map((i) => cloud.settings[i])]);
  const draws = surrogates.map((surrogate, o) => {
    const process = outcomes[o].objective || outcomes[o].isLimited ? surrogate.process : undefined;
    return process && jointDraws(process, forecast, settings.draws, settings.drawBoldness, random);
  });

  const wins = places.map(() => 0);
  const values = surrogates.map((_, o) =>
    draws[o] || !outcomes[o].isLimited ? NaN : forecast.value(o, 0),
  );
  let regret = 0;
  for (let d = 0; d < settings.draws && places.length > 0; d++) {
    const losses = floats(forecast.settings.length);
    const priced = filled(losses.length, (i) => {
      draws.forEach((each, o) => {
        if (each) values[o] = surrogates[o].sign * surrogates[o].process!.warp.toValue(each[d][i]);
      });
      let breach = 0;
      for (const limit of limits)
        breach += Math.max(0, limit.gap(forecast.settings[i], values) / limit.scale) || 0;
      // Behind all that keep the limits in this draw.
      return (losses[i] = utility.loss(values)) + (breach > 0 ? 10 + 1e3 * breach : 0);
    });
    const best = 1 + argmin(priced.subarray(1));
    const isWin = priced[best] < priced[0];
    if (isWin) regret += Math.max(0, losses[0] - losses[best]) / settings.draws;
    wins[best - 1] += (isWin ? 1 : RUNNER_UP) / settings.draws;
  }
  const kept = range(places.length)
    .filter((k) => wins[k] > 0)
    .sort((a, b) => wins[b] * spreads[places[b]] - wins[a] * spreads[places[a]])
    .slice(0, settings.mostMinimizers);
  return {
    settings: kept.map((k) => cloud.settings[places[k]]),
    weights: kept.map((k) => wins[k]),
    cloud,
    regret,
  };
}

/** Feasible settings at many scales: about the optimum, about earlier minimizers, and anywhere. */
function cloudAbout(objective: Objective, optimum: Vector, sampler: Sampler): Vector[] {
  const { model, measured } = objective;
  const { space } = model.problem;
  const { random } = sampler;
  const theta = space.toTheta(optimum);
  const known = model.state.minimizers.map((x) => space.toTheta(x));
  const better = objective.leaders.slice(0, Math.ceil(measured.settings.length / 3));
  const leaders = better.map((i) => space.toTheta(measured.settings[i]));
  const parents = known.length > 1 ? known : leaders;
  const some = (n: number, make: () => Vector): Vector[] => range(n).map(make);
  return sampler
    .feasible([
      ...known,
      ...some(32, () => sampler.near(theta, random.logUniform(0.004, 0.4))),
      ...some(14, () => sampler.near(random.pick(parents), random.logUniform(0.02, 0.3))),
      ...some(20, () => {
        const [from, to] = [random.pick([theta, ...parents]), random.pick(parents)];
        return sampler.along(theta, from, to, random.sign() * random.logUniform(0.3, 2));
      }),
      ...some(10, () =>
        sampler.along(
          theta,
          random.pick(leaders),
          random.pick(leaders),
          random.logUniform(0.05, 1),
        ),
      ),
      ...some(8, () => sampler.near(random.pick(leaders), random.logUniform(0.03, 0.3))),
      ...some(12, () => sampler.anywhere()),
    ])
    .filter((x) => !same(x, optimum) && !objective.isLikelyToFail(x));
}

/** The part of the cloud with the best chance to beat the optimum, and the doubt in each one's difference from it. */
function promising(
  { model, limits, utility }: Objective,
  cloud: Forecast,
  optimum: Vector,
): { places: number[]; spreads: ArrayLike<number> } {
  const all = range(cloud.settings.length);
  const { process } = model.surrogates[0];
  if (!process || !utility.isPlain)
    return { places: all.slice(0, 1.5 * DRAWN_OVER), spreads: all.map(() => 1) };
  const [here, there] = [model.at([optimum]).of(process), cloud.of(process)];
  const spreads = process
    .covariance(here, there)
    .map((shared, i) =>
      Math.sqrt(Math.max(1e-18, here.variances[0] + there.variances[i] - 2 * shared)),
    );
  const lags = all.map((i) =>
    Math.max(
      (there.means[i] - here.means[0]) / spreads[i],
      ...limits.map((limit) => limit.score(cloud, i)),
    ),
  );
  return { places: all.sort((a, b) => lags[a] - lags[b]).slice(0, DRAWN_OVER), spreads };
}

/** Draws from the posterior over a block, on the warped scale, in opposite pairs. */
function jointDraws(
  process: GaussianProcess,
  forecast: Forecast,
  count: number,
  widening: number,
  random: Random,
): Float64Array[] {
  const posterior = forecast.of(process);
  const n = forecast.settings.length;
  const covariance = process.covariance(posterior, posterior);
  let factor: Cholesky | undefined;
  for (let jitter = 1e-12; !factor && jitter < 1e3; jitter *= 30) {
    const matrix = filled(n * n, (k) => covariance[k]);
    for (let i = 0; i < n; i++) matrix[i * n + i] += jitter;
    factor = Cholesky.of(matrix, n);
  }
  const lower = factor?.lower ?? floats(n * n);
  return range(count / 2).flatMap(() => {
    const [normals, up, down] = [floats(n), floats(n), floats(n)];
    for (let i = 0; i < n; i++) {
      normals[i] = random.normal();
      const shift = widening * dotAt(lower, i * n, normals, 0, i + 1);
      up[i] = posterior.means[i] + shift;
      down[i] = posterior.means[i] - shift;
    }
    return [up, down];
  });
}
