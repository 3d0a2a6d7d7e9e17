import { floats } from "../../../maths/blocks.js";
import { dot, largest, range, smallest, type Vector } from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import type { Problem } from "../../problem.js";
import { settingsOf } from "../settings.js";
import { angleFeatures, choiceFeatures, numberFeatures, type Features } from "./features.js";
import type { Inputs, InputTransform, Layout, Occasion } from "./inputs.js";
import type { Observation } from "./state.js";

/** Data further than this many ranges outside the bounds would only distort the fit inside them. */
const FARTHEST = 2;
/** In readings. A shorter run is taken for the beginning of one this long. */
const SHORTEST_RUN = 20;

/** The input transform: settings, times and rigs as the numbers that a model takes. */
export class Encoding implements InputTransform {
  readonly layout: Layout;
  /** The length in θ that counts as 1, by parameter; 0 for one that has never moved and cannot. */
  readonly unit: Vector;
  readonly now: number;
  /** The first of them is the one whose readings an estimate's value is given for. Imports come last. */
  readonly rigs: readonly (string | null)[];
  private readonly space: Space;
  private readonly age: number;
  /** The parameter −1 is time, which is one more input where the optimum is tracked. */
  private readonly parts: readonly { parameter: number; features: Features }[];

  constructor(problem: Problem, observations: readonly Observation[]) {
    const { axes } = (this.space = problem.space);
    this.unit = axes.map((_, i) => unitOf(problem.space, i, observations));
    const times = observations.map(({ time }) => time);
    this.now = Math.max(0, largest(times));
    this.age = Math.max(SHORTEST_RUN, this.now - smallest(times));
    const rigs = [...new Set(observations.map(({ rig }) => rig))];
    this.rigs = rigs.sort((a, b) => Number(a === null) - Number(b === null));

    const active = range(axes.length).filter((i) => this.unit[i] > 0);
    const partsOf = (kept: (i: number) => unknown, make: (i: number) => Features[]): Part[] =>
      active.filter(kept).flatMap((i) => make(i).map((features) => ({ parameter: i, features })));
    const numeric = partsOf(
      (i) => !axes[i].choices && !axes[i].isPeriodic,
      (i) => [numberFeatures(axes[i], this.unit[i])],
    );
    if (problem.track) numeric.push({ parameter: -1, features: { width: 1, of: (t) => [t] } });
    const angles = partsOf(
      (i) => axes[i].isPeriodic,
      (i) => [angleFeatures(axes[i])],
    );
    const choices = partsOf(
      (i) => axes[i].choices,
      (i) => choiceFeatures(axes[i], settingsOf(problem).choiceDistance),
    );
    this.parts = [...numeric, ...angles, ...choices];
    this.layout = {
      numeric: numeric.length,
      lengths: this.parts.length,
      lengthOf: this.parts.flatMap(({ features }, k) => range(features.width).map(() => k)),
      hasChoices: choices.length > 0,
      hasRigs: this.rigs.length > 1,
    };
  }

  encode(occasions: readonly Occasion[]): Inputs {
    const [count, width] = [occasions.length, this.layout.lengthOf.length];
    const [features, times, rigs] = [floats(count * width), floats(count), floats(count)];
    let at = 0;
    occasions.forEach(({ x, time = this.now, rig }, i) => {
      times[i] = (time - this.now) / this.age;
      rigs[i] = rig === undefined ? 0 : this.rigs.indexOf(rig);
      for (const part of this.parts) {
        const values = part.features.of(part.parameter < 0 ? times[i] : x[part.parameter]);
        for (let f = 0; f < values.length; f++) features[at++] = values[f];
      }
    });
    return { count, width, features, times, rigs };
  }

  /** The place of a parameter's length scale; −1 if it has none. */
  lengthOfParameter(i: number): number {
    return this.parts.findIndex(({ parameter }) => parameter === i);
  }

  /** A gradient by the features at x, as one by θ. */
  gradientInTheta(x: Vector, byFeature: Vector): number[] {
    const result = this.unit.map(() => 0);
    let at = 0;
    for (const { parameter, features } of this.parts) {
      const slopes = features.slopes?.(x[parameter]);
      if (slopes) result[parameter] = dot(slopes, byFeature.slice(at, at + features.width));
      at += features.width;
    }
    return result;
  }

  /** In ranges. Each choice that differs counts as a whole one, and context does not count. */
  distance(a: Vector, b: Vector): number {
    const { space, unit } = this;
    let squares = 0;
    for (let i = 0; i < unit.length; i++) {
      const axis = space.axes[i];
      if (a[i] === b[i] || unit[i] === 0 || axis.isContext) continue;
      const gap = axis.choices ? 1 : Math.abs(axis.toTheta(a[i]) - axis.toTheta(b[i])) / unit[i];
      squares += (axis.isPeriodic ? Math.min(gap, Math.abs(1 - gap)) : gap) ** 2;
    }
    return Math.sqrt(squares);
  }

  covers({ x }: Observation): boolean {
    const { box, axes } = this.space;
    return axes.every((axis, i) => {
      if (this.unit[i] === 0 || axis.isPeriodic || axis.isContext) return true;
      const theta = axis.toTheta(x[i]);
      return Math.max(box.low[i] - theta, theta - box.high[i]) <= FARTHEST * this.unit[i];
    });
  }
}

type Part = Encoding["parts"][number];

function unitOf(space: Space, i: number, observations: readonly Observation[]): number {
  const axis = space.axes[i];
  if (axis.choices) return Number(axis.choices.length > 1);
  const extent = axis.isContext && axis.isBounded ? axis.size : space.shape.extents[i];
  if (extent > 0) return extent;
  // A knob that is held now may have been free, and context has only the range that it was seen in.
  const seen = observations.map(({ x }) => axis.toTheta(x[i]));
  if (!axis.isContext) seen.push(space.shape.core[i]);
  const spread = largest(seen) - smallest(seen);
  // A power of two, so that it seldom changes.
  return spread > 1e-9 * Math.abs(seen[0]) ? 2 ** Math.ceil(Math.log2(spread)) : 0;
}
