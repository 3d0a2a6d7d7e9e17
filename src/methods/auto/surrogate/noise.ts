import { clamp } from "../../../maths/vector.js";
import type { Scalars } from "./kernels/kernel.js";
import type { Data } from "./process.js";
import type { Warp } from "./warp.js";

/**
 * The variance of a reading on the warped scale. One part is even on that scale, or grows along it,
 * as when noise follows the signal. The other is even in the reading's own units, and comes on top
 * of any error bar that the user has declared.
 */
export class Noise {
  constructor(
    private readonly scalars: Scalars,
    private readonly warp: Warp,
  ) {}

  at(latent: number, declared = 0): number {
    const { noise = 0, noiseGrowth = 1, plainNoise } = this.scalars;
    const { span, bend } = this.warp;
    const slope = this.warp.slopeAt(latent);
    const plain = ((plainNoise * span) / slope) ** 2 + (declared / slope) ** 2;
    const warped = (noise * noiseGrowth ** clamp(latent, 0, 1)) ** 2;
    // By the slope alone, a reading on a peak's floor would say nothing; it does say "no peak here".
    return warped + plain / (1 + 2 * plain * bend ** 2);
  }

  ofDatum({ levels, declared, counts }: Data, i: number): number {
    return this.at(this.warp.toLatent(levels[i]), declared[i]) / counts[i];
  }
}
