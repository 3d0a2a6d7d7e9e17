import type { Random } from "../../../maths/random.js";
import { minus, plus, times, type Vector } from "../../../maths/vector.js";
import { Effort } from "../../../space/effort.js";
import { settle } from "../../../space/settle.js";
import type { Space } from "../../../space/space.js";

/** A feasible point. */
export interface Spot {
  /** As the rig sees it. */
  readonly x: Vector;
  readonly theta: Vector;
}

/** Draws feasible points, each at most once, within a bounded effort. */
export class Scout {
  private readonly seen = new Set<string>();
  private readonly effort = new Effort(6e7);

  constructor(
    private readonly space: Space,
    readonly random: Random,
    /** The length in θ of a step of 1, by parameter. */
    readonly reach: Vector = space.shape.extents,
  ) {}

  /** The feasible points nearest these, without any that were given before. */
  settle(targets: readonly Vector[]): Spot[] {
    const { space, effort } = this;
    return targets.flatMap((target) => {
      const x = settle(space, target, { effort });
      const key = x?.join();
      if (!x || this.seen.has(key!)) return [];
      this.seen.add(key!);
      return [{ x, theta: space.toTheta(x) }];
    });
  }

  anywhere(): Vector {
    const { core, extents } = this.space.shape;
    return core.map((middle, i) => middle + 1.1 * (this.random.uniform() - 0.5) * extents[i]);
  }

  /** A step of about `size` in every parameter, or at times in only a few of them. */
  near(theta: Vector, size: number): Vector {
    const { random } = this;
    const share = random.uniform() < 0.5 ? 1 : Math.min(1, 2 / theta.length);
    const surely = random.below(theta.length);
    const step = theta.map((_, i) =>
      i === surely || random.uniform() < share ? size * random.normal() : 0,
    );
    return plus(theta, this.visible(times(step, this.reach)));
  }

  /** A step of exactly `size` up or down in every parameter. */
  corner(theta: Vector, size: number): Vector {
    return plus(
      theta,
      this.visible(this.reach.map((length) => size * length * this.random.sign())),
    );
  }

  /** From `theta`, a multiple of the way from a to b. */
  along(theta: Vector, a: Vector, b: Vector, multiple: number): Vector {
    return plus(theta, minus(b, a), multiple);
  }

  /** A step too short for a grid would round to nothing, so it becomes a whole one now and then. */
  private visible(step: Vector): Vector {
    return step.map((length, i) => {
      const { grid, isLog } = this.space.axes[i];
      if (!grid || isLog || Math.abs(length) >= grid.step) return length;
      return this.random.uniform() < Math.abs(length) / grid.step
        ? Math.sign(length) * grid.step
        : 0;
    });
  }
}
