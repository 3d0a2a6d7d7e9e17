/** A double's shortest decimal form, as digits × 10^exponent. */
function decimalOf(value: number): { digits: bigint; exponent: number } {
  const [mantissa, power] = value.toExponential().split("e");
  const [whole, fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), exponent: Number(power) - fraction.length };
}

/** The values origin + k·step, worked out in decimal: 0.3, never 0.30000000000000004. */
export class Grid {
  private readonly places: number;
  private readonly exact: { origin: bigint; step: bigint };
  private readonly quick: { origin: number; step: number; divisor: number };

  constructor(
    readonly origin: number,
    readonly step: number,
  ) {
    const parts = [decimalOf(origin), decimalOf(step)];
    this.places = Math.max(0, -parts[0].exponent, -parts[1].exponent);
    const [first, gap] = parts.map((p) => p.digits * 10n ** BigInt(p.exponent + this.places));
    this.exact = { origin: first, step: gap };
    this.quick = { origin: Number(first), step: Number(gap), divisor: Number(`1e${this.places}`) };
  }

  get isInteger(): boolean {
    return this.places === 0;
  }

  value(index: number): number {
    if (!Number.isFinite(index)) return index;
    const { origin, step, divisor } = this.quick;
    // Dividing two exactly held numbers rounds once, just as reading the decimal does.
    if (this.places <= 22 && Math.abs(origin) + Math.abs(index * step) < 2 ** 53) {
      return (origin + index * step) / divisor + 0;
    }
    return Number(`${this.exact.origin + BigInt(index) * this.exact.step}e-${this.places}`);
  }

  /** How many steps from the origin, fractions included. */
  position(value: number): number {
    return (value - this.origin) / this.step;
  }

  index(value: number): number {
    return Math.round(this.position(value));
  }

  nearest(value: number): number {
    return this.value(this.index(value));
  }

  shifted(value: number, steps: number): number {
    return this.value(this.index(value) + steps);
  }

  atMost(value: number): number {
    const nearest = this.nearest(value);
    return nearest <= value ? nearest : this.shifted(value, -1);
  }

  atLeast(value: number): number {
    const nearest = this.nearest(value);
    return nearest >= value ? nearest : this.shifted(value, 1);
  }

  /** The whole steps that fit in a length; 0.3 holds three steps of 0.1. */
  stepsIn(length: number): number {
    return Math.floor((length / this.step) * (1 + 4 * Number.EPSILON));
  }
}
