import { floats } from "../../../maths/blocks.js";
import type { Vector } from "../../../maths/vector.js";
import type { Forecast } from "../surrogate/forecast.js";
import type { Model } from "../surrogate/model.js";
import type { Acquisition } from "./acquisition.js";

/**
 * For use with no model: a setting is worth less for each tried one that it resembles. Sharing one choice
 * already counts, so a screen tries each choice about equally often. `tried` may grow.
 */
export function spaceFilling({ encoding, free }: Model, tried: readonly Vector[]): Acquisition {
  const known = new Map<Forecast, { crowding: Float64Array; counted: number }>();
  const rate = encoding.layout.hasChoices ? 1.5 : 12 / Math.max(1, free);
  return (forecast) => {
    const sums = known.get(forecast) ?? { crowding: floats(forecast.settings.length), counted: 0 };
    known.set(forecast, sums);
    for (; sums.counted < tried.length; sums.counted++) {
      forecast.settings.forEach((x, i) => {
        const distance = encoding.distance(x, tried[sums.counted]);
        sums.crowding[i] += distance === 0 ? 1e3 : Math.exp(-rate * distance ** 2);
      });
    }
    return sums.crowding.map((crowding) => 1 / (1e-30 + crowding));
  };
}
