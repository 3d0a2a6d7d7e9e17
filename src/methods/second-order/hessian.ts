import { dot, rms, zeros, type Vector } from "../../maths/vector.js";

/** One measurement of the Hessian: uᵀ·H·v = d. */
export interface Bend {
  readonly u: Vector;
  readonly v: Vector;
  readonly d: number;
}

/** What is known of the Hessian, with lengths in units of c. */
export interface Curvature {
  readonly matrix: readonly Vector[];
  readonly bends: readonly Bend[];
  /** By how much the matrix failed to foresee the latest bends. */
  readonly misses: Vector;
}

const FEWEST_BENDS = 12;
const MOST_BENDS = 120;
const MISSES = 6;
const SWEEPS = 4;

export function noCurvature(p: number): Curvature {
  return { matrix: zeros(p).map(() => zeros(p)), bends: [], misses: [] };
}

/**
 * Nudges the matrix towards each of the latest bends in turn (Kaczmarz's method). Without noise
 * its error then falls geometrically, where that of Spall's running mean falls as 1/√k.
 */
export function withBend(known: Curvature, bend: Bend): Curvature {
  const p = bend.u.length;
  const kept = Math.min(MOST_BENDS, Math.max(FEWEST_BENDS, p * (p + 1)));
  const bends = [...known.bends.slice(1 - kept), bend];
  const matrix = known.matrix.map((row) => [...row]);
  const misses = [...known.misses.slice(1 - MISSES), missOf(matrix, bend)];
  for (let sweep = 1; sweep <= SWEEPS; sweep++) {
    for (const each of bends) nudge(matrix, each, 1 / sweep);
  }
  return { matrix, bends, misses };
}

/** About how far out an eigenvalue may be. None that is smaller can be trusted. */
export function doubtOf({ misses, matrix }: Curvature): number {
  return misses.length > 0 ? rms(misses) / Math.sqrt(matrix.length) : 0;
}

function missOf(matrix: readonly Vector[], { u, v, d }: Bend): number {
  return matrix.reduce((miss, row, i) => miss - u[i] * dot(row, v), d);
}

/** The smallest symmetric change that removes a share of the miss. */
function nudge(matrix: number[][], bend: Bend, share: number): void {
  const { u, v } = bend;
  const size = (share * missOf(matrix, bend)) / (dot(u, u) * dot(v, v) + dot(u, v) ** 2);
  matrix.forEach((row, i) => {
    for (let j = 0; j < row.length; j++) row[j] += size * (u[i] * v[j] + v[i] * u[j]);
  });
}
