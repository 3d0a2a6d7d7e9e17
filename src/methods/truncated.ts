import { z } from "zod";
import { LIMITS } from "../limits.js";
import { norm, type Vector } from "../maths/vector.js";
import { badField } from "../refusal.js";
import { quote, suggest } from "../words.js";
import { descent } from "./parts/descent.js";
import { checkLength, descentFields, positive, SPALL_DECAY } from "./parts/options.js";
import { simultaneous } from "./parts/perturbation.js";
import { resetOutside } from "./parts/reset.js";
import type { Problem } from "./problem.js";

const setting = z.number().min(-LIMITS.magnitude).max(LIMITS.magnitude);

const options = z
  .strictObject({
    name: z
      .literal("truncated")
      .describe("SPSA with growing truncations (Uosaki et al.): safe on a steep, unbounded loss."),
    ...descentFields,
    radius: positive.optional().describe("K_0 in K_j = radius·growth^j. Chosen if left out."),
    growth: z.number().gt(1).max(1e6).optional().describe("See `radius`; 2 by default."),
    anchor: z
      .union([z.array(setting).max(LIMITS.parameters), z.record(z.string(), setting)])
      .optional()
      .describe("A rough guess at the optimum, as a list or by name; the start by default."),
  })
  .meta({ id: "TruncatedMethod" });

type Options = z.infer<typeof options>;

const GROWTH = 2;

/** As the rig sees it. */
function anchorOf({ space, options: { anchor = {} } }: Problem<Options>): Vector {
  if (Array.isArray(anchor)) return anchor;
  const given = new Map(Object.entries(anchor));
  return space.names.map((name, i) => given.get(name) ?? space.start[i]);
}

function validate(problem: Problem<Options>): void {
  const { names, axes } = problem.space;
  const { anchor = [] } = problem.options;
  checkLength(problem, "anchor", problem.options.anchor);
  const unknown = Object.keys(Array.isArray(anchor) ? {} : anchor).find((n) => !names.includes(n));
  if (unknown !== undefined) {
    throw badField(
      "method.anchor",
      `${quote(unknown)} is no parameter. ${suggest(unknown, names)}`,
    );
  }
  const values = anchorOf(problem);
  const unloggable = axes.find((axis, i) => axis.isLog && values[i] <= 0);
  if (unloggable) {
    throw badField("method.anchor", `${quote(unloggable.name)} has a log scale. Make it above 0.`);
  }
}

/** A step that lands further than K_σ from the anchor goes to the anchor, and σ grows by one. */
export const truncated = descent({
  options,
  decay: SPALL_DECAY,
  perturbation: simultaneous,
  validate,
  memory: ({ space, options }) => ({
    sigma: 0,
    radius: options.radius ?? (norm(space.sizes) || 1),
  }),

  step({ problem, memory: { sigma, radius }, gradient, descend }) {
    const { space, options } = problem;
    const theta = descend(gradient);
    const home = resetOutside(space, theta, {
      centre: space.toTheta(anchorOf(problem)),
      radius: radius * (options.growth ?? GROWTH) ** sigma,
    });
    return { theta: home ?? theta, memory: { sigma: home ? sigma + 1 : sigma, radius } };
  },

  report: (problem, { memory: { sigma, radius } }) => ({
    options: { radius, growth: problem.options.growth ?? GROWTH, anchor: anchorOf(problem) },
    findings: { truncations: sigma },
  }),
});
