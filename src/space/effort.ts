/**
 * A cap on work, counted in rough arithmetic steps. A clock would do the same job, but would give
 * different points on a faster machine.
 */
export class Effort {
  constructor(private left = 3e7) {}

  get isSpent(): boolean {
    return this.left <= 0;
  }

  /** False once nothing is left. */
  spend(steps: number): boolean {
    this.left -= steps;
    return this.left > 0;
  }
}
