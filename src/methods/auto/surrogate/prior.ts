import { range, sum as total, type Vector } from "../../../maths/vector.js";
import type { Layout } from "../data/inputs.js";
import type { LogNormal, Settings, Structure } from "../settings.js";
import { additive } from "./kernels/additive.js";
import { product, sum } from "./kernels/compose.js";
import { constant } from "./kernels/constant.js";
import { drift } from "./kernels/drift.js";
import type { Kernel, Scalars } from "./kernels/kernel.js";
import { linear } from "./kernels/linear.js";
import { matern } from "./kernels/matern.js";
import { offset } from "./kernels/offset.js";
import { squaredExponential } from "./kernels/squared-exponential.js";

const TERMS: Readonly<Record<string, Kernel>> = {
  level: constant,
  smooth: squaredExponential,
  rough: matern,
  additive,
  linear,
  quadratic: product(linear, linear),
  drift,
  offset,
};

export interface Hyperparameters {
  readonly scalars: Scalars;
  readonly lengths: Vector;
  readonly shears: Vector;
}

/**
 * A kernel, and a prior for its hyperparameters. These are written as a list of standard normal
 * scores, which gives the optimizer one scale for all of them, and the sampler the prior it needs.
 */
export class Prior {
  readonly kernel: Kernel;
  readonly names: readonly string[];
  readonly size: number;
  private readonly priors: readonly LogNormal[];
  private readonly shears: number;
  private readonly sharedSpread: number;
  /** Terms that are at least a share of the bowl, since its centre and its shape are only guesses. */
  private readonly ties: readonly (readonly [name: string, share: number])[];

  constructor(
    readonly layout: Layout,
    structure: Structure,
    private readonly typicalLength: number,
    private readonly settings: Settings,
  ) {
    const { numeric, hasRigs, lengths } = layout;
    const isMoot = (name: string): boolean =>
      (name === "offset" && !hasRigs) ||
      (name === "driftLength" && !structure.drift) ||
      (name === "additive" && numeric < 2) ||
      (name === "bowl" && numeric === 0);
    this.names = Object.keys(structure).filter((name) => structure[name] && !isMoot(name));
    this.priors = this.names.map((name) => structure[name]!);
    const terms = this.names.filter((name) => name in TERMS);
    this.kernel = sum(Object.fromEntries(terms.map((name) => [name, TERMS[name]])));
    this.ties = Object.entries(settings.doubtOfBowl)
      .filter(([name]) => terms.includes(name) && this.names.includes("bowl"))
      .map(([name, share]) => [name, share / Math.sqrt(numeric)]);
    this.sharedSpread = layout.hasChoices
      ? settings.sharedLengthSpreadWithChoices
      : settings.sharedLengthSpread;
    const isSheared = numeric <= Math.min(lengths, settings.mostSheared);
    this.shears = isSheared ? (numeric * (numeric - 1)) / 2 : 0;
    this.size = this.names.length + 1 + lengths + this.shears;
  }

  /** Lengths are alike until the readings say otherwise; sinh gives them and the shears heavy tails. */
  hyperparameters(scores: Vector): Hyperparameters {
    const { names, priors, layout, settings } = this;
    const scalars: Record<string, number> = {};
    names.forEach((name, k) => (scalars[name] = priors[k][0] * Math.exp(priors[k][1] * scores[k])));
    for (const [name, share] of this.ties) {
      scalars[name] = Math.hypot(scalars[name], share * scalars.bowl);
    }
    const shared = this.typicalLength * Math.exp(this.sharedSpread * scores[names.length]);
    const own = scores.slice(names.length + 1, this.size - this.shears);
    return {
      scalars,
      lengths: range(layout.lengths).map(
        (k) => shared * Math.exp(settings.ownLengthSpread * heavy(own[k], LENGTH_TAIL)),
      ),
      shears: scores
        .slice(this.size - this.shears)
        .map((score) => Math.tanh(settings.shearSpread * heavy(score, SHEAR_TAIL))),
    };
  }

  /** A gradient by the scores, from one by the shears and by the logs of the rest. */
  byScores(scores: Vector, by: Hyperparameters): number[] {
    const { names, priors, settings } = this;
    const { shears, scalars } = this.hyperparameters(scores);
    const byScalars = { ...by.scalars };
    for (const [name, share] of this.ties) {
      const tied = by.scalars[name] * ((share * scalars.bowl) / scalars[name]) ** 2;
      byScalars[name] -= tied;
      byScalars.bowl += tied;
    }
    const slope = (k: number, tail: number): number =>
      Math.cosh(tail * scores[names.length + 1 + k]);
    return [
      ...names.map((name, k) => priors[k][1] * byScalars[name]),
      this.sharedSpread * total(by.lengths),
      ...by.lengths.map((each, k) => each * settings.ownLengthSpread * slope(k, LENGTH_TAIL)),
      ...by.shears.map(
        (each, k) =>
          each *
          settings.shearSpread *
          slope(by.lengths.length + k, SHEAR_TAIL) *
          (1 - shears[k] ** 2),
      ),
    ];
  }
}

const LENGTH_TAIL = 0.55;
const SHEAR_TAIL = 0.9;

const heavy = (score: number, tail: number): number => Math.sinh(tail * score) / tail;
