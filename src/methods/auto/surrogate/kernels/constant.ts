import { floats } from "../../../../maths/blocks.js";
import type { Kernel } from "./kernel.js";

/** The readings' overall level. */
export const constant: Kernel = ({ length }) => ({
  values: floats(length).fill(1),
  addGradient() {},
});
