import { sum } from "../../../maths/vector.js";
import type { Surface } from "../gp/surface.js";
import { MARGIN } from "../limits.js";
import { Inquiry } from "./inquiry.js";
import { limitErrorsAt, limitsAt, scaleOf } from "./limits.js";
import type { Model } from "./model.js";
import { siteOf, type Rival } from "./rivals.js";
import type { Spot } from "./scout.js";
import type { ModelState } from "./state.js";

interface Line {
  readonly surface: Surface;
  readonly inquiry: Inquiry;
}

/** For the loss, how each rival compares with the estimate; for an output, where its limits lie. */
export function inquiriesOf(
  model: Model,
  { multipliers }: ModelState,
  estimate: Spot,
  rivals: readonly Rival[],
): Line[] {
  const inquire = (surface: Surface, asked: readonly Rival[], isRelative: boolean): Line => {
    const questions = asked.map((spot) => ({
      site: siteOf(model, surface, spot),
      weight: spot.weight,
      isRelative,
    }));
    return { surface, inquiry: new Inquiry(surface, siteOf(model, surface, estimate), questions) };
  };
  const contenders = [{ ...estimate, weight: MARGIN / 2 }, ...rivals].map((spot) => {
    const limits = limitsAt(model, spot.theta);
    return { spot, limits, errors: limitErrorsAt(model, spot.theta, limits) };
  });
  const outputs = model.outputs.flatMap((surface, o) => {
    if (!surface) return [];
    const asked = contenders.map(({ spot, limits, errors }) => {
      const prices = limits.map(({ gap, sensitivity }, j) => {
        const isInDoubt = gap + (MARGIN + 1) * errors[j] > 0;
        const price =
          Math.min(3, Math.max(0.1, (multipliers[j] ?? 0) * scaleOf(model, j))) / scaleOf(model, j);
        return isInDoubt ? price * Math.abs(sensitivity[o]) : 0;
      });
      const slope = surface.warp.slopeAt(siteOf(model, surface, spot).mean);
      return { ...spot, weight: spot.weight * sum(prices) * slope };
    });
    return [
      inquire(
        surface,
        asked.filter(({ weight }) => weight > 0),
        false,
      ),
    ];
  });
  return model.loss ? [inquire(model.loss, rivals, true), ...outputs] : outputs;
}
