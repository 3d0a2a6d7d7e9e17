import type { Random } from "../../../maths/random.js";
import {
  clamp,
  largest,
  median,
  minBy,
  range,
  same,
  smallest,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import { thinned } from "../data/thinning.js";
import type { InputTransform } from "../data/inputs.js";
import type { Fit, Observation } from "../data/state.js";
import type { Settings } from "../settings.js";
import { climb, wander, withScores } from "./fit.js";
import { logPosterior } from "./likelihood.js";
import type { Prior } from "./prior.js";
import { GaussianProcess, type Data, type Reference } from "./process.js";

/** What to model, and under which prior. */
export interface Subject {
  readonly outcome: number;
  readonly sign: number;
  readonly prior: Prior;
  readonly transform: InputTransform;
  /** See `Fit.signature`. */
  readonly signature: string;
  /** The standard deviation of a reading that comes with no error bar, if the user knows it. */
  readonly noise?: number;
  /** Whether anything hangs on it, so that the doubt in its hyperparameters is worth sampling. */
  readonly isSampled: boolean;
  readonly settings: Settings;
}

const FEWEST = 3;
/** A chain whose log posterior is this far below the best, beyond what its size explains, is lost. */
const LOST = 10;

/** The model of one outcome: Gaussian processes that differ in their hyperparameters. */
export class Surrogate {
  /** Those that have a value for the outcome, in the order of the data. */
  readonly observations: readonly Observation[];
  readonly sign: number;
  readonly data: Data;
  /** From the lowest reading to the highest. */
  readonly span: number;
  private readonly stored?: Fit;
  private best?: GaussianProcess;
  private built?: readonly GaussianProcess[];

  constructor(
    readonly subject: Subject,
    observations: readonly Observation[],
    fit?: Fit | null,
  ) {
    const { outcome, sign, transform, noise = 0 } = subject;
    this.sign = sign;
    const read = (this.observations = observations.filter(
      ({ values }) => values[outcome] !== null,
    ));
    const values = read.map((each) => sign * each.values[outcome]!);
    const isFirst = outcome === 0;
    this.data = {
      inputs: transform.encode(read),
      values,
      counts: read.map(({ count }) => count),
      declared: read.map(({ stderr = noise }) => (isFirst ? stderr : 0)),
      levels: read.map(({ level }, i) =>
        isFirst && level !== undefined ? sign * level : values[i],
      ),
    };
    this.span = largest(values) - smallest(values);
    this.stored = fit?.signature === subject.signature ? fit : undefined;
  }

  /** False while the readings are too few, or all the same. */
  get isFittable(): boolean {
    return this.data.values.length >= FEWEST && this.data.inputs.width > 0 && this.span > 0;
  }

  /** Whether it has read the same every time, and that says something of x. */
  isConstantAt(x: Vector): boolean {
    const { observations, span } = this;
    if (span !== 0 || observations.length < 2) return false;
    const [first] = observations;
    return same(x, first.x) || observations.some((each) => !same(each.x, first.x));
  }

  /** The process under the most probable hyperparameters. */
  get process(): GaussianProcess | undefined {
    if (!this.isFittable) return undefined;
    return (this.best ??= this.under(this.stored ?? this.refitted({ restarts: true })!, 0));
  }

  /** That one, and then one for each draw of the hyperparameters. */
  get members(): readonly GaussianProcess[] {
    const { process, stored } = this;
    if (!process) return [];
    const draws = stored?.scores.slice(1).map((_, m) => m + 1) ?? [];
    return (this.built ??= [process, ...draws.map((m) => this.under(stored!, m))]);
  }

  /** Few members understate the doubt in the hyperparameters, the more so the more length scales they have to fit. */
  get inflation(): number {
    const { prior, settings } = this.subject;
    const { least, perLength, most } = settings.inflation;
    const share = prior.layout.lengths / Math.max(1, this.data.values.length);
    return 1 + Math.min(most, least + perLength * share) / Math.max(1, this.members.length);
  }

  /** The standard deviation of one reading of about this value; NaN with no process. */
  noiseAt(value: number): number {
    return median(this.noisesAt(value));
  }

  /** The same, by each member. */
  noisesAt(value: number): number[] {
    const declared = median(this.data.declared);
    return this.members.map(({ warp, noise }) => {
      const latent = warp.toLatent(this.sign * value);
      return warp.slopeAt(latent) * Math.sqrt(noise.at(latent, declared));
    });
  }

  /** Whether the stored hyperparameters are missing, or were for readings of quite another range. */
  get isStale(): boolean {
    const { stored, span } = this;
    return this.isFittable && (!stored || Math.abs(Math.log(span / stored.span)) > 0.2);
  }

  /** New hyperparameters. With `restarts`, a second search begins afresh; with `random`, the chains move on. */
  refitted({ restarts, random }: { restarts: boolean; random?: Random }): Fit | null {
    if (!this.isFittable) return null;
    const { prior, signature, settings, isSampled } = this.subject;
    const reference = this.reference();
    const data = this.sample(isSampled ? settings.mostFitted : settings.mostFitted / 4);
    const n = data.values.length;
    const steps = Math.round(clamp(900 / n, 8, 20));
    const [old, ...drawn] = (this.stored?.scores ?? [zeros(prior.size)]).map(
      (scores) => new GaussianProcess(data, prior, reference, scores),
    );
    const starts = [minBy([old, ...drawn], (process) => -logPosterior(process))];
    if (restarts && this.stored) starts.push(withScores(old, zeros(prior.size)));
    const climbed = starts.map((start, k) =>
      climb(start, k > 0 || !this.stored ? 2 * steps : steps),
    );
    const best = minBy(climbed, (process) => -logPosterior(process));

    const share = Math.min(1, settings.fewObservations / n) ** 2;
    const chains = range(random && isSampled ? Math.floor(settings.chains * share) : 0).map((m) => {
      const isAlive =
        drawn[m] && logPosterior(drawn[m]) > logPosterior(best) - prior.size / 2 - LOST;
      return wander(
        isAlive ? drawn[m] : best,
        (isAlive ? 1 : 2) * settings.chainEvaluations,
        random!,
      );
    });
    return { ...reference, signature, scores: [best, ...chains].map(({ scores }) => scores) };
  }

  /** The log density of the readings, under the hyperparameters that suit them best. */
  get evidence(): number {
    const fit = this.refitted({ restarts: true });
    if (!fit) return Infinity;
    return (
      logPosterior(this.under(fit, 0)) -
      this.data.values.length * Math.log(Math.sqrt(2 * Math.PI) * fit.span)
    );
  }

  private under(fit: Fit, member: number): GaussianProcess {
    return new GaussianProcess(this.data, this.subject.prior, fit, fit.scores[member]);
  }

  /** The centre is that of the better readings, about which a bowl is most likely to lie. */
  private reference(): Reference {
    const { values, inputs } = this.data;
    const { width, features } = inputs;
    const ranked = range(values.length).sort((a, b) => values[a] - values[b]);
    const better = ranked.slice(0, Math.ceil(ranked.length / 2));
    const { numeric } = this.subject.prior.layout;
    const centre = range(width).map((f) => {
      const rows = f < numeric ? better : ranked;
      return rows.reduce((total, i) => total + features[i * width + f], 0) / rows.length;
    });
    return { low: smallest(values), span: this.span, centre };
  }

  private sample(most: number): Data {
    if (this.observations.length <= most) return this.data;
    const { sign, outcome } = this.subject;
    const some = thinned(this.observations, most, ({ values }) => sign * values[outcome]!);
    return new Surrogate(this.subject, some).data;
  }
}
