import { mean, range, sum, type Vector } from "../../../maths/vector.js";
import type { Expected } from "../../method.js";
import type { Inputs } from "../data/inputs.js";
import type { GaussianProcess, Posterior } from "./process.js";
import type { Surrogate } from "./surrogate.js";

/** The model at a block of settings, now. Each posterior is worked out once, for the whole block. */
export class Forecast {
  private readonly posteriors = new Map<GaussianProcess, Posterior>();
  private readonly knownMeans = new Map<GaussianProcess, Float64Array>();

  constructor(
    private readonly surrogates: readonly Surrogate[],
    readonly settings: readonly Vector[],
    readonly inputs: Inputs,
  ) {}

  of(process: GaussianProcess): Posterior {
    let posterior = this.posteriors.get(process);
    if (!posterior) this.posteriors.set(process, (posterior = process.predict(this.inputs)));
    return posterior;
  }

  /** An outcome at setting i, so many standard deviations above its median; NaN if it was never read. */
  value(outcome: number, i: number, deviations = 0, member = 0): number {
    const surrogate = this.surrogates[outcome];
    const process = memberOf(surrogate, member);
    if (!process) return surrogate.sign * mean(surrogate.data.values);
    const shift = deviations && deviations * Math.sqrt(this.of(process).variances[i]);
    return surrogate.sign * process.warp.toValue(this.meansOf(process)[i] + surrogate.sign * shift);
  }

  /** The medians of some outcomes, in their places among all of them. */
  values(outcomes: readonly number[], i: number, member = 0): number[] {
    const values = this.surrogates.map(() => NaN);
    for (const o of outcomes) values[o] = this.value(o, i, 0, member);
    return values;
  }

  /** Over all the members, so that the error holds the doubt in the hyperparameters too. */
  expected(outcome: number, i: number): Expected | null {
    const { members, span, data } = this.surrogates[outcome];
    if (members.length === 0) {
      return this.surrogates[outcome].isConstantAt(this.settings[i])
        ? { value: this.surrogates[outcome].sign * data.values[0], stderr: 0 }
        : null;
    }
    const each = range(members.length).map((m) =>
      [-1, 0, 1].map((z) => this.value(outcome, i, z, m)),
    );
    const value = mean(each.map(([, middle]) => middle));
    const squares = each.map(
      ([low, middle, high]) => ((high - low) / 2 / span) ** 2 + ((middle - value) / span) ** 2,
    );
    return {
      value,
      stderr: span * Math.sqrt(sum(squares) / members.length) * this.surrogates[outcome].inflation,
    };
  }

  meansOf(process: GaussianProcess): Float64Array {
    let means = this.posteriors.get(process)?.means ?? this.knownMeans.get(process);
    if (!means) this.knownMeans.set(process, (means = process.means(this.inputs)));
    return means;
  }
}

/** Outcomes may have different numbers of members, so the count goes round. */
export function memberOf(surrogate: Surrogate, member: number): GaussianProcess | undefined {
  if (member === 0 || !surrogate.process) return surrogate.process;
  return surrogate.members[member % surrogate.members.length];
}
