import { minBy, same, type Vector } from "../../../maths/vector.js";
import type { Box } from "../../../space/box.js";
import { route } from "../../../space/route.js";
import { findFeasible } from "../../../space/search.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Model } from "../surrogate/model.js";
import type { SafeSet } from "./safe-set.js";

const LONGEST_WAY = 200;

/** Every point that `auto` hands out passes here, the stops on the way included, and so does its estimate. */
export class Gate {
  constructor(
    private readonly model: Model,
    /** Settings that broke `pauseUnless`. */
    private readonly trips: readonly Vector[],
    readonly safeSet?: SafeSet,
  ) {}

  admits(forecast: Forecast, i: number): boolean {
    const x = forecast.settings[i];
    if (!this.model.problem.space.allows(x) || this.hasTripped(x)) return false;
    return this.safeSet?.contains(forecast, i) ?? true;
  }

  hasTripped(x: Vector): boolean {
    return this.trips.some((trip) => this.model.encoding.distance(trip, x) === 0);
  }

  admitsAll(settings: readonly Vector[]): boolean {
    const forecast = this.model.at(settings);
    return settings.every((_, i) => this.admits(forecast, i));
  }

  /** The next stop on the way to a goal: within one move of the rig, and within `reach` if that is given. */
  stepTowards(goal: Vector, from: Vector, reach?: Box): Vector | undefined {
    const { space } = this.model.problem;
    const [straight] = route(space, from, goal, 1);
    const within = (x?: Vector): Vector | undefined =>
      x && reach ? findFeasible(space, x, reach) : x;
    const isGood = (x?: Vector): x is Vector =>
      !!x && space.canMove(from, x) && this.admitsAll([x]);
    const first = within(straight);
    if (isGood(first)) return first;
    const second = within(this.wayRound(from, goal)?.[0]);
    return isGood(second) ? second : undefined;
  }

  /** Stops that lead to a goal and end with it; undefined if there is no way that is safe for this rig. */
  way(from: Vector, goal: Vector, rig: string): readonly Vector[] | undefined {
    const straight = route(this.model.problem.space, from, goal, LONGEST_WAY);
    const arrives = straight.length > 0 && same(straight.at(-1)!, goal);
    return arrives && this.admitsAll(straight.slice(0, -1))
      ? straight
      : this.wayRound(from, goal, rig);
  }

  /** By breadth-first search over the settings that have been read to be safe. */
  private wayRound(from: Vector, goal: Vector, rig?: string): Vector[] | undefined {
    const { problem, encoding } = this.model;
    const { space } = problem;
    const inContext = (x: Vector): Vector =>
      x.map((v, i) => (space.axes[i].isContext ? goal[i] : v));
    let unvisited = (this.safeSet?.readSafe(rig) ?? [])
      .map(inContext)
      .filter((x) => space.allows(x) && !this.hasTripped(x));
    for (let ways = [[from]]; ways.length > 0;) {
      const arriving = ways.filter((way) => space.canMove(way.at(-1)!, goal));
      const best = minBy(arriving, (way) => encoding.distance(way.at(-1)!, goal));
      if (best) return [...best.slice(1), goal];
      ways = ways.flatMap((way) => {
        const next = unvisited.filter((x) => space.canMove(way.at(-1)!, x));
        unvisited = unvisited.filter((x) => !next.includes(x));
        return next.map((x) => [...way, x]);
      });
    }
    return undefined;
  }
}
