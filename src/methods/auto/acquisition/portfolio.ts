import { floats, addScaled } from "../../../maths/blocks.js";
import { largest, range, type Vector } from "../../../maths/vector.js";
import type { Belief } from "../belief.js";
import { isScreen } from "../candidates/finite.js";
import { aboutMinimizers, broad, scattered } from "../candidates/pools.js";
import type { Choice, Search } from "../candidates/search.js";
import { memberOf } from "../surrogate/forecast.js";
import { exploration, isExplored } from "./exploration.js";
import type { Acquisition } from "./acquisition.js";
import { expectedImprovement } from "./improvement.js";
import { spaceFilling } from "./space-filling.js";
import { TrustRegion } from "./trust-region.js";
import { varianceReduction } from "./variance-reduction.js";

/** Generations of variants by which the best candidate is refined, in a batch of up to so many points. */
const REFINING = { generations: 3, largestBatch: 16 };

/**
 * Chooses among the acquisition functions by what each expects to gain: a step to a promising setting,
 * a look for another peak, or a reading that sharpens the optimum already found.
 */
export class Portfolio {
  private readonly filling: Acquisition;
  private reduction?: ReturnType<typeof varianceReduction>;
  private region?: TrustRegion | null;

  constructor(
    private readonly belief: Belief,
    private readonly search: Search,
  ) {
    this.filling = spaceFilling(belief.model, search.tried);
  }

  best(): Vector | undefined {
    const { belief, search } = this;
    const { model, objective } = belief;
    const { settings, surrogates, problem, encoding, state } = model;
    const { utility } = objective;
    const { count, round, left } = search.situation;
    const [first] = surrogates;
    if (!first.process || (search.untried && isScreen(problem))) return this.improve()?.x;
    // A pair's first point leans towards a gain now, and its second towards knowledge.
    const isSecond = (search.chosen.length + (count === 1 ? round : 0)) % 2 === 1;
    const mayExplore = isExplored(model) && left > settings.closingReadings;
    if (!utility.isPlain) {
      if (!isSecond || !mayExplore) return this.improve()?.x;
      const boldness = utility.objectives.length > 1 ? settings.exploreBoldness : 1;
      return (this.lookBlindly() ?? this.improve(boldness))?.x;
    }

    const local = this.local();
    if (local) {
      if (!isSecond) return local.x;
      const other = mayExplore && round % 2 === 0 ? this.explore() : this.improve();
      return other && other.worth > settings.leaveRegionAbove * local.worth ? other.x : local.x;
    }
    const { hasChoices } = encoding.layout;
    if (!isSecond || hasChoices) {
      const noise = first.noiseAt(first.sign * first.process.reference.low) / utility.ranges[0];
      const greedy = this.improve();
      const bar = hasChoices && !isSecond ? 0 : settings.greedyAbove * noise;
      if (greedy && greedy.worth > bar) return greedy.x;
    }
    if (mayExplore) {
      // Regret falls about as 1/n, so this is what one more reading near the optimum would take off it.
      const nearby = belief.minimizers.regret / state.seen;
      const isSettled = belief.minimizers.regret < settings.settledBelow * belief.estimate.gain;
      const far = this.explore();
      const bar = (isSecond ? settings.exploreAbove : settings.exploreFirstAbove) * nearby;
      if (far && (far.worth > bar || (isSecond && isSettled))) return far.x;
    }
    return this.sharpen()?.x;
  }

  /** The setting that is least like any that has been tried. It needs no model. */
  emptiest(): Vector | undefined {
    const { search, filling, belief } = this;
    return search.best(filling, scattered(search), 0, belief.objective.start)?.x;
  }

  /** Expected improvement. A screen's few readings leave the hyperparameters open, so it is averaged over them. */
  private improve(boldness = 1): Choice | undefined {
    const { belief, search } = this;
    const { model, objective, optimum } = belief;
    const surrogates = objective.utility.outcomes.map((o) => model.surrogates[o]);
    const screens = isScreen(model.problem);
    const members = screens ? largest([1, ...surrogates.map((each) => each.members.length)]) : 1;
    const takeTurns = (search.situation.count ?? 0) > model.settings.largestAveraged;
    const asked = takeTurns ? [search.chosen.length % members] : range(members);
    const each = asked.map((m) =>
      expectedImprovement(
        objective,
        surrogates.map((surrogate) => memberOf(surrogate, m)),
        search,
        {
          boldness: screens ? model.settings.screenBoldness : boldness,
          isAugmented: !screens && surrogates.length > 1,
        },
      ),
    );
    const averaged: Acquisition = (forecast) => {
      const worths = floats(forecast.settings.length);
      for (const acquisition of each) addScaled(worths, acquisition(forecast), 1 / each.length);
      return worths;
    };
    return search.best(averaged, broad(search, optimum.x), this.generations, optimum.x);
  }

  /** A trend that was fitted near the optimum alone says nothing of what lies far from it. */
  private lookBlindly(): Choice | undefined {
    const { model, optimum } = this.belief;
    const { encoding, settings, free } = model;
    const isFar = (x: Vector): boolean =>
      encoding.distance(x, optimum.x) > settings.sight * Math.sqrt(free);
    if (this.search.tried.filter(isFar).length >= settings.blindLooks) return undefined;
    const x = this.emptiest();
    return x && isFar(x) ? { x, worth: Infinity } : undefined;
  }

  private explore(): Choice | undefined {
    const { belief, search } = this;
    const { objective, optimum } = belief;
    const blind = this.lookBlindly();
    if (blind) return blind;
    const acquisition = exploration(objective, search.tried, search);
    const best = search.best(acquisition, broad(search, optimum.x), this.generations, optimum.x);
    if (best && best.worth > 0) return best;
    const x = this.emptiest();
    return x && { x, worth: 0 };
  }

  /** Variance reduction. The mirror image of the last point is a candidate, which makes a pair about the optimum. */
  private sharpen(): Choice | undefined {
    const { belief, search } = this;
    const { model, objective, optimum, minimizers } = belief;
    this.reduction ??= varianceReduction(objective, optimum, minimizers);
    const pool = aboutMinimizers(search, optimum.x, minimizers);
    const last = search.chosen.at(-1);
    if (last && this.generations > 0) {
      const [theta, end] = [optimum.x, last].map((x) => model.problem.space.toTheta(x));
      const mirrors = [1, 0.7, 1.4].map((by) => search.sampler.along(theta, end, theta, by));
      pool.push(model.at(search.sampler.feasible(mirrors)));
    }
    return search.best(this.reduction(search), pool, this.generations, optimum.x);
  }

  /** The trust region's step; undefined unless the readings are clean. */
  private local(): Choice | undefined {
    const { search } = this;
    const { objective } = this.belief;
    if (search.chosen.length >= objective.model.settings.mostLocal) return undefined;
    if (this.region === undefined) this.region = TrustRegion.of(objective) ?? null;
    const isOpen = (x: Vector): boolean => search.isFresh(x) && !objective.isLikelyToFail(x);
    return this.region?.best(
      search.points.map(({ settings: [x] }) => x),
      search.sampler,
      isOpen,
    );
  }

  private get generations(): number {
    const { untried, situation } = this.search;
    return untried || (situation.count ?? 0) > REFINING.largestBatch ? 0 : REFINING.generations;
  }
}
