import { floats } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** A response that is only twice differentiable: Matérn's kernel with ν = 5/2. */
export const matern: Kernel = ({ squared, length }) => {
  const [values, falls] = [floats(length), floats(length)];
  for (let k = 0; k < length; k++) {
    const r = Math.sqrt(5 * squared[k]);
    const decay = Math.exp(-r);
    falls[k] = (1 + r) * decay;
    values[k] = falls[k] + (5 / 3) * squared[k] * decay;
  }
  return {
    values,
    addGradient(weights, by, { squared: slopes }) {
      for (let k = 0; k < length; k++) slopes[k] -= (5 / 6) * by * weights[k] * falls[k];
    },
  };
};
