import type { Slope } from "../../../maths/quasi-newton.js";
import { between, plus, zeros, type Vector } from "../../../maths/vector.js";
import { settle } from "../../../space/settle.js";
import { descend } from "../candidates/descend.js";
import type { Objective } from "../objective/objective.js";
import { polished } from "./polish.js";

export interface Optimum {
  readonly x: Vector;
  /** For each of the objective's `limits`, the loss that a unit more of room would save. */
  readonly multipliers: Vector;
  /** Where it would be, if no reading had ever failed. */
  readonly regardless?: Vector;
}

/** Descents begin at so many settings, if they lie this far apart. */
const STARTS = { most: 2, apart: 0.15 };
/** Shares of the way from a descent's start to its end, for when the end itself will not do. */
const WAY = [1, 0.97, 0.9, 0.75, 0.5, 0.25, 0];

/** The best setting by the posterior mean. The search chases it; the estimate needs more support. */
export function optimumOf(objective: Objective): Optimum {
  const { model, measured, leaders, bounds } = objective;
  const { space } = model.problem;
  const known = [
    objective.start,
    ...leaders.slice(0, 6).map((i) => measured.settings[i]),
    ...model.state.minimizers.map((x) => objective.inContext(x)),
  ]
    .map((x) => (space.allows(x) ? x : settle(space, space.toTheta(x), { bounds })))
    .filter((x) => x !== undefined);
  if (known.length === 0) known.push(objective.inContext(space.shape.anchor!));
  const starts: Vector[] = [];
  for (const i of objective.order(model.at(known))) {
    const isApart = (start: Vector): boolean =>
      model.encoding.distance(known[i], start) > STARTS.apart;
    if (starts.length < STARTS.most && starts.every(isApart)) starts.push(known[i]);
  }
  const found = starts.map((start) => refined(objective, start));
  const [best] = objective.order(model.at(found.map(({ x }) => x)));
  return { ...found[best], x: polished(objective, found[best].x) };
}

function refined(objective: Objective, start: Vector): Optimum {
  const { model, bounds, gate } = objective;
  const { space } = model.problem;
  const from = space.toTheta(start);
  const { theta, multipliers } = minimised(objective, start);
  const end = settle(space, theta, { bounds }) ?? start;
  const mayFallShort = objective.limits.length > 0 || objective.isLikelyToFail(end);
  const aim = gate.safeSet?.drawnIn(theta, 0.99) ?? theta;
  const stops = (mayFallShort ? WAY : []).map((share) =>
    settle(space, between(from, aim, share), { bounds }),
  );
  const options = [start, end, ...stops.filter((x) => x !== undefined)];
  const x = options[objective.order(model.at(options))[0]];
  return { x, multipliers, regardless: objective.isLikelyToFail(end) ? end : undefined };
}

/** By the augmented Lagrangian, with each margin worked out afresh as the point moves. */
function minimised(objective: Objective, start: Vector): { theta: Vector; multipliers: Vector } {
  const { model, limits } = objective;
  const { problem, encoding, settings } = model;
  const { space } = problem;
  const unit = encoding.unit.map((length, i) =>
    space.axes[i].choices || space.axes[i].isContext ? 0 : length,
  );
  let theta: Vector = space.toTheta(start);
  let forces = limits.map(() => 0);
  for (let pass = 0, stiffness = 30; pass < 6; pass++, stiffness *= 3) {
    const here = model.at([space.toX(theta)]);
    // The hair keeps a limit on the knobs alone, which has no noise, from a miss by rounding.
    const margins = limits.map((limit) => {
      const score = objective.safe.includes(limit) ? settings.safeScore : settings.limitScore;
      return limit.gapAt(here, 0, 1.05 * score) - limit.gapOn(here, 0) + 1e-5 * limit.scale;
    });
    const forceOf = (gap: number, j: number): number =>
      Math.max(0, forces[j] + (stiffness * (gap + margins[j])) / limits[j].scale) || 0;
    const lagrangian = (point: Vector): Slope => {
      const x = space.toX(point);
      const slopes = slopesAt(objective, x);
      const values = slopes.map(({ value }) => value);
      return limits.reduce(
        (total, limit, j) => {
          const force = forceOf(limit.gap(x, values), j);
          if (force === 0) return total;
          const { byTheta, byOutcome } = limit.partials(x, values);
          const gradient = chained(byTheta, byOutcome, slopes);
          return {
            value: total.value + force ** 2 / (2 * stiffness),
            gradient: plus(total.gradient, gradient, force / limit.scale),
          };
        },
        lossSlope(objective, slopes),
      );
    };
    theta = descend(space.given(start), lagrangian, theta, unit);
    const there = model.at([space.toX(theta)]);
    forces = limits.map((limit, j) => forceOf(limit.gapOn(there, 0), j));
    if ((pass > 0 || limits.length === 0) && forces.every((force) => force === 0)) break;
  }
  return { theta, multipliers: forces.map((force, j) => force / limits[j].scale) };
}

/** An outcome's median and its gradient by θ; `latent` is the same on the warped scale. */
type OutcomeSlope = Slope & { readonly latent?: Slope };

function slopesAt({ model }: Objective, x: Vector): OutcomeSlope[] {
  const { encoding, surrogates, outcomes } = model;
  const input = encoding.encode([{ x }]);
  return surrogates.map((surrogate, o) => {
    const { sign, data } = surrogate;
    const process = outcomes[o].objective || outcomes[o].isLimited ? surrogate.process : undefined;
    if (!process) return { value: sign * data.values[0], gradient: zeros(x.length) };
    const { value, gradient: byFeature } = process.slopeAt(input);
    const gradient = encoding.gradientInTheta(x, byFeature);
    const stretch = sign * process.warp.slopeAt(value);
    return {
      value: sign * process.warp.toValue(value),
      gradient: gradient.map((slope) => slope * stretch),
      latent: { value, gradient },
    };
  });
}

const chained = (direct: Vector, byOutcome: Vector, slopes: readonly Slope[]): Vector =>
  byOutcome.reduce<Vector>(
    (total, by, o) => (by ? plus(total, slopes[o].gradient, by) : total),
    direct,
  );

/** The loss has kinks where objectives balance and at a target, which a wide difference rounds off. */
const KINK_WIDTH = 0.003;

function lossSlope({ utility }: Objective, slopes: readonly OutcomeSlope[]): Slope {
  const none = zeros(slopes[0].gradient.length);
  // The warp keeps the order of the values, and its scale is the better conditioned.
  if (utility.isPlain) return slopes[0].latent ?? { value: 0, gradient: none };
  const values = slopes.map(({ value }) => value);
  const around = utility.outcomes.map((o) =>
    [1, -1].map((sign) =>
      utility.loss(values.with(o, values[o] + sign * KINK_WIDTH * utility.ranges[o])),
    ),
  );
  const byOutcome = around.map(
    ([up, down], o) => (up - down) / (2 * KINK_WIDTH * utility.ranges[o]),
  );
  return { value: utility.loss(values), gradient: chained(none, byOutcome, slopes) };
}
