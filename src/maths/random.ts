import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";
import type { RandomGenerator } from "pure-rand/types/RandomGenerator";

function mix(word: number): number {
  let z = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  z = Math.imul(z ^ (z >>> 13), 0xc2b2ae35);
  return z ^ (z >>> 16);
}

/**
 * A stream of random numbers named by whole numbers, such as a seed and a round's number.
 * The same name always gives the same stream, so no generator has to be stored.
 */
export class Random {
  private readonly generator: RandomGenerator;

  constructor(...name: number[]) {
    const words = name.flatMap((part) => [part | 0, Math.floor(part / 2 ** 32) | 0]);
    const lane = (salt: number): number =>
      words.reduce((hash, word) => mix(hash + 0x9e3779b9 + mix(word + salt)), salt);
    this.generator = xoroshiro128plusFromState([1, 2, 3, 4].map(lane));
  }

  /** Strictly between 0 and 1. */
  uniform(): number {
    return ((this.generator.next() >>> 0) + 0.5) / 2 ** 32;
  }

  normal(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform());
  }

  sign(): number {
    return this.uniform() < 0.5 ? -1 : 1;
  }

  below(n: number): number {
    return Math.floor(this.uniform() * n);
  }

  logUniform(low: number, high: number): number {
    return low * (high / low) ** this.uniform();
  }

  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  shuffled<T>(items: readonly T[]): T[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = this.below(i + 1);
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}
