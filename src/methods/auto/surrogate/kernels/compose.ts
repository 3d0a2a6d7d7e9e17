import { addScaled, floats, inner } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** Σ σ²·k over some terms, each with its standard deviation σ in the scalar of its own name. */
export function sum(terms: Readonly<Record<string, Kernel>>): Kernel {
  const names = Object.keys(terms);
  return (pairs, scalars) => {
    const values = floats(pairs.length);
    const blocks = names.map((name) => terms[name](pairs, scalars));
    blocks.forEach((block, t) => addScaled(values, block.values, scalars[names[t]] ** 2));
    return {
      values,
      addGradient(weights, by, gradient) {
        blocks.forEach((block, t) => {
          const share = by * scalars[names[t]] ** 2;
          gradient.scalars[names[t]] += 2 * share * inner(weights, block.values);
          block.addGradient(weights, share, gradient);
        });
      },
    };
  };
}

export function product(first: Kernel, second: Kernel): Kernel {
  return (pairs, scalars) => {
    const [a, b] = [first(pairs, scalars), second(pairs, scalars)];
    return {
      values: times(a.values, b.values),
      addGradient(weights, by, gradient) {
        a.addGradient(times(weights, b.values), by, gradient);
        b.addGradient(times(weights, a.values), by, gradient);
      },
    };
  };
}

function times(a: Float64Array, b: Float64Array): Float64Array {
  const result = floats(a.length);
  for (let k = 0; k < a.length; k++) result[k] = a[k] * b[k];
  return result;
}
