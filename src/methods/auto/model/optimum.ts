import type { Slope } from "../../../maths/quasi-newton.js";
import { distance, minBy, plus, range, sum, type Vector } from "../../../maths/vector.js";
import { settle } from "../../../space/settle.js";
import type { Space } from "../../../space/space.js";
import { MARGIN } from "../limits.js";
import { descend, lastPassing } from "./descend.js";
import { limitErrorsAt, limitsAt, scaleOf } from "./limits.js";
import type { Model } from "./model.js";
import { polishOnGrid } from "./polish.js";
import type { ModelState } from "./state.js";

export interface Optimum {
  /** As the rig sees it. */
  readonly x: Vector;
  /** For each soft constraint, the warped loss that a unit more of room would save. */
  readonly multipliers: Vector;
  /** Where it would be, if no reading had ever failed. */
  readonly temptation?: Vector;
}

const STARTS = 3;

/** The feasible minimum of the posterior mean, within the soft constraints if that can be done. */
export function optimumOf(model: Model, { estimate, rivals }: ModelState): Optimum {
  const { space } = model.frame;
  const standing = feasibleNear(space, estimate) ?? space.shape.anchor!;
  const multipliers = model.problem.soft.map(() => 0);
  if (!model.loss && multipliers.length === 0) return { x: standing, multipliers };
  const rank = (x: Vector): number => rankOf(model, x);
  const leaders = model.samples.toSorted((a, b) => a.level - b.level).slice(0, 6);
  const others = [...leaders.map(({ x }) => x), ...rivals]
    .filter((x) => space.allows(x))
    .map((x) => ({ x, rank: rank(x) }))
    .sort((a, b) => a.rank - b.rank);
  const starts = [standing];
  for (const { x } of others) {
    const isApart = (start: Vector): boolean =>
      distance(space.toTheta(x), space.toTheta(start), model.frame.unit) > 0.1;
    if (starts.length < STARTS && starts.every(isApart)) starts.push(x);
  }
  const found = starts.map((start) => refine(model, start));
  const fallback = [standing, ...others.slice(0, 1).map(({ x }) => x)].map((x) => ({
    ...found[0],
    x,
  }));
  return minBy([...fallback, ...found], ({ x }) => rank(x));
}

function feasibleNear(space: Space, x: Vector): Vector | undefined {
  if (space.allows(x)) return x;
  return settle(space, space.toTheta(space.axes.map((axis, i) => axis.snap(x[i]))));
}

const meanAt = ({ frame, loss }: Model, theta: Vector): number =>
  loss?.meanAt(frame.inputAt(theta)) ?? 0;

function lossAt({ frame, loss }: Model, theta: Vector): Slope {
  const gradient = range(frame.inputs).map(() => 0);
  const value = loss?.meanAt(frame.inputAt(theta), gradient) ?? 0;
  return { value, gradient: frame.gradientInTheta(gradient) };
}

/** Orders settings: those that can be measured first, then those within the soft constraints, then by loss. */
function rankOf(model: Model, x: Vector): number {
  const theta = model.frame.space.toTheta(x);
  const limits = limitsAt(model, theta);
  const errors = limitErrorsAt(model, theta, limits);
  const breach = (margin: number): number =>
    sum(limits.map(({ gap }, j) => Math.max(0, gap + margin * errors[j]) / scaleOf(model, j) || 0));
  const [expected, feared] = [breach(0), breach(0.9 * MARGIN)];
  const penalty = (expected > 0 ? 100 + 1e4 * expected : 0) + (feared > 0 ? 10 + 100 * feared : 0);
  return meanAt(model, theta) + penalty + (model.danger.forbids(theta) ? 1e9 : 0);
}

function refine(model: Model, start: Vector): Optimum {
  const { space } = model.frame;
  const from = space.toTheta(start);
  const { theta, multipliers } = minimise(model, from);
  const isMeasurable = (point: Vector): boolean => !model.danger.forbids(point);
  const safe = isMeasurable(theta) ? theta : lastPassing(from, theta, isMeasurable);
  const temptation = safe === theta ? undefined : settle(space, theta);
  const x = polishOnGrid(model.problem, settle(space, safe) ?? start, {
    rough: (option) => meanAt(model, space.toTheta(option)),
    exact: (option) => rankOf(model, option),
  });
  return { x, multipliers, temptation };
}

/** By the augmented Lagrangian, with each margin worked out afresh as the point moves. */
function minimise(model: Model, from: Vector): { theta: Vector; multipliers: Vector } {
  const { space, unit } = model.frame;
  const { soft } = model.problem;
  let theta = from;
  let forces = soft.map(() => 0);
  for (let pass = 0, stiffness = 30; pass < (soft.length > 0 ? 6 : 1); pass++, stiffness *= 3) {
    // The hair keeps a constraint on the parameters alone, which has no noise, from a miss by rounding.
    const margins = limitErrorsAt(model, theta).map(
      (error, j) => MARGIN * error + 1e-5 * scaleOf(model, j),
    );
    const forceOf = (gap: number, j: number): number =>
      Math.max(0, forces[j] + (stiffness * (gap + margins[j])) / scaleOf(model, j)) || 0;
    const lagrangian = (point: Vector): Slope =>
      limitsAt(model, point).reduce(
        (total, { gap, gradient }, j) => {
          const force = forceOf(gap, j);
          if (force === 0) return total;
          const value = total.value + force ** 2 / (2 * stiffness);
          return { value, gradient: plus(total.gradient, gradient, force / scaleOf(model, j)) };
        },
        lossAt(model, point),
      );
    theta = descend(space, lagrangian, theta, unit);
    forces = limitsAt(model, theta).map(({ gap }, j) => forceOf(gap, j));
    if (pass > 0 && forces.every((force) => force === 0)) break;
  }
  return { theta, multipliers: forces.map((force, j) => force / scaleOf(model, j)) };
}
