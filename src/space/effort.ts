/**
 * A cap on work, counted in steps of a few machine operations. A clock would do the same job, but
 * would give different points on a faster machine.
 */
export class Effort {
  constructor(
    private left = 3e7,
    private readonly whole?: Effort,
  ) {}

  get isSpent(): boolean {
    return !this.affords(0);
  }

  affords(steps: number): boolean {
    return this.left > steps && (this.whole?.affords(steps) ?? true);
  }

  /** False once nothing is left. */
  spend(steps: number): boolean {
    this.left -= steps;
    this.whole?.spend(steps);
    return !this.isSpent;
  }

  /** A share of what is left, so that one hopeless try cannot starve the next. */
  part(share: number): Effort {
    return new Effort(share * this.left, this);
  }
}
