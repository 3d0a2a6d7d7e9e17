import { Cholesky, dotAt } from "../../../maths/cholesky.js";
import type { Random } from "../../../maths/random.js";
import { argmin, range, type Vector } from "../../../maths/vector.js";
import { evaluate } from "../../../space/formula/evaluate.js";
import type { Site, Surface } from "../gp/surface.js";
import { constantOutput, scaleOf } from "./limits.js";
import type { Model } from "./model.js";
import type { Scout, Spot } from "./scout.js";

export interface Rival extends Spot {
  /** The share of draws from the posterior in which it is the best setting. */
  readonly weight: number;
}

const CLOUD = 70;
const DRAWS = 128;
const MOST_RIVALS = 24;
/** Widens the draws, since a fit that takes its hyperparameters as known is too sure of itself. */
const BOLDNESS = 1.4;

/** The settings that might beat the estimate, and the warped loss that it is expected to miss by. */
export function rivalsOf(
  model: Model,
  estimate: Spot,
  earlier: readonly Vector[],
  scout: Scout,
): { rivals: Rival[]; cloud: Spot[]; shortfall: number } {
  const cloud = cloudAbout(model, estimate, earlier, scout);
  const spots = [estimate, ...promising(model, estimate, cloud, scout.random)];
  const losses = model.loss
    ? draw(model, model.loss, spots, scout.random)
    : range(DRAWS).map(() => new Float64Array(spots.length));
  const outputs = model.outputs.map(
    (surface) => surface && draw(model, surface, spots, scout.random),
  );
  const wins = spots.map(() => 0);
  let shortfall = 0;
  losses.forEach((loss, d) => {
    const priced = loss.map(
      (value, s) => value + breachPenalty(model, spots[s], (o) => outputs[o]?.[d][s]),
    );
    const best = 1 + argmin(priced.subarray(1));
    shortfall += Math.max(0, loss[0] - loss[best]) / DRAWS;
    // The runner-up counts a little, so that there are rivals even when the estimate seems sure.
    wins[best] += priced[best] < priced[0] ? 1 : 0.02;
  });
  const rivals = spots
    .map((spot, s) => ({ ...spot, weight: wins[s] / DRAWS }))
    .filter(({ weight }) => weight > 0)
    .map((rival) => ({ rival, stake: rival.weight * spreadOf(model, estimate, rival) }))
    .sort((a, b) => b.stake - a.stake)
    .slice(0, MOST_RIVALS)
    .map(({ rival }) => rival);
  return { rivals, cloud, shortfall };
}

/** Feasible points at many scales: about the estimate, about its earlier rivals, and anywhere. */
function cloudAbout(
  model: Model,
  { theta }: Spot,
  earlier: readonly Vector[],
  scout: Scout,
): Spot[] {
  const { random } = scout;
  const { space } = model.frame;
  const known = earlier.map((x) => space.toTheta(x));
  const leaders = model.samples
    .toSorted((a, b) => a.level - b.level)
    .slice(0, Math.ceil(model.samples.length / 3))
    .map(({ x }) => space.toTheta(x));
  const parents = known.length > 1 ? known : leaders;
  const some = (n: number, make: () => Vector): Vector[] => range(n).map(make);
  return scout
    .settle([
      ...known,
      ...some(36, () => scout.near(theta, random.logUniform(0.004, 0.4))),
      ...some(16, () => scout.near(random.pick(parents), random.logUniform(0.02, 0.3))),
      ...some(24, () =>
        scout.along(
          theta,
          random.pick([theta, ...parents]),
          random.pick(parents),
          random.sign() * random.logUniform(0.3, 2),
        ),
      ),
      ...some(12, () =>
        scout.along(theta, random.pick(leaders), random.pick(leaders), random.logUniform(0.05, 1)),
      ),
      ...some(10, () => scout.near(random.pick(leaders), random.logUniform(0.03, 0.3))),
      ...some(24, () => scout.anywhere()),
    ])
    .filter((spot) => !model.danger.forbids(spot.theta));
}

const sites = new WeakMap<Surface, WeakMap<Vector, Site>>();

/** The posterior at a spot, now. It is the costly part of a round, so each is worked out once. */
export function siteOf({ frame }: Model, surface: Surface, { theta }: Spot): Site {
  if (!sites.has(surface)) sites.set(surface, new WeakMap());
  const known = sites.get(surface)!;
  if (!known.has(theta))
    known.set(theta, surface.siteAt(frame.inputAt(theta, frame.now, frame.reference)));
  return known.get(theta)!;
}

/** The standard deviation of the difference in loss between two spots. */
function spreadOf(model: Model, first: Spot, second: Spot): number {
  const { loss } = model;
  if (!loss) return 1;
  const [a, b] = [first, second].map((spot) => siteOf(model, loss, spot));
  return Math.sqrt(
    Math.max(1e-18, loss.covariance(a, a) + loss.covariance(b, b) - 2 * loss.covariance(a, b)),
  );
}

/** The part of the cloud with the best chance to beat the estimate. */
function promising(model: Model, estimate: Spot, cloud: readonly Spot[], random: Random): Spot[] {
  const { loss } = model;
  if (!loss || model.problem.soft.length > 0) return random.shuffled(cloud).slice(0, 1.5 * CLOUD);
  const lag = (spot: Spot): number =>
    (siteOf(model, loss, spot).mean - siteOf(model, loss, estimate).mean) /
    spreadOf(model, estimate, spot);
  return cloud
    .map((spot) => ({ spot, lag: lag(spot) }))
    .sort((a, b) => a.lag - b.lag)
    .slice(0, CLOUD)
    .map(({ spot }) => spot);
}

/** Joint draws from the posterior over some spots, on the warped scale. */
function draw(
  model: Model,
  surface: Surface,
  spots: readonly Spot[],
  random: Random,
): Float64Array[] {
  const at = spots.map((spot) => siteOf(model, surface, spot));
  const n = at.length;
  const covariance = new Float64Array(n * n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) covariance[i * n + j] = surface.covariance(at[i], at[j]);
  }
  let factor: Cholesky | undefined;
  for (let jitter = 1e-12; !factor && jitter < 1e3; jitter *= 30) {
    factor = Cholesky.of(
      covariance.map((entry, k) => (k % (n + 1) === 0 ? entry + jitter : entry)),
      n,
    );
  }
  const lower = factor?.lower ?? new Float64Array(n * n);
  return range(DRAWS / 2).flatMap(() => {
    const normals = Float64Array.from(at, () => random.normal());
    const deviations = normals.map((_, i) => dotAt(lower, i * n, normals, 0, i + 1));
    return [1, -1].map((sign) =>
      deviations.map((deviation, i) => at[i].mean + sign * BOLDNESS * deviation),
    );
  });
}

/** Puts a spot that breaks a soft constraint, in one draw, behind all that keep them. */
function breachPenalty(
  model: Model,
  { x }: Spot,
  latentOf: (output: number) => number | undefined,
): number {
  const { soft } = model.problem;
  if (soft.length === 0) return 0;
  const values = [
    ...x,
    ...model.outputs.map((s, o) => s?.warp.toValue(latentOf(o)!) ?? constantOutput(model, o)),
  ];
  const breach = soft.reduce(
    (total, { gap }, j) => total + (Math.max(0, evaluate(gap, values)) / scaleOf(model, j) || 0),
    0,
  );
  return breach > 0 ? 10 + 1e3 * breach : 0;
}
