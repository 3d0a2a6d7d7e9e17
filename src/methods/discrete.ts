import { z } from "zod";
import { minus, over, times, type Vector } from "../maths/vector.js";
import { badField } from "../refusal.js";
import { settle } from "../space/settle.js";
import { descent } from "./parts/descent.js";
import { descentFields, NO_DECAY } from "./parts/options.js";
import { simultaneous } from "./parts/perturbation.js";
import type { Iteration } from "./parts/recipe.js";
import { resetOutside, resetRadius } from "./parts/reset.js";

const options = z
  .strictObject({
    name: z
      .literal("discrete")
      .describe("Fixed-gain SPSA for parameters with a `step` (Gerencsér, Hill and Vágó)."),
    ...descentFields,
    rounding: z
      .enum(["point", "step"])
      .optional()
      .describe("`point` (default) rounds probes and estimate; `step` rounds every move."),
    resetRadius,
  })
  .meta({ id: "DiscreteMethod" });

type Options = z.infer<typeof options>;

/** The paper's θ − [a·ĝ], which never leaves the grid and stalls once a·ĝ is under half a step. */
function roundedStep(iteration: Iteration<Options, unknown>): Vector {
  const { problem, theta, gain, gradient, descend } = iteration;
  const { space } = problem;
  const rounded = minus(theta, times(gain, gradient)).map((value, i) => {
    const axis = space.axes[i];
    return axis.grid ? axis.toTheta(axis.snap(axis.toX(value))) : value;
  });
  const x = settle(space, descend(over(minus(theta, rounded), gain)));
  return x ? space.toTheta(x) : theta;
}

/** Fixed-gain SPSA whose probes and estimate lie on the grid (Gerencsér, Hill and Vágó, 1999). */
export const discrete = descent({
  options,
  decay: NO_DECAY,
  perturbation: simultaneous,
  validate({ space }) {
    if (space.axes.some((axis) => axis.grid)) return;
    const cure = 'Give the parameters a `step`, or use method "fixed-gain" or "spsa".';
    throw badField("method.name", `"discrete" searches a grid, and there is none. ${cure}`);
  },
  memory: () => ({ resets: 0 }),

  step(iteration) {
    const { problem, memory, gradient, descend } = iteration;
    const { space, options } = problem;
    const theta = options.rounding === "step" ? roundedStep(iteration) : descend(gradient);
    const ball = { centre: space.toTheta(space.start), radius: options.resetRadius };
    const home = resetOutside(space, theta, ball);
    return home ? { theta: home, memory: { resets: memory.resets + 1 } } : { theta, memory };
  },

  report: ({ options: { rounding = "point" } }, { memory }) => ({
    options: { rounding },
    findings: memory,
  }),
});
