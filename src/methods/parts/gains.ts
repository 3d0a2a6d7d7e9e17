import { LIMITS } from "../../limits.js";
import { clamp, scaled, type Vector } from "../../maths/vector.js";
import type { Problem } from "../problem.js";
import { gainFrom, type Tuning } from "./calibration.js";
import type { Decay, DescentOptions } from "./options.js";

/** The sequences a_k = a/(k+A)^alpha and c_k = c/k^gamma, by parameter. */
export class Gains {
  /** Undefined until a reading has shown some change. */
  readonly a?: Vector;
  readonly c: Vector;
  readonly A: number;
  readonly isCalibrating: boolean;

  constructor(
    { space, options }: Problem<DescentOptions>,
    tuning: Tuning,
    private readonly decay: Decay,
  ) {
    const listed = (gain: number | Vector): Vector =>
      typeof gain === "number" ? space.axes.map(() => gain) : gain;
    this.A = options.A ?? (options.a === undefined ? tuning.A : 0);
    this.c = listed(options.c ?? tuning.c.map((c, i) => c || 0.1 * space.shape.extents[i] || 1));
    this.isCalibrating = options.a === undefined && tuning.samples.length < tuning.samplesWanted;
    if (options.a !== undefined) this.a = listed(options.a);
    else if (tuning.firstGain) this.a = listed(tuning.firstGain * (1 + this.A) ** decay.alpha);
    else if (tuning.samples.length > 0) {
      const gain = gainFrom(tuning.samples) * (1 + this.A) ** decay.alpha;
      this.a = this.c.map((c) => clamp(gain * c * c, 1e-100, LIMITS.magnitude));
    }
  }

  stepAt(k: number): Vector | undefined {
    return this.a && scaled(this.a, (k + this.A) ** -this.decay.alpha);
  }

  widthAt(k: number): Vector {
    return scaled(this.c, k ** -this.decay.gamma);
  }
}
