import type { Random } from "../../../maths/random.js";
import { distinct, minus, plus, sum, type Vector } from "../../../maths/vector.js";
import type { Box } from "../../../space/box.js";
import { Effort } from "../../../space/effort.js";
import { settle } from "../../../space/settle.js";
import type { Space } from "../../../space/space.js";
import type { Model } from "../surrogate/model.js";
import type { SafeSet } from "./safe-set.js";

/** Draws targets in θ, and settles them on feasible settings within a bounded effort. */
export class Sampler {
  private readonly space: Space;
  private readonly effort = new Effort(6e7);
  /** The length in θ of a step of 1: short where the response bends quickly. */
  private readonly strides: Vector;

  /** `bounds` hold the context still, and a batch's shared knobs once they are chosen. */
  constructor(
    { problem, encoding, surrogates }: Model,
    readonly random: Random,
    readonly bounds: Box,
    private readonly safeSet?: SafeSet,
  ) {
    this.space = problem.space;
    const lengths = surrogates[0].process?.hyperparameters.lengths;
    const typical = lengths && Math.exp(sum(lengths.map(Math.log)) / lengths.length);
    this.strides = this.space.shape.extents.map((extent, i) => {
      const own = lengths?.[encoding.lengthOfParameter(i)];
      return own ? extent * Math.min(2, own / Math.max(typical!, 0.5)) : extent;
    });
  }

  /** The feasible settings nearest these targets, each once. One outside the safe set is drawn in, to that share of its edge. */
  feasible(targets: readonly Vector[], share?: number): Vector[] {
    const { space, effort, bounds, safeSet, random } = this;
    const found: Vector[] = [];
    for (const target of targets) {
      const aim = safeSet?.drawnIn(target, share ?? 0.99 * Math.sqrt(random.uniform())) ?? target;
      const x = settle(space, aim, { effort, bounds });
      if (x) found.push(x);
    }
    return distinct(found);
  }

  /** It reaches a little beyond the bounds, since the best setting so often lies on one. */
  anywhere(beyond = 1.2): Vector {
    const { random, space } = this;
    const { core, extents } = space.shape;
    return space.axes.map((axis, i) =>
      axis.levels
        ? axis.toTheta(random.pick(axis.levels))
        : core[i] + (axis.isPeriodic ? 1 : beyond) * (random.uniform() - 0.5) * extents[i],
    );
  }

  /** A step of about `size` in every knob, or at times in only a few of them. */
  near(theta: Vector, size: number): Vector {
    const { random } = this;
    const share = random.uniform() < 0.5 ? 1 : Math.min(1, 2 / theta.length);
    const surely = random.below(theta.length);
    return this.stepped(theta, (i) =>
      i === surely || random.uniform() < share ? size * random.normal() : 0,
    );
  }

  /** A step of exactly `size` up or down in every knob. */
  corner(theta: Vector, size: number): Vector {
    return this.stepped(theta, () => size * this.random.sign());
  }

  /** From `theta`, a multiple of the way from a to b. Its choices stay. */
  along(theta: Vector, a: Vector, b: Vector, multiple: number): Vector {
    const { axes } = this.space;
    return plus(theta, minus(b, a), multiple).map((v, i) => (axes[i].choices ? theta[i] : v));
  }

  /** A step too short for a grid or a choice would come to nothing, so it is a whole one now and then. */
  private stepped(theta: Vector, sizeOf: (i: number) => number): Vector {
    const { random, space, strides } = this;
    return space.axes.map((axis, i) => {
      const size = sizeOf(i);
      if (size === 0 || strides[i] === 0) return theta[i];
      if (axis.choices)
        return random.uniform() < 2 * Math.abs(size) ? random.pick(axis.levels!) : theta[i];
      const moved = theta[i] + size * strides[i];
      if (axis.isPeriodic) {
        const { min, max } = axis.parameter;
        return moved - (max! - min!) * Math.floor((moved - min!) / (max! - min!));
      }
      if (!axis.isDiscrete) return moved;
      const next = axis.toTheta(axis.shifted(axis.snap(axis.toX(theta[i])), Math.sign(size)));
      const share = (moved - theta[i]) / (next - theta[i]);
      if (!(share > 0 && share < 1)) return moved;
      return random.uniform() < share ? next : theta[i];
    });
  }
}
