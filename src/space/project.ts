import {
  between,
  clamp,
  distance,
  minus,
  norm,
  over,
  plus,
  times,
  type Vector,
} from "../maths/vector.js";
import { Effort } from "./effort.js";
import { nearest } from "./qp/nearest.js";
import { excess, type Row } from "./qp/polytope.js";
import type { Space } from "./space.js";
import type { Tangent, Wall } from "./walls.js";

export interface Box {
  readonly low: Vector;
  readonly high: Vector;
}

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
const TOUCHING = 1e-7;
const NEWTON_STEPS = 40;
const SLIDES = 24;
const OLD_CUTS = 24;

/** The θ nearest the target that keeps bounds and constraints; nearby, if the set is not convex. */
export function project(space: Space, target: Vector, how: Projection = {}): number[] | undefined {
  const projector = new Projector(space, how);
  const direct = projector.restore(target);
  if (!space.isCurved) return direct;
  const feasible = direct ?? (how.anchor && projector.restore(how.anchor));
  return feasible && projector.slide(feasible, target);
}

/** A wall as a row in steps of `unit` about a point; undefined where it has no usable slope. */
export function rowOf(tangent: Tangent, unit: Vector, isEquality: boolean): Row | undefined {
  const indices: number[] = [];
  const slopes: number[] = [];
  tangent.indices.forEach((i, k) => {
    const slope = tangent.slopes[k] * unit[i];
    if (slope === 0) return;
    indices.push(i);
    slopes.push(slope);
  });
  const length = norm(slopes);
  const bound = -tangent.gap / length;
  if (!Number.isFinite(bound) || !Number.isFinite(length)) return undefined;
  return { indices, weights: slopes.map((slope) => slope / length), bound, isEquality };
}

interface Cut {
  readonly wall: Wall;
  readonly row: Row;
}

class Projector {
  private readonly unit: Vector;
  private readonly box: Box;
  private readonly effort: Effort;

  constructor(
    private readonly space: Space,
    private readonly how: Projection,
  ) {
    this.unit = how.unit ?? space.sizes;
    this.box = how.box ?? space.box;
    this.effort = how.effort ?? new Effort();
  }

  /** Newton's method on the broken walls: a feasible point near the target. */
  restore(target: Vector): number[] | undefined {
    const { low, high } = this.box;
    let point = target.map((value, i) => clamp(value, low[i], high[i]));
    if (this.space.walls.length === 0) return point;
    const met = new Set<Wall>();
    let old: Cut[] = [];
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const { cuts, isLost } = this.linearise(point);
      const broken = cuts.filter(({ row }) => this.missOf(row, point) > MET);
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
        (kept.length > 0 ? this.solve(point, aim, fresh) : undefined);
      if (!next || !this.space.isCurved) return next;
      const move = over(minus(next, point), this.unit);
      old = [...kept, ...broken.filter(({ wall, row }) => wall.isCurved && !row.isEquality)]
        .slice(-OLD_CUTS)
        .map(({ wall, row }) => ({ wall, row: { ...row, bound: -excess(row, move) } }));
      point = next;
    }
    return undefined;
  }

  /** Walks along the walls from a feasible point, for as long as the target comes nearer. */
  slide(from: number[], target: Vector): number[] {
    let point = from;
    let stride = 1;
    for (let step = 0; step < SLIDES; step++) {
      const gap = distance(point, target, this.unit);
      if (gap < 1e-9) break;
      const { cuts } = this.linearise(point);
      const touching = cuts.filter(({ wall, row }) => !wall.isCurved || row.bound < TOUCHING);
      const along = this.solve(point, between(point, target, stride), touching);
      if (!along || distance(along, point, this.unit) < 1e-3 * stride * gap) break;
      const next = this.restore(along);
      const nearer = next ? gap - distance(next, target, this.unit) : 0;
      const promised = gap - distance(along, target, this.unit);
      if (next && nearer > 0) point = next;
      if (nearer < 0.3 * promised) stride /= 2;
    }
    return point;
  }

  /** `isLost`: a broken wall shows no way back, for want of a value or a slope. */
  private linearise(point: Vector): { cuts: Cut[]; isLost: boolean } {
    const x = this.space.toX(point);
    const cuts: Cut[] = [];
    let isLost = false;
    for (const wall of this.space.walls) {
      this.effort.spend(wall.cost);
      const tangent = wall.tangentAt(x);
      const isEquality = wall.kind === "equality";
      const margin = isEquality ? 0 : (this.how.margin?.(wall, tangent, x) ?? 0);
      const row = rowOf({ ...tangent, gap: tangent.gap + margin }, this.unit, isEquality);
      if (row) cuts.push({ wall, row });
      else if (!isEquality && !(tangent.gap <= 0)) isLost = true;
    }
    return { cuts, isLost };
  }

  /** How far a row is broken at the point itself, beyond what a double can resolve there. */
  private missOf({ bound, isEquality, indices, weights }: Row, point: Vector): number {
    const grain = indices.reduce(
      (total, i, k) => total + Math.abs((weights[k] * point[i]) / this.unit[i]),
      0,
    );
    return (isEquality ? Math.abs(bound) : -bound) - 2 * Number.EPSILON * grain;
  }

  private solve(point: Vector, aim: Vector, cuts: readonly Cut[]): number[] | undefined {
    const steps = (to: Vector): number[] => over(minus(to, point), this.unit);
    const { low, high } = this.box;
    const polytope = { low: steps(low), high: steps(high), rows: cuts.map(({ row }) => row) };
    const move = nearest(steps(aim), polytope, this.effort);
    if (!move?.every(Number.isFinite)) return undefined;
    return plus(point, times(move, this.unit)).map((value, i) => clamp(value, low[i], high[i]));
  }
}

/** Earlier tangents stop a zigzag across a kink. One that forbids more than its wall does must go. */
function stillValid(old: readonly Cut[], cuts: readonly Cut[]): Cut[] {
  if (old.length === 0) return [];
  const bounds = new Map(cuts.map(({ wall, row }) => [wall, row.bound]));
  return old.filter(({ wall, row }) => (bounds.get(wall) ?? Infinity) < Math.min(row.bound, 0));
}
