import {
  between,
  dot,
  mean,
  minus,
  norm,
  over,
  plus,
  times,
  zeros,
  type Vector,
} from "../../maths/vector.js";
import type { Space } from "../../space/space.js";
import type { Reading } from "../method.js";
import type { Layout, PairPlan } from "./layout.js";

/** Something that each reading gives a number for; null where it could not be read. */
export type Quantity = (reading: Reading) => number | null;

export const LOSS: Quantity = (reading) => reading.loss;

/** A pair as the rig really measured it. */
export interface MeasuredPair extends PairPlan {
  readonly ends: readonly [plus: Reading, minus: Reading];
  /** In θ. */
  readonly middle: Vector;
  /** From the middle to the plus end, in units of c: multiple·Δ, if all went to plan. */
  readonly arm: Vector;
}

export interface Question {
  readonly of?: Quantity;
  /** The only parameters that the quantity depends on. */
  readonly among?: readonly number[];
  /** A part of the gradient that is known already, so that only the rest is estimated. */
  readonly known?: Vector;
}

/** Richardson's weights for the slopes over ±c, ±2c and ±3c, by how many of them there are. */
const ORDER_WEIGHTS = [[1], [4 / 3, -1 / 3], [3 / 2, -3 / 5, 1 / 10]];
const SHORTEST_SHARE = 0.2;

/** The usable readings of one round, and the slopes that they show. */
export class Evidence {
  readonly pairs: readonly MeasuredPair[];
  private readonly atCentre?: Reading | null;

  constructor(
    space: Space,
    readonly layout: Layout,
    readings: readonly (Reading | null)[],
  ) {
    this.atCentre = readings[2 * layout.pairs.length];
    this.pairs = layout.pairs.flatMap((plan, j) => {
      const [first, second] = [readings[2 * j], readings[2 * j + 1]];
      if (!first || !second) return [];
      const [high, low] = [space.toTheta(first.x), space.toTheta(second.x)];
      const middle = between(high, low);
      const arm = over(minus(high, middle), layout.c);
      const pair = { ends: [first, second] as const, middle, arm, ...plan };
      return wentToPlan(space, layout, pair) ? [pair] : [];
    });
  }

  /** ĝ, in θ. */
  gradient({ of: quantity = LOSS, among, known }: Question = {}): number[] {
    const { c, rays } = this.layout;
    const total = zeros(c.length);
    const only = (v: Vector): Vector => among?.map((i) => v[i]) ?? v;
    rays.forEach(({ weight, delta }, ray) => {
      const share = among ? dot(only(delta), only(delta)) / dot(delta, delta) : 1;
      for (const [pair, part] of this.stencil(ray, quantity)) {
        const arm = only(pair.arm);
        const rise = halfRise(pair, quantity) - (known ? dot(known, times(pair.arm, c)) : 0);
        const slope = (part * weight * share * rise) / dot(arm, arm);
        if (Number.isFinite(slope)) arm.forEach((u, k) => (total[among?.[k] ?? k] += slope * u));
      }
    });
    return known ? plus(known, over(total, c)) : over(total, c);
  }

  /** The mean over the innermost pairs: the value at the centre, but for curvature. */
  level(quantity = LOSS): number | undefined {
    const values = this.innermost(quantity).map((pair) => meanOf(pair, quantity));
    return values.length > 0 ? mean(values) : undefined;
  }

  /** The narrowest pairs about the centre that could be read. */
  innermost(quantity = LOSS): MeasuredPair[] {
    const pairs = this.readable(quantity).filter(({ ray }) => this.layout.rays[ray].weight > 0);
    const inner = pairs.filter(({ multiple }) => multiple === 1);
    return inner.length > 0 ? inner : pairs;
  }

  /** The value at the centre; null unless it was read. */
  centre(quantity = LOSS): number | null {
    return this.atCentre ? quantity(this.atCentre) : null;
  }

  /** Δᵀ·H·Δ along each ray, with Δ scaled by `unit`; none unless the centre was read. */
  bends(unit: Vector, quantity = LOSS): number[] {
    const centre = this.centre(quantity);
    if (centre === null) return [];
    const { c, rays } = this.layout;
    return rays.flatMap(({ weight }, ray) => {
      const bends = this.readable(quantity)
        .filter((pair) => pair.ray === ray && weight > 0)
        .map((pair) => {
          const arm = pair.arm.map((u, i) => (u * c[i]) / unit[i]);
          return (2 * (meanOf(pair, quantity) - centre) * weight) / dot(arm, arm);
        });
      return bends.length > 0 ? [mean(bends)] : [];
    });
  }

  readable(quantity: Quantity): MeasuredPair[] {
    return this.pairs.filter(({ ends }) => ends.every((end) => quantity(end) !== null));
  }

  /** A ray's pairs, each with its part in the slope. A lost width lowers the order. */
  private stencil(ray: number, quantity: Quantity): [MeasuredPair, number][] {
    const pairs = this.readable(quantity).filter((pair) => pair.ray === ray);
    const widths = [1, 2, 3].map((multiple) => pairs.filter((pair) => pair.multiple === multiple));
    const firstLost = widths.findIndex((group) => group.length === 0);
    if (firstLost === 0) return pairs.map((pair) => [pair, 1 / pairs.length]);
    return ORDER_WEIGHTS[firstLost < 0 ? 2 : firstLost - 1].flatMap((weight, j) =>
      widths[j].map((pair): [MeasuredPair, number] => [pair, weight / widths[j].length]),
    );
  }
}

export function halfRise({ ends }: MeasuredPair, quantity = LOSS): number {
  return (quantity(ends[0])! - quantity(ends[1])!) / 2;
}

function meanOf({ ends }: MeasuredPair, quantity: Quantity): number {
  return (quantity(ends[0])! + quantity(ends[1])!) / 2;
}

/** A rig that hardly moved, or went somewhere else, says nothing of the slope at the centre. */
function wentToPlan(space: Space, { centre, c }: Layout, pair: MeasuredPair): boolean {
  const { arm, middle, span } = pair;
  const isNear = (i: number): boolean =>
    Math.abs(middle[i] - centre[i]) <= Math.max(4 * c[i], space.sizes[i] / 4);
  return 2 * norm(arm) >= SHORTEST_SHARE * span && arm.every((u, i) => u === 0 || isNear(i));
}
