import {
  between,
  clamp,
  distance,
  dot,
  norm,
  minus,
  over,
  plus,
  times,
  zeros,
  type Vector,
} from "../maths/vector.js";
import { clamped, type Box } from "./box.js";
import { Effort } from "./effort.js";
import { nearest } from "./qp/nearest.js";
import { excess, scaleOf, type Row } from "./qp/polytope.js";
import type { Geometry } from "./geometry.js";
import { rowOf, steepness, type Tangent, type Wall } from "./walls.js";

export type { Box };

export interface Projection {
  /** The length in θ that counts as 1, by parameter. */
  unit?: Vector;
  /** In θ. */
  box?: Box;
  /** How far inside each wall to stay, in the units of its gap. */
  margin?: (wall: Wall, tangent: Tangent, x: Vector) => number;
  /** A feasible θ to walk from, should the direct way fail. */
  anchor?: Vector;
  effort?: Effort;
}

const MET = 1e-12;
const NEWTON_STEPS = 40;
const SLIDES = 30;
const CLOSE_ENOUGH = 1e-3;
const OLD_CUTS = 24;
const LONG_WAY = 10;
const FAR = 1e4;

/** The θ nearest the target that keeps bounds and constraints; nearby, if the set is not convex. */
export function project(
  space: Geometry,
  target: Vector,
  how: Projection = {},
): number[] | undefined {
  const projector = new Projector(space, how);
  const near = projector.drawnIn(target);
  if (!near.every(Number.isFinite)) return undefined;
  const direct = projector.restore(near);
  if (!space.isCurved) return direct;
  const feasible = direct ?? (how.anchor && projector.restore(how.anchor));
  return feasible && projector.slide(feasible, near);
}

interface Cut {
  readonly wall: Wall;
  readonly row: Row;
  /** The part of its margin that a curved wall may lose, to spare the last steps of Newton's method. */
  readonly leeway: number;
}

function moved({ wall, leeway, row: { indices, weights, isEquality } }: Cut, bound: number): Cut {
  return { wall, row: { indices, weights, bound, isEquality }, leeway };
}

class Projector {
  private readonly unit: Vector;
  private readonly box: Box;
  private readonly effort: Effort;

  constructor(
    private readonly space: Geometry,
    private readonly how: Projection,
  ) {
    this.unit = how.unit ?? space.sizes;
    this.box = how.box ?? space.box;
    this.effort = how.effort ?? new Effort();
  }

  /** A target far outside the box, brought closer in the same direction to keep digits for G. */
  drawnIn(target: Vector): Vector {
    const inside = clamped(target, this.box);
    const beyond = target.map((value, i) => clamp(value - inside[i], -1e100, 1e100));
    const length = scaleOf(over(beyond, this.unit));
    return length > FAR ? plus(inside, beyond, FAR / length) : target;
  }

  /** Newton's method on the broken walls: a feasible point near the target. */
  restore(target: Vector): number[] | undefined {
    let point = clamped(target, this.box);
    if (this.space.walls.length === 0) return point;
    const met = new Set<Wall>();
    let old: Cut[] = [];
    for (let step = 0; step < NEWTON_STEPS && !this.effort.isSpent; step++) {
      const { cuts, isLost } = this.linearise(point);
      const broken = cuts.filter(({ row, leeway }) => this.missOf(row, point) > MET + leeway);
      if (broken.length === 0 && isLost) return undefined;
      // An equality is solved even when nearly met, so that its error never builds up.
      if (broken.length === 0 && (step > 0 || !this.space.hasEqualities)) return point;
      for (const { wall } of broken) met.add(wall);
      // The tangent of a curved wall that is far away says little, and may cut off the answer.
      const fresh = cuts.filter(
        ({ wall, row }) => !wall.isCurved || row.isEquality || met.has(wall),
      );
      const kept = stillValid(old, cuts);
      const aim = step === 0 ? target : point;
      const next =
        this.solve(point, aim, [...fresh, ...kept]) ??
        (kept.length > 0 ? this.solve(point, aim, fresh) : undefined) ??
        this.solveAsRigSees(point, fresh);
      if (!next) return undefined;
      // A long way leaves a large rounding error, which one more step removes.
      if (!this.space.isCurved && distance(next, aim, this.unit) < LONG_WAY) return next;
      const move = over(minus(next, point), this.unit);
      old = [...kept, ...broken.filter(({ wall, row }) => wall.isCurved && !row.isEquality)]
        .slice(-OLD_CUTS)
        .map((cut) => moved(cut, -excess(cut.row, move)));
      point = next;
    }
    return undefined;
  }

