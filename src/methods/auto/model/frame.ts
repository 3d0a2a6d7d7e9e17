import { largest, range, smallest, type Vector } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import type { Space } from "../../../space/space.js";
import type { Input } from "../gp/kernel.js";
import type { Sample } from "./state.js";

/** Data further than this many extents outside the bounds would only distort the fit inside them. */
const FARTHEST = 2;
const SHORTEST_AGE = 20;

/** Turns settings, times and rigs into the model's inputs. */
export class Frame {
  readonly space: Space;
  /** The length in θ that counts as 1, by parameter; 0 for one that has never moved and cannot. */
  readonly unit: Vector;
  /** The parameters that are inputs. When the optimum is tracked, time follows as one more. */
  readonly active: readonly number[];
  readonly now: number;
  private readonly track: boolean;
  private readonly age: number;
  private readonly rigs: readonly (string | null)[];

  constructor({ space, track }: Problem, samples: readonly Sample[]) {
    this.space = space;
    this.unit = space.shape.extents.map((extent, i) => {
      if (extent > 0 || samples.length === 0) return extent;
      // A knob that is held now may have been free, and what was learnt then still holds.
      const values = [space.shape.core[i], ...samples.map(({ x }) => space.axes[i].toTheta(x[i]))];
      const spread = largest(values) - smallest(values);
      return spread > 1e-9 * Math.abs(values[0]) ? spread : 0;
    });
    this.active = range(this.unit.length).filter((i) => this.unit[i] > 0);
    this.track = track && this.active.length > 0;
    const times = samples.map(({ time }) => time);
    this.now = Math.max(0, largest(times));
    this.age = Math.max(SHORTEST_AGE, this.now - smallest(times));
    this.rigs = [...new Set(samples.map(({ rig }) => rig))];
  }

  get inputs(): number {
    return this.active.length + (this.track ? 1 : 0);
  }

  /** Left out, the time is now and the rig is one with no offset. */
  inputAt(theta: Vector, when = this.now, rig?: string | null): Input {
    const { core } = this.space.shape;
    const u = this.active.map((i) => (theta[i] - core[i]) / this.unit[i]);
    const time = (when - this.now) / this.age;
    if (this.track) u.push(time + 0.5);
    return {
      u,
      time,
      group: rig === undefined || this.rigs.length < 2 ? -1 : this.rigs.indexOf(rig),
    };
  }

  inputOf({ x, time, rig }: Sample): Input {
    return this.inputAt(this.space.toTheta(x), time, rig);
  }

  /** The rig whose readings an estimate's value is given for: the first that is no import. */
  get reference(): string | undefined {
    return this.rigs.find((rig) => rig !== null) ?? undefined;
  }

  covers({ x }: Sample): boolean {
    const { box, axes } = this.space;
    return this.active.every((i) => {
      const theta = axes[i].toTheta(x[i]);
      return Math.max(box.low[i] - theta, theta - box.high[i]) <= FARTHEST * this.unit[i];
    });
  }

  /** A gradient by the inputs, as one by θ. */
  gradientInTheta(gradient: Vector): number[] {
    const result = this.unit.map(() => 0);
    this.active.forEach((i, k) => (result[i] = gradient[k] / this.unit[i]));
    return result;
  }
}
