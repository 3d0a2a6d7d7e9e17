/**
 * Maps readings onto [0, 1] along a shifted log. A bend above 0 squeezes the high readings, as a cost
 * with a long tail needs; one below 0 stretches them, as a peak on a flat floor needs. Beyond the
 * readings' range it goes on straight.
 */
export class Warp {
  readonly bend: number;
  private readonly growth: number;

  constructor(
    private readonly low: number,
    readonly span: number,
    bend: number,
  ) {
    this.bend = Math.abs(bend) < 1e-6 ? 1e-6 : bend;
    this.growth = Math.expm1(this.bend);
  }

  toLatent(value: number): number {
    const share = (value - this.low) / this.span;
    const inside = Math.min(1, Math.max(0, share));
    const latent = Math.log1p(this.growth * inside) / this.bend;
    return share === inside
      ? latent
      : latent + ((share - inside) * this.span) / this.slopeAt(latent);
  }

  toValue(latent: number): number {
    const inside = Math.min(1, Math.max(0, latent));
    const share = Math.expm1(this.bend * inside) / this.growth;
    const beyond = latent === inside ? 0 : (latent - inside) * this.slopeAt(inside);
    return this.low + this.span * share + beyond;
  }

  /** d value / d latent */
  slopeAt(latent: number): number {
    const inside = Math.min(1, Math.max(0, latent));
    return (this.span * this.bend * Math.exp(this.bend * inside)) / this.growth;
  }
}
