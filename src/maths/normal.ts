const ROOT_TWO_PI = Math.sqrt(2 * Math.PI);
/** Below this the series converges quickly, and above it the continued fraction does. */
const TAIL = 3;

const density = (z: number): number => Math.exp((-z * z) / 2) / ROOT_TWO_PI;

/** For t above TAIL: 1/(t + 2/(t + 3/(t + …))), the inner part of Laplace's continued fraction. */
function tailFraction(t: number): number {
  let rest = 0;
  for (let k = Math.ceil(6 + 120 / (t * t)); k >= 1; k--) rest = k / (t + rest);
  return rest;
}

/** The chance that a standard normal number is below z. */
export function chanceBelow(z: number): number {
  if (z > TAIL) return 1 - chanceBelow(-z);
  if (z < -TAIL) return density(z) / (tailFraction(-z) - z);
  let total = z;
  for (let k = 3, term = z; Math.abs(term) > 1e-12; k += 2) total += term *= (z * z) / k;
  return 0.5 + density(z) * total;
}

/** E[max(0, z − Z)] for a standard normal Z. The usual formula loses all its digits in the tail. */
export function expectedExcess(z: number): number {
  if (z >= -TAIL) return z * chanceBelow(z) + density(z);
  const fraction = tailFraction(-z);
  return (density(z) * fraction) / (fraction - z);
}
