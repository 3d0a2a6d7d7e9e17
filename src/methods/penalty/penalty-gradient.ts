import { argmin, clamp, dot, plus, times, type Vector } from "../../maths/vector.js";
import type { Linearised } from "../limits/constraint-model.js";

export type Kind = "quadratic" | "lagrangian" | "absolute";

/** One soft constraint in one iteration. Its factor f adds f·∇q to the gradient. */
export interface Term extends Linearised {
  /** The multiplier; 0 unless the penalty is Lagrangian. */
  readonly lambda: number;
  /** The factor that it is likely to have. */
  readonly expected: number;
  /** The penalty acts on weight·q. */
  readonly weight: number;
}

const SWEEPS = 12;

/** r·∇P = Σ f·∇q at the iterate: Wang and Spall's equations 12, 14 and 17. */
export function explicitFactors(kind: Kind, terms: readonly Term[], r: number): number[] {
  if (kind !== "absolute") {
    return terms.map(({ gap, lambda, weight }) => Math.max(0, lambda + r * weight ** 2 * gap));
  }
  const worst = argmin(terms.map(({ gap, weight }) => -gap * weight));
  return terms.map(({ gap, weight }, j) => (j === worst && gap > 0 ? r * weight : 0));
}

/**
 * The same factors, taken where the step ends: an implicit step, which no stiffness can make
 * unstable. `direction` is the step's direction with each factor as expected.
 */
export function implicitFactors(
  kind: Kind,
  terms: readonly Term[],
  r: number,
  { gain, direction }: { gain: Vector; direction: Vector },
): number[] {
  const factors = terms.map(({ expected }) => expected);
  let heading = direction;
  for (let sweep = 0; sweep < Math.min(SWEEPS, terms.length ** 2); sweep++) {
    terms.forEach(({ gap, gradient, lambda, weight }, j) => {
      const lever = times(gain, gradient);
      const slack = kind === "absolute" ? 0 : 1 / (r * weight ** 2);
      const unmet = gap - dot(lever, heading) - slack * (factors[j] - lambda);
      const wanted = factors[j] + unmet / (dot(lever, gradient) + slack);
      if (!Number.isFinite(wanted)) return;
      const factor = clamp(wanted, 0, kind === "absolute" ? r * weight : Infinity);
      heading = plus(heading, gradient, factor - factors[j]);
      factors[j] = factor;
    });
  }
  return factors;
}
