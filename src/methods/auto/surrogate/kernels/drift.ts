import { floats } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** A baseline that wanders with time alone, over the time in the scalar `driftLength`. */
export const drift: Kernel = (pairs, { driftLength }) => {
  const [a, b] = [pairs.rows.times, pairs.columns.times];
  const rate = driftLength ** -2;
  const values = floats(pairs.length);
  pairs.eachRow((i, from, to, k) => {
    for (let j = from; j < to; j++, k++) values[k] = 1 / (1 + rate * (a[i] - b[j]) * (a[i] - b[j]));
  });
  return {
    values,
    addGradient(weights, by, { scalars }) {
      let total = 0;
      for (let k = 0; k < values.length; k++) total += weights[k] * values[k] * (1 - values[k]);
      scalars.driftLength += 2 * by * total;
    },
  };
};
