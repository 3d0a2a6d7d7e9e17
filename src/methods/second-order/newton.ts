import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import {
  dot,
  largest,
  minus,
  norm,
  over,
  plus,
  scaled,
  smallest,
  times,
} from "../../maths/vector.js";
import type { Vector } from "../../maths/vector.js";
import { Effort } from "../../space/effort.js";
import { project } from "../../space/project.js";
import { nearest } from "../../space/qp/nearest.js";
import type { Row } from "../../space/qp/polytope.js";
import type { Space } from "../../space/space.js";
import { doubtOf, type Curvature } from "./hessian.js";

export interface Newton {
  readonly theta: Vector;
  readonly gradient: Vector;
  readonly gain: Vector;
  /** The unit of length of `curvature`. */
  readonly c: Vector;
  readonly curvature: Curvature;
  /** The furthest that each parameter may move. */
  readonly limits: Vector;
}

const WORST_CONDITION = 1e8;

/**
 * θ − a·H⁻¹·ĝ, projected in H's metric. H takes the magnitudes of its eigenvalues, with a floor
 * that rises until the step is short enough, so a step that is cut turns towards the gradient.
 */
export function newtonStep(space: Space, newton: Newton): Vector {
  const { theta, gradient, gain, c, curvature, limits } = newton;
  const size = largest(curvature.matrix.map((row) => largest(row.map(Math.abs))));
  const slope = norm(times(gradient, c));
  if (slope === 0) return theta;
  const { realEigenvalues: values, eigenvectorMatrix: vectors } = new EigenvalueDecomposition(
    new Matrix(curvature.matrix.map((row) => scaled(row, 1 / (size || 1)))),
    { assumeSymmetric: true },
  );
  const lengths = c.map((width, i) => (limits[i] > 0 ? width * Math.sqrt(gain[i]) : 0));
  const axes = vectors.to2DArray().map((row, i) => scaled(row, lengths[i]));

  const magnitudes = values.map((value) => size * Math.abs(value));
  const least = Math.max(size, slope) / WORST_CONDITION;
  let floor = Math.max(doubtOf(curvature), smallest(magnitudes), least);
  for (;;) {
    const give = magnitudes.map((magnitude) => 1 / Math.sqrt(Math.max(magnitude, floor)));
    const move = allowedMove(
      space,
      theta,
      axes.map((row) => times(row, give)),
      gradient,
    );
    const excess = largest(over(move, limits).map(Math.abs));
    // The walls were taken as flat, so a curved one may still be crossed by a little.
    if (!(excess > 1)) return project(space, plus(theta, move), { anchor: theta }) ?? theta;
    floor *= Math.max(excess, 1.5);
  }
}

/** With a·H⁻¹ = B·Bᵀ a move is B·z, and projecting z is projecting in H's metric. */
function allowedMove(space: Space, theta: Vector, b: readonly Vector[], gradient: Vector): Vector {
  const free = theta.map((_, j) => -b.reduce((sum, row, i) => sum + row[j] * gradient[i], 0));
  const length = norm(free) || 1;
  const basis = b.map((row) => scaled(row, length));
  const [low, high] = [-Infinity, Infinity].map((bound) => free.map(() => bound));
  const rows = wallsAround(space, theta, basis);
  const target = scaled(free, 1 / length);
  const z = nearest(target, { low, high, rows }, new Effort(3e6)) ?? target;
  return basis.map((row) => dot(row, z));
}

/** The bounds, and the walls to first order, as rows over z. */
function wallsAround(space: Space, theta: Vector, basis: readonly Vector[]): Row[] {
  const indices = theta.map((_, j) => j);
  const row = (slopes: Vector, room: number, isEquality = false): Row[] => {
    const size = norm(slopes);
    const bound = isEquality ? 0 : Math.max(0, room) / size;
    if (!(size > 0 && size < Infinity && Number.isFinite(bound))) return [];
    return [{ indices, weights: scaled(slopes, 1 / size), bound, isEquality }];
  };
  const [above, below] = [minus(space.box.high, theta), minus(theta, space.box.low)];
  const x = space.toX(theta);
  return [
    ...basis.flatMap((axis, i) => [...row(axis, above[i]), ...row(scaled(axis, -1), below[i])]),
    ...space.walls.flatMap((wall) => {
      const tangent = wall.tangentAt(x);
      const involved = tangent.indices.map((i) => basis[i]);
      const slopes = indices.map((j) =>
        dot(
          tangent.slopes,
          involved.map((axis) => axis[j]),
        ),
      );
      return row(slopes, -tangent.gap, wall.kind === "equality");
    }),
  ];
}
