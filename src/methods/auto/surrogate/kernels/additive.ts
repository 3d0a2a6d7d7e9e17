import { floats } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** A sum of curves, one in each numeric knob (Duvenaud et al. 2011), each with a Cauchy kernel. */
export const additive: Kernel = (pairs) => {
  const { width, numeric, scaled: a } = pairs.rows;
  const b = pairs.columns.scaled;
  // Length scales grow with the number of knobs, and one knob alone is seen over a shorter distance.
  const rate = numeric / 4;
  const values = floats(pairs.length);
  pairs.eachRow((i, from, to, k) => {
    for (let j = from; j < to; j++, k++) {
      let total = 0;
      for (let f = 0; f < numeric; f++) {
        const gap = a[i * width + f] - b[j * width + f];
        total += 1 / (1 + rate * gap * gap);
      }
      values[k] = total / numeric;
    }
  });
  return {
    values,
    addGradient(weights, by, { rows, columns }) {
      pairs.eachRow((i, from, to, k) => {
        for (let j = from; j < to; j++, k++) {
          const weight = (2 * rate * by * weights[k]) / numeric;
          for (let f = 0; f < numeric; f++) {
            const gap = a[i * width + f] - b[j * width + f];
            const spread = 1 + rate * gap * gap;
            const fall = (weight * gap) / (spread * spread);
            rows[i * width + f] -= fall;
            columns[j * width + f] += fall;
          }
        }
      });
    },
  };
};
