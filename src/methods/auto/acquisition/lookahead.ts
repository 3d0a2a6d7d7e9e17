import { addScaled, filled, floats } from "../../../maths/blocks.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { GaussianProcess, Posterior } from "../surrogate/process.js";

/**
 * A process as it will be once some planned points have been read. Their readings are not known, but
 * the doubt that they remove is (the kriging believer, Ginsbourger et al. 2010).
 */
export class Lookahead {
  private readonly deviations: number[] = [];
  /** For a block, a row for each planned point: what its reading will explain of each setting. */
  private readonly rows = new Map<Posterior, Float64Array[]>();

  /** `planned` may grow. Each of them holds one setting. */
  constructor(
    readonly process: GaussianProcess,
    private readonly planned: readonly Forecast[],
    private readonly declared: number,
  ) {}

  variances(forecast: Forecast): Float64Array {
    const block = forecast.of(this.process);
    const variances = floats(block.variances.length);
    variances.set(block.variances);
    for (const row of this.rowsOf(block)) {
      for (let i = 0; i < row.length; i++) variances[i] -= row[i] * row[i];
    }
    return filled(variances.length, (i) => Math.max(variances[i], 1e-9 * block.variances[i]));
  }

  /** `now` is `process.covariance` of the two. */
  covariance(a: Forecast, b: Forecast, now: Float64Array): Float64Array {
    const [left, right] = [a, b].map((forecast) => this.rowsOf(forecast.of(this.process)));
    const result = floats(now.length);
    result.set(now);
    left.forEach((row, k) => {
      const other = right[k];
      for (let i = 0, at = 0; i < row.length; i++) {
        for (let j = 0; j < other.length; j++) result[at++] -= row[i] * other[j];
      }
    });
    return result;
  }

  /** The variance of a reading about the latent function. */
  noiseAt(latent: number): number {
    return this.process.noise.at(latent, this.declared) + 1e-11;
  }

  /** These are the further rows of the Cholesky factor that the planned readings would add. */
  private rowsOf(block: Posterior, upTo = this.planned.length): Float64Array[] {
    let rows = this.rows.get(block);
    if (!rows) this.rows.set(block, (rows = []));
    for (let k = rows.length; k < upTo; k++) {
      const point = this.planned[k].of(this.process);
      const own = point === block ? rows : this.rowsOf(point, k);
      const row = this.process.covariance(point, block);
      let variance = point.variances[0];
      for (let j = 0; j < k; j++) {
        addScaled(row, rows[j], -own[j][0]);
        variance -= own[j][0] ** 2;
      }
      this.deviations[k] ??= Math.sqrt(Math.max(0, variance) + this.noiseAt(point.means[0]));
      for (let i = 0; i < row.length; i++) row[i] /= this.deviations[k];
      rows.push(row);
    }
    return rows;
  }
}
