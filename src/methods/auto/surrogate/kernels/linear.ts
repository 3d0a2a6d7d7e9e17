import { addScaled } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** A plane; over choices, their main effects. Times itself, it gives quadratics and interactions. */
export const linear: Kernel = ({ product }) => ({
  values: product,
  addGradient: (weights, by, gradient) => addScaled(gradient.product, weights, by),
});
