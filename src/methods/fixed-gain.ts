import { z } from "zod";
import { norm, times } from "../maths/vector.js";
import { descent } from "./parts/descent.js";
import { descentFields, NO_DECAY, refuseTracking } from "./parts/options.js";
import { simultaneous } from "./parts/perturbation.js";
import { resetOutside, resetRadius } from "./parts/reset.js";
import { NO_TREND, slopeOf, withPoint } from "./parts/trend.js";

const options = z
  .strictObject({
    name: z
      .literal("fixed-gain")
      .describe("SPSA with a constant gain (Gerencsér and Vágó): fast where there is no noise."),
    ...descentFields,
    beta: z.number().gt(0).max(1).optional().describe("c_k = c·beta^k; 1 by default."),
    resetRadius,
  })
  .meta({ id: "FixedGainMethod" });

/** Below this share of c, a pair's difference would be all rounding. */
const LEAST_SHRINKAGE = 1e-9;
const ROUNDING = 1e-13;

/**
 * θ ← θ − a·ĝ, and back to the start on leaving the ball (Gerencsér and Vágó, 2000). The optimum
 * is unknown, so the Lyapunov exponent is read from ln|ĝ|, which falls at the same rate as the error.
 */
export const fixedGain = descent({
  options,
  decay: NO_DECAY,
  perturbation: simultaneous,
  validate(problem) {
    if ((problem.options.beta ?? 1) < 1) refuseTracking(problem, "`beta` shrinks its pairs");
  },
  memory: () => ({ resets: 0, decay: NO_TREND }),
  shrinkage: ({ options: { beta = 1 } }, k) => Math.max(beta ** k, LEAST_SHRINKAGE),

  step({ problem: { space, options }, memory: { resets, decay }, k, gradient, evidence, descend }) {
    const theta = descend(gradient);
    const ball = { centre: space.toTheta(space.start), radius: options.resetRadius };
    const home = resetOutside(space, theta, ball);
    if (home) return { theta: home, memory: { resets: resets + 1, decay: NO_TREND } };

    const rise = norm(times(gradient, evidence.layout.c));
    const isResolved = rise > ROUNDING * Math.abs(evidence.level() ?? 0);
    const longer = isResolved ? withPoint(decay, k, Math.log(norm(gradient))) : decay;
    return { theta, memory: { resets, decay: longer } };
  },

  report({ options: { beta = 1 } }, { memory: { resets, decay } }) {
    const lyapunov = slopeOf(decay);
    return { options: { beta }, findings: { resets, ...(lyapunov !== undefined && { lyapunov }) } };
  },
});
