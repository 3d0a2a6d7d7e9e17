import { same, sum, type Vector } from "../../maths/vector.js";
import { Portfolio } from "./acquisition/portfolio.js";
import type { Belief } from "./belief.js";
import { isScreen, readsAlike } from "./candidates/finite.js";
import { openingLength, openingPair } from "./candidates/opening.js";
import { worthRepeating } from "./candidates/replication.js";
import type { Search } from "./candidates/search.js";

const STAGES = [
  "baseline",
  "recheck",
  "opening",
  "replicate",
  "confirm",
  "acquire",
  "fill",
] as const;
const REPEATING: readonly string[] = ["baseline", "recheck", "replicate"];

/** A setting that is wanted next, and the stage that wants it. A `way` is a stop on the way to one. */
export interface Goal {
  readonly x: Vector;
  readonly stage: (typeof STAGES)[number] | "way";
}

/** A smaller budget has no reading to spare for a repeat. */
const REPEATS_FROM = 8;
/** A suspect that is no record is measured again only within so many readings. */
const RECHECK_WITHIN = 10;
/** The optimum that failures hide is tried in one of so many rounds, in case they were an outage. */
const RETRY_EVERY = 3;

/** What the next point is for. The first stage that wants a point, and whose point passes the gate, gets it. */
export class Stages {
  private readonly portfolio: Portfolio;

  constructor(
    private readonly belief: Belief,
    private readonly search: Search,
  ) {
    this.portfolio = new Portfolio(belief, search);
  }

  *goals(): Generator<Goal> {
    // A repeat is not worth a whole batch at shared values that have been tried.
    const isOpen = this.search.setsShared && this.belief.isFitted;
    for (const stage of isOpen ? STAGES.filter((each) => !REPEATING.includes(each)) : STAGES) {
      const x = this[stage]();
      if (x && this.search.fits(x)) yield { x, stage };
    }
  }

  /** The start: once to have something to beat, and again to show the noise. */
  private baseline(): Vector | undefined {
    const { model, objective } = this.belief;
    const { problem, settings, state } = model;
    const { position, situation, chosen, tried } = this.search;
    if (position && !problem.space.canMove(position, objective.start)) return undefined;
    if (problem.track && state.seen > 2 * openingLength(model)) return undefined;
    const isBatch = situation.count !== undefined;
    if (isBatch && [...chosen, ...situation.pending].some(this.isStart)) return undefined;
    const isRepeated =
      settings.repeatsStart &&
      problem.noise === undefined &&
      problem.budget >= REPEATS_FROM &&
      !isScreen(problem);
    const read = state.observations.filter(({ x }) => this.isStart(x));
    const times = tried.filter(this.isStart).length + sum(read.map(({ count }) => count - 1));
    return times < (isRepeated ? 2 : 1) ? objective.start : undefined;
  }

  /** A reading that was set aside, in case it was true. */
  private recheck(): Vector | undefined {
    const { model, objective } = this.belief;
    const { state, encoding, outcomes, observations } = model;
    const { sign } = outcomes[0];
    const { chosen, situation } = this.search;
    return state.observations.findLast(({ x, standing, values, rig, time }) => {
      if (standing !== "suspect" || objective.isLikelyToFail(x)) return false;
      if ([...chosen, ...situation.pending].some((other) => same(other, x))) return false;
      const isRecord = observations.every(
        ({ level }) => level === undefined || sign * values[0]! < sign * level,
      );
      return isRecord || (rig !== null && encoding.now - time < RECHECK_WITHIN);
    })?.x;
  }

  /** Pairs about the start, until there is enough to fit a model to. A screen has no "about", and spreads out. */
  private opening(): Vector | undefined {
    const { belief, search } = this;
    const { model, objective } = belief;
    const { space, safe } = model.problem;
    if (search.setsShared && search.tried.length > 0 && !this.hasVariedShared) return this.fill();
    const away = search.tried.filter((x) => !this.isStart(x)).length;
    if (away >= 2 * Math.ceil(openingLength(model) / 2)) return undefined;
    if (isScreen(model.problem)) {
      return belief.isFitted && away >= model.settings.shortestOpening ? undefined : this.fill();
    }
    const unread = [...search.situation.pending, ...search.chosen].filter((x) => !this.isStart(x));
    const end = openingPair(model, objective.start, away >> 1, unread.length >> 1)?.[away % 2];
    if (!end) return undefined;
    const isWhole = safe.length === 0 && search.fits(end);
    const [x] = isWhole ? [end] : search.sampler.feasible([space.toTheta(end)], 0.99);
    return x && search.isFresh(x) ? x : undefined;
  }

  private replicate(): Vector | undefined {
    const { belief, search } = this;
    const { left } = search.situation;
    if (search.chosen.length > 0 || search.untried || left <= belief.model.settings.closingReadings)
      return undefined;
    const doubted = worthRepeating(belief.model);
    const x = doubted && belief.objective.inContext(doubted.x);
    return x && search.isFresh(x) ? x : undefined;
  }

  /** The model's optimum itself, now and then and at the end, so that the answer is a setting that was measured. */
  private confirm(): Vector | undefined {
    const { belief, search } = this;
    const { model, objective } = belief;
    const { round, left, count = 2 } = search.situation;
    if (!belief.isFitted || search.chosen.length > 0) return undefined;
    const { x, regardless } = belief.optimum;
    if (regardless && round % RETRY_EVERY === 0) {
      const theta = model.problem.space.toTheta(regardless);
      if (!objective.classifier.hasFailedNear(theta)) return regardless;
    }
    const isLast = left <= Math.max(count, 3);
    if (search.untried) {
      const { estimate } = belief;
      const isOpen = estimate.comparison.code === "unknown" && !readsAlike(model);
      return isLast && isOpen ? estimate.x : undefined;
    }
    const { confirmEvery } = model.settings;
    const isDue = isLast || round % confirmEvery === confirmEvery - 1;
    return isDue && search.isFresh(x) ? x : undefined;
  }

  private acquire(): Vector | undefined {
    return this.belief.isFitted ? this.portfolio.best() : undefined;
  }

  private fill(): Vector | undefined {
    return this.portfolio.emptiest();
  }

  /** Whether the batches have differed enough in what they share to show a slope in each such knob. */
  private get hasVariedShared(): boolean {
    const { axes } = this.belief.model.problem.space;
    const sharedOf = (x: Vector): Vector => x.filter((_, i) => axes[i].isPerBatch);
    const shared = this.search.tried.map(sharedOf);
    return new Set(shared.map(String)).size > shared[0].length;
  }

  private readonly isStart = (x: Vector): boolean =>
    this.belief.model.encoding.distance(x, this.belief.objective.start) === 0;
}
