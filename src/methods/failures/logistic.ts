import { Cholesky } from "../../maths/cholesky.js";
import {
  centroid,
  distance,
  dot,
  minus,
  norm,
  plus,
  rms,
  scaled,
  zeros,
  type Vector,
} from "../../maths/vector.js";

const NEWTON_STEPS = 12;
/** Lets the log odds change by about 25 over the spread of the readings: an edge is sharp. */
const RIDGE = 25 ** -2;

/** The direction from successes to failures, of length 1, by logistic regression. */
export function separatingDirection(
  successes: readonly Vector[],
  failures: readonly Vector[],
): Vector | undefined {
  const origin = centroid(failures);
  const points = [...successes, ...failures];
  const spread = rms(points.map((point) => distance(point, origin))) || 1;
  const rows = points.map((point) => [...scaled(minus(point, origin), 1 / spread), 1]);
  const n = origin.length + 1;
  let weights = zeros(n);
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const pull = scaled(weights, -RIDGE);
    const curvature = new Float64Array(n * n);
    for (let i = 0; i < n; i++) curvature[i * n + i] = RIDGE;
    rows.forEach((row, r) => {
      const chance = 1 / (1 + Math.exp(-dot(weights, row)));
      for (let i = 0; i < n; i++) {
        pull[i] += (Number(r >= successes.length) - chance) * row[i];
        for (let j = 0; j <= i; j++)
          curvature[i * n + j] += chance * (1 - chance) * row[i] * row[j];
      }
    });
    const change = Cholesky.of(curvature, n)?.solve(pull);
    if (!change) break;
    weights = plus(weights, [...change]);
  }
  const direction = weights.slice(0, -1);
  return norm(direction) > 0 ? scaled(direction, 1 / norm(direction)) : undefined;
}
