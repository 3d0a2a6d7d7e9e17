import { mean } from "../../../maths/vector.js";
import type { Analysis } from "../../questions.js";
import type { Model } from "../surrogate/model.js";

/**
 * Each reading as the others predict it (Rasmussen and Williams 2006, equation 5.12), over all the members.
 * Readings that were merged to keep the model small are left out.
 */
export function crossValidationOf({ surrogates: [first] }: Model): Analysis["crossValidation"] {
  const { members, observations, sign } = first;
  const diagonals = members.map(({ factor }) => factor.inverseDiagonal());
  return observations.flatMap(({ point, values, count }, i) => {
    if (count > 1) return [];
    const each = members.map(({ warp, weights, data }, m) => {
      const latent = warp.toLatent(data.values[i]) - weights[i] / diagonals[m][i];
      const [low, middle, high] = [-1, 0, 1].map((z) =>
        warp.toValue(latent + z / Math.sqrt(diagonals[m][i])),
      );
      return { middle, deviation: (high - low) / 2 };
    });
    const predicted = mean(each.map(({ middle }) => middle));
    const spreads = each.map(({ middle, deviation }) => Math.hypot(deviation, middle - predicted));
    const stderr = Math.hypot(...spreads) / Math.sqrt(spreads.length);
    return [{ point, measured: values[0]!, predicted: sign * predicted, stderr }];
  });
}
