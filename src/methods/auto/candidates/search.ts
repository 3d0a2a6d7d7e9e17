import { median, minBy, range, same, type Vector } from "../../../maths/vector.js";
import { pinned } from "../../../space/box.js";
import { movesBetween } from "../../../space/route.js";
import type { Situation } from "../../method.js";
import type { Acquisition, Planned } from "../acquisition/acquisition.js";
import { Lookahead } from "../acquisition/lookahead.js";
import type { Objective } from "../objective/objective.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess } from "../surrogate/process.js";
import { readsAlike, untriedOf } from "./finite.js";
import { Sampler } from "./sampler.js";

export interface Choice {
  readonly x: Vector;
  readonly worth: number;
}

/** Variants of the leaders that join a pool, in each generation. */
const BROOD = 12;

/** One round in the making: the points chosen so far, and the way to find the best candidate for the next. */
export class Search implements Planned {
  readonly chosen: Vector[] = [];
  readonly points: Forecast[];
  /** Every setting that has been measured, has failed, is waiting or is chosen. */
  readonly tried: Vector[];
  /** The settings of a finite set that are left, while a repeat has no reason. */
  readonly untried?: readonly Vector[];
  sampler: Sampler;
  private readonly spent: Set<string>;
  private readonly lookaheads = new Map<GaussianProcess, Lookahead>();
  private readonly pools = new Map<string, Forecast[]>();
  /** Blocks that take turns, each with the count of points at which its last turn came. */
  private readonly turns = new Map<Forecast, number>();
  private readonly chances = new Map<Forecast, number[]>();

  constructor(
    readonly objective: Objective,
    readonly situation: Situation,
  ) {
    const { model, bounds, gate } = objective;
    const { observations, failures, tried } = model.state;
    const { pending, trips = [], random, batchmate } = situation;
    const { mostHeeded } = model.settings;
    const heeded =
      pending.length > mostHeeded ? random.shuffled(pending).slice(0, mostHeeded) : pending;
    this.points = heeded.map((x) => model.at([x]));
    this.tried = [...observations.map(({ x }) => x), ...failures.map(({ x }) => x), ...pending];
    const isNoisy = (model.knownNoise ?? 0) > 0;
    const untried = isNoisy ? undefined : untriedOf(model);
    this.untried = untried?.length ? untried : undefined;
    const noRepeat = this.untried || readsAlike(model) ? this.tried : pending;
    this.spent = new Set([
      ...(this.untried ? tried : []),
      ...[...noRepeat, ...trips].map((x) => x.join()),
    ]);
    this.sampler = new Sampler(model, random, bounds, gate.safeSet);
    if (batchmate) this.share(batchmate);
  }

  /** Where the rig will stand before the next point, if moves are limited. */
  get position(): Vector | undefined {
    return this.situation.position && (this.chosen.at(-1) ?? this.situation.position);
  }

  /** Whether the next point fixes the knobs that its batch shares. */
  get setsShared(): boolean {
    const { axes } = this.objective.model.problem.space;
    const isFirst = this.chosen.length === 0 && !this.situation.batchmate;
    return isFirst && axes.some(({ isPerBatch }) => isPerBatch);
  }

  add(x: Vector): void {
    if (this.setsShared) this.share(x);
    this.chosen.push(x);
    this.points.push(this.objective.model.at([x]));
    this.tried.push(x);
    this.spent.add(x.join());
  }

  isFresh(x: Vector): boolean {
    return !this.spent.has(x.join());
  }

  /** Whether a setting has the context, and the values that the batch shares. */
  fits(x: Vector): boolean {
    const { low, high } = this.sampler.bounds;
    return x.every((value, i) => value >= low[i] && value <= high[i]);
  }

  lookahead(process: GaussianProcess): Lookahead {
    let lookahead = this.lookaheads.get(process);
    if (!lookahead) {
      lookahead = new Lookahead(process, this.points, median(process.data.declared));
      this.lookaheads.set(process, lookahead);
    }
    return lookahead;
  }

  /** The blocks of candidates with this name, which `make` fills the first time. */
  pool(name: string, make: () => Forecast[]): Forecast[] {
    if (!this.pools.has(name)) this.pools.set(name, make());
    return this.pools.get(name)!;
  }

  /**
   * Candidates as blocks. If a batch cannot afford to score them all for each of its points, they are
   * dealt at random into blocks that take turns, as in stochastic greedy selection.
   */
  dealt(settings: readonly Vector[]): Forecast[] {
    const { model } = this.objective;
    const { count = 2, random } = this.situation;
    const n = Math.ceil((settings.length * count) / model.settings.mostScored);
    if (n <= 1) return [model.at(settings)];
    const shuffled = random.shuffled(settings);
    const blocks = range(n).map((k) => model.at(shuffled.filter((_, i) => i % n === k)));
    for (const block of blocks) this.turns.set(block, -1);
    return blocks;
  }

