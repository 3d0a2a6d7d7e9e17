import { floats } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** A constant for each rig, and one for imported data. */
export const offset: Kernel = (pairs) => {
  const [a, b] = [pairs.rows.rigs, pairs.columns.rigs];
  const values = floats(pairs.length);
  pairs.eachRow((i, from, to, k) => {
    for (let j = from; j < to; j++, k++) values[k] = a[i] === b[j] ? 1 : 0;
  });
  return { values, addGradient() {} };
};
