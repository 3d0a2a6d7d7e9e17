import { minus, plus, zeros, type Vector } from "../../maths/vector.js";
import type { SoftFinding } from "../method.js";
import { descent } from "../parts/descent.js";
import { SPALL_DECAY } from "../parts/options.js";
import { simultaneous } from "../parts/perturbation.js";
import type { Iteration } from "../parts/recipe.js";
import { lateWeight } from "../parts/steady/steps.js";
import { keepingLimits } from "./answer.js";
import { forcesAhead, forcesHere, type Spring } from "./forces.js";
import { gapIn, gaugeAt, isMeasured } from "./gauge.js";
import { entriesAfter, entriesFor, strengthOf, type Entry } from "./ledger.js";
import { options, validate, withDefaults, type Options } from "./options.js";

type Memory = readonly Entry[];

/** from + Σ f_j·∇q_j */
function pushed(from: Vector, forces: Vector, slopeOf: (j: number) => Vector): Vector {
  return forces.reduce((total, force, j) => (force ? plus(total, slopeOf(j), force) : total), from);
}

/** The direction ĝ + r_k·∇P, and the force of each rule in it. */
function penalised(
  { problem, gradient, gain, evidence, isSteady }: Iteration<Options, Memory>,
  springs: readonly Spring[],
  r: number,
): { direction: Vector; forces: Vector } {
  const { space, soft } = problem;
  const { penalty } = withDefaults(problem.options);
  const modelled = (j: number): Vector => springs[j].slope;
  const alongPair = (j: number): Vector => evidence.gradient({ of: gapIn(soft[j]) });
  if (!isSteady) {
    const forces = forcesHere(penalty, springs, r);
    const slopeOf = (j: number): Vector => (isMeasured(space, soft[j]) ? alongPair : modelled)(j);
    return { direction: pushed(gradient, forces, slopeOf), forces };
  }
  // Seen along the same Δ, ĝ and λ·∇q cancel at the optimum, and so does their scatter.
  const expected = springs.map((spring) => spring.expected);
  const balanced = pushed(gradient, expected, alongPair);
  const forces = forcesAhead(penalty, springs, r, { gain, direction: balanced });
  return { direction: pushed(balanced, minus(forces, expected), modelled), forces };
}

/** θ ← θ − a_k·(ĝ + r_k·∇P), and λ ← min(max(0, λ + r_k·q), M) (Wang and Spall, 2003). */
export const penalty = descent({
  options,
  decay: SPALL_DECAY,
  perturbation: simultaneous,
  keepsSoftConstraints: true,
  calibratesMore: ({ options, soft }) => options.r === undefined && soft.length > 0,
  isCostly: ({ space, soft }) => space.axes.length * soft.length > 2000,
  validate,
  memory: (): Memory => [],

  step(iteration) {
    const { problem, k, theta, evidence, gains, descend } = iteration;
    const { penalty, eta, M } = withDefaults(problem.options);
    const entries = entriesAfter(problem, iteration.memory, { theta, evidence, c: gains.c });
    const { r = 0, weights = [] } = strengthOf(problem, entries, gains);
    const slack = { gap: 0, slope: zeros(theta.length), stderr: 0 };
    const springs = entries.map(({ lambda, meanForce, model }, j) => ({
      lambda,
      expected: penalty === "lagrangian" ? lambda : meanForce,
      weight: weights[j],
      ...(gaugeAt(problem.space, problem.soft[j], theta, model) ?? slack),
    }));
    const { direction, forces } = penalised(iteration, springs, r * k ** eta);
    const memory = entries.map((entry, j) => {
      // Another penalty's force only centres the scatter, and a spike in it would add to that.
      const force = Math.min(forces[j], (penalty === "lagrangian" ? M : 1) * weights[j]);
      const meanForce = entry.meanForce + lateWeight(k) * (force - entry.meanForce);
      return { ...entry, lambda: penalty === "lagrangian" ? force : 0, meanForce };
    });
    return { theta: descend(direction), memory };
  },

  polish: (problem, { k, memory, answer }, { c }) =>
    k === 0 ? answer : keepingLimits(problem, entriesFor(problem, memory), answer, c),

  report(problem, { memory }, { x, gains }) {
    const { space } = problem;
    const defaults = withDefaults(problem.options);
    const entries = entriesFor(problem, memory);
    const soft = problem.soft.map((rule, j): SoftFinding => {
      const gauge = gaugeAt(space, rule, space.toTheta(x), entries[j].model);
      return {
        gap: gauge?.gap ?? null,
        ...(gauge?.stderr ? { stderr: gauge.stderr } : {}),
        ...(defaults.penalty === "lagrangian" && { multiplier: entries[j].meanForce }),
      };
    });
    return { options: { ...defaults, ...strengthOf(problem, entries, gains) }, findings: { soft } };
  },
});
