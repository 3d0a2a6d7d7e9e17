import { z } from "zod";
import { descent } from "./parts/descent.js";
import { descentFields, SPALL_DECAY } from "./parts/options.js";
import { simultaneous } from "./parts/perturbation.js";

const options = z
  .strictObject({
    name: z
      .literal("spsa")
      .describe("Projected SPSA (Sadegh): one pair a step, however many knobs."),
    ...descentFields,
  })
  .meta({ id: "SpsaMethod" });

/** θ ← P_G(θ − a_k·ĝ), with ĝ from one pair about θ pulled in from the walls (Sadegh, 1997). */
export const spsa = descent({
  options,
  decay: SPALL_DECAY,
  perturbation: simultaneous,
  memory: () => null,
  step: ({ gradient, descend }) => ({ theta: descend(gradient), memory: null }),
});
