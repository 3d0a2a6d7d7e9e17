import { argmin, clamp, dot, plus, times, type Vector } from "../../maths/vector.js";
import type { Gauge } from "./gauge.js";

export type Kind = "quadratic" | "lagrangian" | "absolute";

/** One soft constraint in one iteration. Its force f adds f·∇q to the gradient. */
export interface Spring extends Gauge {
  /** The multiplier; 0 unless the penalty is Lagrangian. */
  readonly lambda: number;
  /** The force that it is likely to exert. */
  readonly expected: number;
  /** The penalty acts on weight·q. */
  readonly weight: number;
}

const SWEEPS = 12;

/** r·∇P = Σ f·∇q at the iterate: Wang and Spall's equations 12, 14 and 17. */
export function forcesHere(kind: Kind, springs: readonly Spring[], r: number): number[] {
  if (kind !== "absolute") {
    return springs.map(({ gap, lambda, weight }) => Math.max(0, lambda + r * weight ** 2 * gap));
  }
  const worst = argmin(springs.map(({ gap, weight }) => -gap * weight));
  return springs.map(({ gap, weight }, j) => (j === worst && gap > 0 ? r * weight : 0));
}

/**
 * The same forces, taken where the step ends: an implicit step, which no stiffness can make
 * unstable. `direction` is the step's direction with each force as expected.
 */
export function forcesAhead(
  kind: Kind,
  springs: readonly Spring[],
  r: number,
  { gain, direction }: { gain: Vector; direction: Vector },
): number[] {
  const forces = springs.map(({ expected }) => expected);
  let heading = direction;
  for (let sweep = 0; sweep < Math.min(SWEEPS, springs.length ** 2); sweep++) {
    springs.forEach(({ gap, slope, lambda, weight }, j) => {
      const lever = times(gain, slope);
      const slack = kind === "absolute" ? 0 : 1 / (r * weight ** 2);
      const unmet = gap - dot(lever, heading) - slack * (forces[j] - lambda);
      const wanted = forces[j] + unmet / (dot(lever, slope) + slack);
      if (!Number.isFinite(wanted)) return;
      const force = clamp(wanted, 0, kind === "absolute" ? r * weight : Infinity);
      heading = plus(heading, slope, force - forces[j]);
      forces[j] = force;
    });
  }
  return forces;
}
