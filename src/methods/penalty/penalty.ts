import { minus, plus, zeros, type Vector } from "../../maths/vector.js";
import { gapIn, isMeasured, linearisedAt } from "../limits/constraint-model.js";
import type { SoftFinding } from "../method.js";
import { descent } from "../parts/descent.js";
import { SPALL_DECAY } from "../parts/options.js";
import { simultaneous } from "../parts/perturbation.js";
import type { Iteration } from "../parts/recipe.js";
import { lateWeight } from "../parts/steady/steps.js";
import { keepingLimits } from "./answer.js";
import { implicitFactors, explicitFactors, type Term } from "./penalty-gradient.js";
import { entriesAfter, entriesFor, strengthOf, type Entry } from "./multipliers.js";
import { options, validate, withDefaults, type Options } from "./options.js";

type Memory = readonly Entry[];

/** from + Σ f_j·∇q_j */
function pushed(from: Vector, factors: Vector, gradientOf: (j: number) => Vector): Vector {
  return factors.reduce(
    (total, factor, j) => (factor ? plus(total, gradientOf(j), factor) : total),
    from,
  );
}

/** The direction ĝ + r_k·∇P, and the factor of each rule in it. */
function penalised(
  { problem, gradient, gain, evidence, isSteady }: Iteration<Options, Memory>,
  terms: readonly Term[],
  r: number,
): { direction: Vector; factors: Vector } {
  const { space, soft } = problem;
  const { penalty } = withDefaults(problem.options);
  const modelled = (j: number): Vector => terms[j].gradient;
  const alongPair = (j: number): Vector => evidence.gradient({ of: gapIn(soft[j]) });
  if (!isSteady) {
    const factors = explicitFactors(penalty, terms, r);
    const gradientOf = (j: number): Vector =>
      (isMeasured(space, soft[j]) ? alongPair : modelled)(j);
    return { direction: pushed(gradient, factors, gradientOf), factors };
  }
  // Seen along the same Δ, ĝ and λ·∇q cancel at the optimum, and so does their scatter.
  const expected = terms.map((term) => term.expected);
  const balanced = pushed(gradient, expected, alongPair);
  const factors = implicitFactors(penalty, terms, r, { gain, direction: balanced });
  return { direction: pushed(balanced, minus(factors, expected), modelled), factors };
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
    const slack = { gap: 0, gradient: zeros(theta.length), stderr: 0 };
    const terms = entries.map(({ lambda, meanFactor, model }, j) => ({
      lambda,
      expected: penalty === "lagrangian" ? lambda : meanFactor,
      weight: weights[j],
      ...(linearisedAt(problem.space, problem.soft[j], theta, model) ?? slack),
    }));
    const { direction, factors } = penalised(iteration, terms, r * k ** eta);
    const memory = entries.map((entry, j) => {
      // Another penalty's factor only centres the scatter, and a spike in it would add to that.
      const factor = Math.min(factors[j], (penalty === "lagrangian" ? M : 1) * weights[j]);
      const meanFactor = entry.meanFactor + lateWeight(k) * (factor - entry.meanFactor);
      return { ...entry, lambda: penalty === "lagrangian" ? factor : 0, meanFactor };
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
      const linear = linearisedAt(space, rule, space.toTheta(x), entries[j].model);
      return {
        gap: linear?.gap ?? null,
        ...(linear?.stderr ? { stderr: linear.stderr } : {}),
        ...(defaults.penalty === "lagrangian" && { multiplier: entries[j].meanFactor }),
      };
    });
    return { options: { ...defaults, ...strengthOf(problem, entries, gains) }, findings: { soft } };
  },
});
