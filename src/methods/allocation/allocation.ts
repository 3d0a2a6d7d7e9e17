import { z } from "zod";
import { LIMITS } from "../../limits.js";
import { descent } from "../parts/descent.js";
import { descentFields, NO_DECAY } from "../parts/options.js";
import { agreement, checkClasses, senseByClass, userClass } from "./classes.js";
import { checkResources } from "./resources.js";
import { transfers } from "./transfers.js";

const options = z
  .strictObject({
    name: z
      .literal("allocation")
      .describe("Shares fixed totals among classes (Gerencsér, Hill and Vágó)."),
    ...descentFields,
    classes: z
      .array(userClass)
      .min(1)
      .max(LIMITS.outputs)
      .optional()
      .describe("Where each class reports its own cost, a pair tells far more."),
  })
  .meta({ id: "AllocationMethod" });

/** θ_j ← θ_j − a·(H_j − H_k) and the reverse for k, over a cyclic schedule of pairs (j, k). */
export const allocation = descent({
  options,
  decay: NO_DECAY,
  perturbation: transfers,
  widthShare: 0.03,
  validate(problem) {
    checkResources(problem.space);
    if (problem.options.classes) checkClasses(problem, problem.options.classes);
  },
  memory: () => ({ agreement: 0 }),

  sense({ problem, memory, evidence, c }) {
    const { classes } = problem.options;
    if (!classes) return undefined;
    const sign = memory.agreement + agreement(problem, classes, evidence) < 0 ? -1 : 1;
    return senseByClass(problem, classes, evidence, { sign, c });
  },

  step({ problem, memory, evidence, gradient, descend }) {
    const vote = agreement(problem, problem.options.classes ?? [], evidence);
    return { theta: descend(gradient), memory: { agreement: memory.agreement + vote } };
  },
});
