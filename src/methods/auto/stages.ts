import { range, same, type Vector } from "../../maths/vector.js";
import type { Acquisition } from "./acquisition/acquisition.js";
import { expectedImprovement } from "./acquisition/improvement.js";
import { spaceFilling } from "./acquisition/space-filling.js";
import { TrustRegion } from "./acquisition/trust-region.js";
import { varianceReduction } from "./acquisition/variance-reduction.js";
import type { Belief } from "./belief.js";
import { isScreen, readsAlike } from "./candidates/finite.js";
import { openingLength, openingPair } from "./candidates/opening.js";
import { aboutMinimizers, broad, scattered } from "./candidates/pools.js";
import type { Choice, Search } from "./candidates/search.js";
import { memberOf } from "./surrogate/forecast.js";
import { isExplored } from "./surrogate/update.js";

export interface Goal {
  readonly x: Vector;
  readonly stage: string;
}

export class Stages {
  private readonly filling: Acquisition;
  private reduction?: ReturnType<typeof varianceReduction>;
  private region?: TrustRegion | null;

  constructor(
    private readonly belief: Belief,
    private readonly search: Search,
  ) {
    this.filling = spaceFilling(belief.model, search.tried);
  }

  *goals(): Generator<Goal> {
    const stages = {
      baseline: () => this.baseline(),
      recheck: () => this.recheck(),
      opening: () => this.opening(),
      confirm: () => this.confirm(),
      acquire: () => this.acquire(),
      fill: () => this.fill(),
    };
    for (const [stage, next] of Object.entries(stages)) {
      const x = next();
      if (x && this.search.fits(x)) yield { x, stage };
    }
  }

  private isStart = (x: Vector): boolean =>
    this.belief.model.encoding.distance(x, this.belief.objective.start) === 0;

  private get away(): number {
    return this.search.tried.filter((x) => !this.isStart(x)).length;
  }

  private baseline(): Vector | undefined {
    const { model, objective } = this.belief;
    const { problem, settings, state } = model;
    const { position, situation, chosen, tried } = this.search;
    const { start } = objective;
    if (position && !problem.space.canMove(position, start)) return undefined;
    if (problem.track && state.seen > 2 * openingLength(model)) return undefined;
    const isBatch = situation.count !== undefined;
    if (isBatch && [...chosen, ...situation.pending].some(this.isStart)) return undefined;
    const isRepeated =
      settings.repeatsStart &&
      problem.noise === undefined &&
      problem.budget >= 8 &&
      !isScreen(problem);
    const read = state.observations.filter(({ x }) => this.isStart(x));
    const merged = read.reduce((total, { count }) => total + count - 1, 0);
    return tried.filter(this.isStart).length + merged < (isRepeated ? 2 : 1) ? start : undefined;
  }

  private recheck(): Vector | undefined {
    const { model, objective } = this.belief;
    const { state, encoding, outcomes, observations } = model;
    const { sign } = outcomes[0];
    const { chosen, situation } = this.search;
    const suspect = state.observations.findLast(({ x, standing, values, rig, time }) => {
      if (standing !== "suspect" || objective.isLikelyToFail(x)) return false;
      if ([...chosen, ...situation.pending].some((other) => same(other, x))) return false;
      const isBest = observations.every(
        ({ level }) => level === undefined || sign * values[0]! < sign * level,
      );
      return isBest || (rig !== null && encoding.now - time < 10);
    });
    return suspect?.x;
  }

  private opening(): Vector | undefined {
    const { model, objective, isFitted } = this.belief;
    const { away } = this;
    const length = 2 * Math.ceil(openingLength(model) / 2);
    if (away >= length) return undefined;
    if (isScreen(model.problem)) return isFitted && away >= 4 ? undefined : this.fill();
    const waiting = [...this.search.situation.pending, ...this.search.chosen].filter(
      (x) => !this.isStart(x),
    );
    const pair = openingPair(model, objective.start, away >> 1, waiting.length >> 1);
    const [x] = pair
      ? this.search.sampler.feasible([model.problem.space.toTheta(pair[away % 2])], 0.99)
      : [];
    const isWhole =
      pair && x && model.problem.safe.length === 0 && this.search.fits(pair[away % 2]);
    const found = isWhole ? pair[away % 2] : x;
    return found && this.search.isFresh(found) ? found : undefined;
  }

  private confirm(): Vector | undefined {
    const { belief, search } = this;
    const { model, objective } = belief;
    const { round, left, count = 2 } = search.situation;
    if (!belief.isFitted || search.chosen.length > 0) return undefined;
    const { x, regardless } = belief.optimum;
    if (
      regardless &&
      round % 3 === 0 &&
      !objective.classifier.hasFailedNear(model.problem.space.toTheta(regardless))
    )
      return regardless;
    const isLast = left <= Math.max(count, 3);
    if (search.untried) {
      const { estimate } = belief;
      return isLast && estimate.comparison.code === "unknown" && !readsAlike(model)
        ? estimate.x
        : undefined;
    }
    const { confirmEvery } = model.settings;
    return (isLast || round % confirmEvery === confirmEvery - 1) && search.isFresh(x)
      ? x
      : undefined;
  }

