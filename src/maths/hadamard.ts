import type { Random } from "./random.js";
import { range } from "./vector.js";

function isPrime(n: number): boolean {
  for (let divisor = 2; divisor * divisor <= n; divisor++) if (n % divisor === 0) return false;
  return true;
}

/** The least order of Paley's Hadamard matrices, a prime of the form 4k + 3 plus one, that has this many columns. */
export function hadamardOrder(columns: number): number {
  if (columns <= 2) return Math.max(1, columns);
  let order = 4 * Math.ceil(columns / 4);
  while (!isPrime(order - 1)) order += 4;
  return order;
}

/**
 * Row k of a Hadamard matrix whose rows, columns and signs `random` has shuffled. Over `hadamardOrder`
 * rows the columns are orthogonal, so no knob's effect is mistaken for another's.
 */
export function hadamardRow(columns: number, k: number, random: Random): number[] {
  const order = hadamardOrder(columns);
  const prime = order - 1;
  const isSquare = new Uint8Array(order);
  for (let n = 1; n < prime; n++) isSquare[(n * n) % prime] = 1;
  const row = random.shuffled(range(order))[k % order];
  return random
    .shuffled(range(order))
    .slice(0, columns)
    .map(
      (column) =>
        random.sign() *
        (row === prime || column === prime || isSquare[(row + column) % prime] ? 1 : -1),
    );
}