  /** The best of a pool, after some generations of variants of its leaders have joined it. */
  best(
    acquisition: Acquisition,
    pool: Forecast[],
    generations: number,
    about: Vector,
  ): Choice | undefined {
    const due = this.dueOf(pool);
    let leaders = this.leadersOf(acquisition, due, []);
    if (leaders.length === 0 && due !== pool) leaders = this.leadersOf(acquisition, pool, []);
    for (let k = 0; k < generations && leaders.length > 0; k++) {
      const brood = this.objective.model.at(this.sampler.feasible(this.variantsOf(leaders, about)));
      pool.push(brood);
      leaders = this.leadersOf(acquisition, [brood], leaders);
    }
    return leaders[0];
  }

  /** Of the blocks that take turns, only the one that has waited longest. */
  private dueOf(pool: Forecast[]): Forecast[] {
    const { turns, chosen } = this;
    const taking = pool.filter((block) => turns.has(block));
    if (taking.length === 0) return pool;
    const next = minBy(taking, (block) => turns.get(block)!);
    turns.set(next, chosen.length);
    return pool.filter((block) => block === next || !turns.has(block));
  }

  private leadersOf(
    acquisition: Acquisition,
    blocks: readonly Forecast[],
    known: Choice[],
  ): Choice[] {
    const { space } = this.objective.model.problem;
    const { position } = this;
    const leaders = [...known];
    for (const block of blocks.filter(({ settings }) => settings.length > 0)) {
      const worths = acquisition(block);
      block.settings.forEach((x, i) => {
        const beats = (worth: number): boolean => leaders.length < 4 || worth > leaders[3].worth;
        if (!beats(worths[i]) || !this.isFresh(x) || !this.fits(x)) return;
        const chance = this.chanceOfUse(block, i);
        // Stops on the way teach something too, so distance counts for less than its full price.
        const worth =
          (worths[i] * chance) / Math.sqrt(position ? movesBetween(space, position, x) : 1);
        if (chance < 0 || !(worth >= 0) || !beats(worth) || leaders.some((l) => same(l.x, x)))
          return;
        leaders.push({ x, worth });
        leaders.sort((a, b) => b.worth - a.worth).splice(4);
      });
    }
    return leaders;
  }

  /** What is left of a candidate's worth after its chance to fail or to trip; −1 if the gate refuses it. */
  private chanceOfUse(block: Forecast, i: number): number {
    const { objective } = this;
    const known = this.chances.get(block) ?? [];
    this.chances.set(block, known);
    if (known[i] !== undefined) return known[i];
    if (!objective.gate.admits(block, i)) return (known[i] = -1);
    const chance = objective.pausing.reduce(
      (rest, limit) => rest * limit.chanceKept(block, i),
      1 - objective.chanceOfFailure(block.settings[i]),
    );
    return (known[i] = chance ** objective.model.settings.wariness);
  }

  private variantsOf(leaders: readonly Choice[], about: Vector): Vector[] {
    const { sampler } = this;
    const { random } = sampler;
    const { space } = this.objective.model.problem;
    const [theta, ...parents] = [about, ...leaders.map(({ x }) => x)].map((x) => space.toTheta(x));
    return range(BROOD).map((k) => {
      const [parent, other] = [parents[k % 2] ?? parents[0], random.pick(parents)];
      const mixed = (share: number, rest: Vector): Vector =>
        parent.map((value, i) => (random.uniform() < share ? value : rest[i]));
      if (k % 6 === 0) return sampler.along(parent, theta, parent, random.logUniform(0.5, 2) - 1);
      if (k % 6 === 1) return mixed(0.6, other);
      if (k % 6 === 2) return mixed(0.75, sampler.along(theta, parent, theta, 1));
      return sampler.near(parent, random.logUniform(0.02, 0.3));
    });
  }

  /** Holds the knobs that a batch shares at their values in x. */
  private share(x: Vector): void {
    const { model, bounds, gate } = this.objective;
    const { axes } = model.problem.space;
    if (!axes.some(({ isPerBatch }) => isPerBatch)) return;
    const shared = pinned(bounds, x, (i) => axes[i].isPerBatch);
    this.sampler = new Sampler(model, this.situation.random, shared, gate.safeSet);
    this.pools.clear();
  }
}