  private acquire(): Vector | undefined {
    const { belief, search } = this;
    if (!belief.isFitted) return undefined;
    const { model, objective } = belief;
    const { settings, surrogates, problem } = model;
    const { utility } = objective;
    const slot = search.chosen.length + (search.situation.count === 1 ? search.situation.round : 0);
    if (!utility.isPlain || (search.untried && isScreen(problem))) return this.improve()?.x;
    const { process } = surrogates[0];
    const noise = process
      ? surrogates[0].noiseAt(surrogates[0].sign * process.reference.low) / utility.ranges[0]
      : 0;

    if (this.region === undefined) this.region = TrustRegion.of(objective) ?? null;
    const planned = [...search.situation.pending, ...search.chosen];
    const isOdd = slot % 2 === 1;
    const mayExplore =
      isOdd && isExplored(model) && search.situation.left > settings.exploreUntil && process;
    if (this.region) {
      const local = this.region.best(
        planned,
        search.sampler,
        (x) => search.isFresh(x) && !objective.isLikelyToFail(x),
      );
      if (local && !isOdd) return local.x;
      const other =
        mayExplore && search.situation.round % settings.cleanExploreEvery === 0
          ? this.explore()
          : this.improve();
      const best =
        local && (!other || other.worth * settings.localBias < local.worth) ? local : other;
      if (best) return best.x;
    }
    if (!isOdd || model.encoding.layout.hasChoices) {
      const greedy = this.improve();
      if (greedy && greedy.worth > settings.greedyAbove * noise) return greedy.x;
      if (greedy && model.encoding.layout.hasChoices && !isOdd) return greedy.x;
    }
    const local = this.reduce();
    if (mayExplore) {
      const far = this.explore();
      const gain = Math.max(belief.estimate.gain, noise);
      const isSettled = belief.minimizers.regret < settings.settledBelow * gain;
      if (far && (isSettled || far.worth > settings.exploreAbove * belief.minimizers.regret))
        return far.x;
    }
    return local?.x;
  }

  private get generations(): number {
    const { untried, situation } = this.search;
    return untried || (situation.count ?? 0) > 16 ? 0 : 3;
  }

  private improve(): Choice | undefined {
    const { belief, search } = this;
    const { model, objective, optimum } = belief;
    const surrogates = objective.utility.outcomes.map((o) => model.surrogates[o]);
    const members = isScreen(model.problem)
      ? Math.max(1, ...surrogates.map((each) => each.members.length))
      : 1;
    const each = range(members).map((m) =>
      expectedImprovement(
        objective,
        surrogates.map((surrogate) => memberOf(surrogate, m)),
        search,
      ),
    );
    const averaged: Acquisition = (forecast) => {
      const worths = each.map((acquisition) => acquisition(forecast));
      return forecast.settings.map(
        (_, i) => worths.reduce((total, row) => total + row[i], 0) / members,
      );
    };
    return search.best(averaged, broad(search, optimum.x), this.generations, optimum.x);
  }

  private explore(): Choice | undefined {
    const { belief, search } = this;
    const { model, objective, optimum } = belief;
    const acquisition = expectedImprovement(objective, [model.exploring.process], search);
    const lengths = model.exploring.process!.hyperparameters.lengths;
    const far: Acquisition = (forecast) => {
      const worths = acquisition(forecast);
      const process = model.exploring.process!;
      const { located } = forecast.of(process);
      const here = model.at([optimum.x]).of(process).located;
      return forecast.settings.map((_, i) => {
        let squared = 0;
        for (let f = 0; f < located.width; f++)
          squared += (located.sheared[i * located.width + f] - here.sheared[f]) ** 2;
        return squared > model.settings.farBeyond ** 2 ? worths[i] : 0;
      });
    };
    const best = search.best(far, broad(search, optimum.x), this.generations, optimum.x);
    return best && best.worth > 0
      ? best
      : search.best(this.filling, scattered(search), 0, optimum.x) && { x: this.fill()!, worth: 0 };
  }

  private reduce(): Choice | undefined {
    const { belief, search } = this;
    const { objective, optimum, minimizers } = belief;
    this.reduction ??= varianceReduction(objective, optimum, minimizers);
    const pool = aboutMinimizers(search, optimum.x, minimizers);
    const last = search.chosen.at(-1);
    if (last && this.generations > 0) {
      const { space } = belief.model.problem;
      const [theta, end] = [optimum.x, last].map((x) => space.toTheta(x));
      const mirrors = [1, 0.7, 1.4].map((by) => search.sampler.along(theta, end, theta, by));
      pool.push(belief.model.at(search.sampler.feasible(mirrors)));
    }
    return search.best(this.reduction(search), pool, this.generations, optimum.x);
  }

  private fill(): Vector | undefined {
    return this.search.best(this.filling, scattered(this.search), 0, this.belief.objective.start)
      ?.x;
  }
}
