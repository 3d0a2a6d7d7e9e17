import { minBy, range, same, sum, type Vector } from "../../../maths/vector.js";
import { movesBetween, route } from "../../../space/route.js";
import type { Situation } from "../../method.js";
import type { Surface } from "../gp/surface.js";
import { Inquiry } from "./inquiry.js";
import { limitErrorsAt, limitsAt } from "./limits.js";
import type { Model } from "./model.js";
import { MARGIN } from "../limits.js";
import { scaleOf } from "./optimum.js";
import { rivalsOf, siteOf, type Rival } from "./rivals.js";
import { Scout, type Spot } from "./scout.js";
import type { ModelPlan, ModelState } from "./state.js";

const MOST_PENDING = 16;
const GENERATIONS = 3;
const BROOD = 12;
/** A failed reading teaches nothing and may harm the rig, so its chance counts many times over. */
const WARINESS = 12;

/** The two points that best tell the estimate from its rivals. `first` fixes one of them. */
export function choosePair(
  model: Model,
  state: ModelState,
  { random, pending, position }: Situation,
  first?: Vector,
): { ends: Vector[]; plan: ModelPlan } {
  const { space } = model.frame;
  const spotAt = (x: Vector): Spot => ({ x, theta: space.toTheta(x) });
  const scout = new Scout(space, random, reachOf(model));
  const estimate = spotAt(state.estimate);
  scout.settle([estimate.theta]);
  const { rivals, cloud, shortfall } = rivalsOf(model, estimate, state.rivals, scout);
  const inquiries = inquiriesOf(model, state, estimate, rivals);
  const plan = (spot: Spot): void =>
    inquiries.forEach(({ surface, inquiry }) => inquiry.plan(siteOf(model, surface, spot)));
  pending.slice(-MOST_PENDING).map(spotAt).forEach(plan);

  const pool = [
    estimate,
    ...rivals,
    ...cloud.filter(() => random.uniform() < 0.25),
    ...scout.settle(wideProbes(model, estimate, rivals, scout)),
  ];
  const ends: Vector[] = [];
  for (const fixed of [first, undefined]) {
    const from = position && (ends[0] ?? position);
    const worthOf = (spot: Spot): number => {
      if (ends.some((end) => same(end, spot.x))) return -1;
      const worth = sum(
        inquiries.map(({ surface, inquiry }) => inquiry.worthOf(siteOf(model, surface, spot))),
      );
      const risk = model.danger.at(spot.theta);
      // Stops on the way teach something too, so distance counts for less than its full price.
      return (
        (worth * (1 - risk) ** WARINESS - risk * 1e-12) /
        (from ? Math.sqrt(movesBetween(space, from, spot.x)) : 1)
      );
    };
    const goal = fixed ?? improve(pool, worthOf, estimate, scout).x;
    const end = spotAt(from ? (route(space, from, goal, 1)[0] ?? goal) : goal);
    ends.push(end.x);
    plan(end);
    const mirrors = [1, 0.7, 1.4].map((by) =>
      scout.along(estimate.theta, end.theta, estimate.theta, by),
    );
    pool.push(...scout.settle(mirrors));
  }
  const slope = model.loss?.warp.slopeAt(siteOf(model, model.loss, estimate).mean) ?? 0;
  return { ends, plan: { rivals: rivals.map(({ x }) => x), shortfall: shortfall * slope } };
}

/** Steps are shaped like the surface: short where it bends quickly. */
function reachOf({ frame, loss }: Model): Vector {
  const { extents } = frame.space.shape;
  const lengths = loss?.fit.hypers.lengths.slice(0, frame.active.length).map(Math.exp);
  if (!lengths) return extents;
  const typical = Math.exp(sum(lengths.map(Math.log)) / lengths.length);
  const reach = [...extents];
  frame.active.forEach((i, k) => (reach[i] *= Math.min(2, lengths[k] / Math.max(typical, 0.5))));
  return reach;
}

