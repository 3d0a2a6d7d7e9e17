import type { Vector } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { Encoding } from "../data/encoding.js";
import type { Occasion } from "../data/inputs.js";
import { outcomesOf, type Outcome } from "../data/outcomes.js";
import { pureError, resolutionOf } from "../data/repeats.js";
import type { ModelState, Observation } from "../data/state.js";
import { guardsOf } from "../data/suspects.js";
import { settingsOf, type Settings } from "../settings.js";
import { Forecast } from "./forecast.js";
import { Prior } from "./prior.js";
import { Surrogate, type Subject } from "./surrogate.js";

/** What the readings say of every outcome. It depends on the state alone, and each part is built when it is needed. */
export class Model {
  readonly settings: Settings;
  readonly encoding: Encoding;
  readonly outcomes: readonly Outcome[];
  /** Those that count: near enough to the bounds, and without what is set aside. */
  readonly observations: readonly Observation[];
  /** The noise of the first objective as the user or repeated readings give it, if either does. */
  readonly knownNoise?: number;
  readonly surrogates: readonly Surrogate[];
  private readonly byRig = new WeakMap<Forecast, readonly Forecast[]>();

  constructor(
    readonly problem: Problem,
    readonly state: ModelState,
  ) {
    this.settings = settingsOf(problem);
    this.encoding = new Encoding(problem, state.observations);
    this.outcomes = outcomesOf(problem);
    const isScreened = !this.outcomes[0].isGuarded;
    this.observations = state.observations
      .filter((each) => this.encoding.covers(each))
      .flatMap((each) =>
        isScreened && each.standing === "suspect" ? guardsOf(this.outcomes, each) : each,
      );
    const noise = problem.noise ?? pureError(state);
    const hasErrorBars = state.observations.some(({ stderr = 0 }) => stderr > 0);
    this.knownNoise = noise === 0 && hasErrorBars ? undefined : noise;
    this.surrogates = this.outcomes.map(
      (_, o) => new Surrogate(this.subject(o), this.observations, state.fits[o]),
    );
  }

  /** The knobs that the search can move. */
  get free(): number {
    return this.problem.space.axes.filter((axis) => !axis.isHeld && !axis.isContext).length;
  }

  /** On the first rig, now. */
  at(settings: readonly Vector[]): Forecast {
    return this.on(settings.map((x) => ({ x })));
  }

  on(occasions: readonly Occasion[]): Forecast {
    const settings = occasions.map(({ x }) => x);
    return new Forecast(this.surrogates, settings, this.encoding.encode(occasions));
  }

  /** A forecast of the first rig, and the same for each of the others. */
  onEveryRig(first: Forecast): readonly Forecast[] {
    if (!this.encoding.layout.hasRigs) return [first];
    if (!this.byRig.has(first)) {
      const others = this.encoding.rigs.slice(1).filter((rig) => rig !== null);
      const forecasts = others.map((rig) => this.on(first.settings.map((x) => ({ x, rig }))));
      this.byRig.set(first, forecasts);
    }
    return [first, ...this.byRig.get(first)!];
  }

  /** The noise that an instrument's steps add, once enough different readings show them. */
  private get rounding(): number {
    const values = [...new Set(this.observations.flatMap(({ values: [value] }) => value ?? []))];
    return values.length >= 4 && this.knownNoise !== 0 ? resolutionOf(values) / Math.sqrt(12) : 0;
  }

  private subject(outcome: number): Subject {
    const { settings, encoding, problem, state } = this;
    const { sign, objective, isLimited } = this.outcomes[outcome];
    const { layout, unit } = encoding;
    const structure = {
      ...settings.response,
      ...(layout.hasChoices && settings.withChoices),
      // Only what is to be raised or lowered is expected to have a best setting.
      ...(!objective?.goal && { bowl: null }),
      ...(objective?.target !== undefined && { warp: null }),
    };
    const narrowest = layout.hasChoices ? Infinity : settings.lengthInWidths * state.width;
    const length = Math.min(settings.typicalLength, narrowest) * Math.sqrt(layout.lengths);
    const prior = new Prior(layout, structure, length, settings);
    return {
      ...{
        outcome,
        sign,
        prior,
        settings,
        transform: encoding,
        noise: problem.noise ?? this.rounding,
      },
      signature: [prior.size, layout.lengthOf.length, ...unit].join(),
      isSampled: objective !== undefined || isLimited,
    };
  }
}