  /** Walks along the walls from a feasible point, for as long as the target comes nearer. */
  slide(from: number[], target: Vector): number[] {
    const steps = (a: Vector, b: Vector): number[] => over(minus(b, a), this.unit);
    let point = from;
    let stride = 1;
    for (let step = 0; step < SLIDES && !this.effort.isSpent; step++) {
      const pull = steps(point, target);
      if (norm(pull) < 1e-9) break;
      const cuts = this.linearise(point).cuts.map((cut) => moved(cut, Math.max(0, cut.row.bound)));
      const along = this.solve(point, between(point, target, stride), cuts);
      if (!along) break;
      const tried = steps(point, along);
      if (norm(tried) < CLOSE_ENOUGH * Math.min(1, stride) * norm(pull)) break;
      const next = this.restore(along);
      if (!next) {
        stride /= 4;
        continue;
      }
      const made = steps(point, next);
      const gained = dot(pull, made) - dot(made, made) / 2;
      if (gained > 0) point = next;
      // What the walls' bend took off the gain shows the stride that would have been best.
      const best = dot(tried, tried) / 2 / Math.max(0, dot(pull, tried) - gained);
      stride = clamp(best, stride / 10, gained > 0 ? 10 * stride : stride / 2);
    }
    return point;
  }

  /** `isLost`: a broken wall shows no way back, for want of a value or a slope. */
  private linearise(point: Vector): { cuts: Cut[]; isLost: boolean } {
    const x = point.map((theta, i) => (this.space.axes[i].isLog ? Math.exp(theta) : theta));
    this.effort.spend(this.space.cost);
    const cuts: Cut[] = [];
    let isLost = false;
    for (const wall of this.space.walls) {
      const tangent = wall.tangentAt(x);
      const isEquality = wall.kind === "equality";
      const margin = isEquality ? 0 : (this.how.margin?.(wall, tangent, x) ?? 0);
      const row = rowOf(tangent, this.unit, isEquality, margin);
      const leeway = wall.isCurved ? (0.01 * margin) / steepness(tangent, this.unit) : 0;
      if (row) cuts.push({ wall, row, leeway });
      else if (!isEquality && !(tangent.gap <= 0)) isLost = true;
    }
    return { cuts, isLost };
  }

  /** How far a row is broken at the point itself, beyond what a double can resolve there. */
  private missOf({ bound, isEquality, indices, weights }: Row, point: Vector): number {
    const grain = indices.reduce((total, i, k) => {
      const size = Math.abs(point[i]) + (this.space.axes[i].isLog ? 1 : 0);
      return total + Math.abs((weights[k] * size) / this.unit[i]);
    }, 0);
    return (
      (isEquality ? Math.abs(bound) : -bound) - (2 + indices.length / 4) * Number.EPSILON * grain
    );
  }

  private solve(point: Vector, aim: Vector, cuts: readonly Cut[]): number[] | undefined {
    const [low, high] = [minus(this.box.low, point), minus(this.box.high, point)];
    const move = this.nearestMove(minus(aim, point), { low, high }, cuts);
    return move && clamped(plus(point, move), this.box);
  }

  /** A tangent in θ can miss the box where the rule does not. In x, a linear rule is met exactly. */
  private solveAsRigSees(point: Vector, cuts: readonly Cut[]): number[] | undefined {
    const { axes } = this.space;
    if (!axes.some((axis) => axis.isLog)) return undefined;
    const onLogs = (v: Vector, change: (value: number) => number): number[] =>
      v.map((value, i) => (axes[i].isLog ? change(value) : value));
    const low = onLogs(minus(this.box.low, point), Math.expm1);
    const high = onLogs(minus(this.box.high, point), Math.expm1);
    const move = this.nearestMove(zeros(point.length), { low, high }, cuts);
    const inTheta = move && onLogs(move, (share) => Math.log1p(Math.max(-1, share)));
    return inTheta && clamped(plus(point, inTheta), this.box);
  }

  private nearestMove(wanted: Vector, room: Box, cuts: readonly Cut[]): number[] | undefined {
    const { unit } = this;
    const rows = cuts.map(({ row }) => row);
    const polytope = { low: over(room.low, unit), high: over(room.high, unit), rows };
    const steps = nearest(over(wanted, unit), polytope, this.effort);
    return steps?.every(Number.isFinite) ? times(steps, unit) : undefined;
  }
}

/** Earlier tangents stop a zigzag across a kink. One that forbids more than its wall does must go. */
function stillValid(old: readonly Cut[], cuts: readonly Cut[]): Cut[] {
  if (old.length === 0) return [];
  const bounds = new Map(cuts.map(({ wall, row }) => [wall, row.bound]));
  return old.filter(({ wall, row }) => (bounds.get(wall) ?? Infinity) < Math.min(row.bound, 0));
}