/** In noise, a slope is best read from well beyond the points that it is to decide between. */
function wideProbes(
  { frame, samples }: Model,
  { theta }: Spot,
  rivals: readonly Rival[],
  scout: Scout,
): Vector[] {
  const { random } = scout;
  const beyond = rivals.flatMap((rival) =>
    [1, -1].map((sign) => scout.along(theta, theta, rival.theta, sign * random.logUniform(1, 10))),
  );
  return [
    ...beyond,
    ...range(16).map(() => scout.corner(theta, random.logUniform(0.02, 0.7))),
    ...range(12).map(() => frame.space.toTheta(random.pick(samples).x)),
  ];
}

/** The best of a pool, after a few generations of variants of its leaders have joined it. */
function improve(
  pool: Spot[],
  worthOf: (spot: Spot) => number,
  { theta }: Spot,
  scout: Scout,
): Spot {
  const { random } = scout;
  const scored = pool.map((spot) => ({ spot, worth: worthOf(spot) }));
  for (let generation = 0; generation < GENERATIONS; generation++) {
    const leaders = scored
      .sort((a, b) => b.worth - a.worth)
      .slice(0, 4)
      .map(({ spot }) => spot.theta);
    const variants = range(BROOD).map((k) => {
      const [parent, other] = [leaders[k % 2] ?? leaders[0], random.pick(leaders)];
      if (k % 6 === 0) return scout.along(theta, theta, parent, random.logUniform(0.5, 2));
      if (k % 6 === 1) return parent.map((value, i) => (random.uniform() < 0.6 ? value : other[i]));
      if (k % 6 === 2)
        return parent.map((value, i) => (random.uniform() < 0.75 ? value : 2 * theta[i] - value));
      return scout.near(parent, random.logUniform(0.03, 0.4));
    });
    for (const spot of scout.settle(variants)) {
      pool.push(spot);
      scored.push({ spot, worth: worthOf(spot) });
    }
  }
  return minBy(scored, ({ worth }) => -worth).spot;
}

interface Line {
  readonly surface: Surface;
  readonly inquiry: Inquiry;
}

/** For the loss, how each rival compares with the estimate; for an output, where its limits lie. */
function inquiriesOf(
  model: Model,
  { multipliers }: ModelState,
  estimate: Spot,
  rivals: readonly Rival[],
): Line[] {
  const inquire = (surface: Surface, asked: readonly Rival[], isRelative: boolean): Line => {
    const questions = asked.map((spot) => ({
      site: siteOf(model, surface, spot),
      weight: spot.weight,
      isRelative,
    }));
    return { surface, inquiry: new Inquiry(surface, siteOf(model, surface, estimate), questions) };
  };
  const contenders = [{ ...estimate, weight: MARGIN / 2 }, ...rivals].map((spot) => {
    const limits = limitsAt(model, spot.theta);
    return { spot, limits, errors: limitErrorsAt(model, spot.theta, limits) };
  });
  const outputs = model.outputs.flatMap((surface, o) => {
    if (!surface) return [];
    const asked = contenders.map(({ spot, limits, errors }) => {
      const prices = limits.map(({ gap, sensitivity }, j) => {
        const isInDoubt = gap + (MARGIN + 1) * errors[j] > 0;
        const price =
          Math.min(3, Math.max(0.1, (multipliers[j] ?? 0) * scaleOf(model, j))) / scaleOf(model, j);
        return isInDoubt ? price * Math.abs(sensitivity[o]) : 0;
      });
      const slope = surface.warp.slopeAt(siteOf(model, surface, spot).mean);
      return { ...spot, weight: spot.weight * sum(prices) * slope };
    });
    return [
      inquire(
        surface,
        asked.filter(({ weight }) => weight > 0),
        false,
      ),
    ];
  });
  return model.loss ? [inquire(model.loss, rivals, true), ...outputs] : outputs;
}
