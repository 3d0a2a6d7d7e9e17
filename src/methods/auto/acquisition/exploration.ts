import { filled } from "../../../maths/blocks.js";
import { expectedExcess } from "../../../maths/normal.js";
import { smallest, type Vector } from "../../../maths/vector.js";
import type { Space } from "../../../space/space.js";
import type { Objective } from "../objective/objective.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Model } from "../surrogate/model.js";
import type { Acquisition, Planned } from "./acquisition.js";

/** Whether the search looks for other peaks. */
export function isExplored({ problem, encoding, settings, free }: Model): boolean {
  const isRoaming = !problem.track && problem.safe.length === 0 && !encoding.layout.hasChoices;
  return isRoaming && free <= settings.mostExplored;
}

/**
 * Expected improvement from a peak that the model has not seen. A fit is sure of the gaps between its
 * readings, and takes a narrow peak's skirts for noise. So in those gaps its doubt is widened, and
 * part of the noise counts as doubt too. `tried` may grow.
 */
export function exploration(
  { model, limits, measured, utility }: Objective,
  tried: readonly Vector[],
  planned: Planned,
): Acquisition {
  const { encoding, settings, free, problem } = model;
  const process = model.surrogates[0].process!;
  const { warp } = process;
  const kept = Array.from(measured.meansOf(process)).filter((_, i) =>
    limits.every((limit) => !(limit.gapAt(measured, i) > 0)),
  );
  const best = smallest(kept);
  const rate = 1 / (settings.sight ** 2 * free);
  const novelty = (x: Vector): number =>
    1 - Math.exp(-rate * smallest(tried.map((other) => encoding.distance(x, other))) ** 2);

  return (forecast: Forecast) => {
    const lookahead = planned.lookahead(process);
    const variances = lookahead.variances(forecast);
    const { means } = forecast.of(process);
    return filled(kept.length > 0 ? means.length : 0, (i) => {
      const x = forecast.settings[i];
      const fresh = novelty(x);
      const doubt = settings.exploreBoldness ** 2 * variances[i];
      const deviation = Math.sqrt(
        fresh * (doubt + settings.noiseAsDoubt ** 2 * lookahead.noiseAt(means[i])),
      );
      const gain =
        warp.slopeAt(best) * deviation * expectedExcess((best - means[i]) / deviation) || 0;
      const chance = limits.reduce((rest, limit) => rest * limit.chanceKept(forecast, i), 1);
      return (gain / utility.ranges[0]) * fresh * chance * shareInside(problem.space, x, settings);
    });
  };
}

/** A reading at a bound sees only half of what lies about it. */
function shareInside({ axes, box }: Space, x: Vector, settings: Model["settings"]): number {
  return axes.reduce((share, axis, i) => {
    if (axis.isHeld || axis.isPeriodic || axis.isContext) return share;
    const theta = axis.toTheta(x[i]);
    const gap = Math.min(theta - box.low[i], box.high[i] - theta) / axis.size;
    return share * (1 - settings.edgeLoss * Math.exp(-gap / settings.edgeWidth));
  }, 1);
}
