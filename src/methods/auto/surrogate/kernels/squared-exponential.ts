import { floats } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** A response that is infinitely smooth: exp(−r²/2). */
export const squaredExponential: Kernel = ({ squared, length }) => {
  const values = floats(length);
  for (let k = 0; k < length; k++) values[k] = Math.exp(-0.5 * squared[k]);
  return {
    values,
    addGradient(weights, by, { squared: slopes }) {
      for (let k = 0; k < length; k++) slopes[k] -= 0.5 * by * weights[k] * values[k];
    },
  };
};
