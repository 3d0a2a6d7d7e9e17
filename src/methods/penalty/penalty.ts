import {
  distance,
  dot,
  minus,
  plus,
  scaled,
  times,
  zeros,
  type Vector,
} from "../../maths/vector.js";
import type { SoftFinding } from "../method.js";
import { descent } from "../parts/descent.js";
import { SPALL_DECAY } from "../parts/options.js";
import { simultaneous } from "../parts/perturbation.js";
import type { Iteration } from "../parts/recipe.js";
import { projectStep } from "../parts/step.js";
import type { Problem } from "../problem.js";
import { forcesAhead, forcesHere, type Spring } from "./forces.js";
import { gapIn, gaugeAt, isMeasured } from "./gauge.js";
import { entriesAfter, entriesFor, strengthOf, type Entry } from "./ledger.js";
import { options, validate, withDefaults, type Options } from "./options.js";

type Memory = readonly Entry[];

const MENDS = 20;

/** θ ← θ − a_k·(ĝ + r_k·∇P), and λ ← min(max(0, λ + r_k·q), M) (Wang and Spall, 2003). */
function step(iteration: Iteration<Options, Memory>): { theta: Vector; memory: Memory } {
  const { problem, k, theta, gain, gradient, evidence, gains, isSteady } = iteration;
  const { space, soft } = problem;
  const { penalty, eta, M } = withDefaults(problem.options);
  const entries = entriesAfter(problem, iteration.memory, { theta, evidence, c: gains.c });
  const { r = 0, weights = [] } = strengthOf(problem, entries, gains);
  const unknown = { gap: 0, slope: zeros(theta.length), stderr: 0 };
  const springs = entries.map(({ lambda, model }, j): Spring => {
    return { ...(gaugeAt(space, soft[j], theta, model) ?? unknown), lambda, weight: weights[j] };
  });
  const slopes = springs.map(({ slope }) => slope);
  const alongPair = (j: number): Vector => evidence.gradient({ of: gapIn(soft[j]) });
  const pushed = (from: Vector, forces: Vector, slopeOf: (j: number) => Vector): Vector =>
    forces.reduce((total, force, j) => (force ? plus(total, slopeOf(j), force) : total), from);

  let forces, direction;
  if (isSteady) {
    // Seen along the same Δ, ĝ and λ·∇q cancel at the optimum, and so does their scatter.
    const lambdas = springs.map(({ lambda }) => lambda);
    const balanced = pushed(gradient, lambdas, alongPair);
    forces = forcesAhead(penalty, springs, r * k ** eta, { gain, direction: balanced });
    direction = pushed(balanced, minus(forces, lambdas), (j) => slopes[j]);
  } else {
    forces = forcesHere(penalty, springs, r * k ** eta);
    direction = pushed(gradient, forces, (j) =>
      isMeasured(space, soft[j]) ? alongPair(j) : slopes[j],
    );
  }

  const memory = entries.map((entry, j) => {
    const lambda = penalty === "lagrangian" ? Math.min(forces[j], M * weights[j]) : 0;
    const meanLambda = entry.meanLambda + ((lambda - entry.meanLambda) * 4) / (k + 3);
    return { ...entry, lambda, meanLambda };
  });
  return { theta: iteration.descend(direction), memory };
}

/** The iterates straddle an active limit. The answer is moved to its safe side, if that is near. */
function keepingLimits(problem: Problem, memory: Memory, answer: Vector, c: Vector): Vector {
  const { space, soft } = problem;
  const entries = entriesFor(problem, memory);
  const metric = times(c, c);
  let theta = answer;
  for (let mend = 0, isKept = false; mend < MENDS && !isKept; mend++) {
    isKept = true;
    for (const [j, rule] of soft.entries()) {
      const gauge = gaugeAt(space, rule, theta, entries[j].model);
      if (!gauge) continue;
      const lever = times(metric, gauge.slope);
      const steepness = Math.sqrt(dot(lever, gauge.slope));
      if (steepness === 0 || gauge.gap + gauge.stderr <= 0) continue;
      const move = scaled(lever, (gauge.gap + gauge.stderr + 1e-3 * steepness) / steepness ** 2);
      theta = projectStep(space, theta, minus(theta, move), metric);
      isKept = false;
    }
    if (!(distance(theta, answer, c) <= 2 * Math.sqrt(c.length))) return answer;
  }
  return theta;
}

export const penalty = descent({
  options,
  decay: SPALL_DECAY,
  perturbation: simultaneous,
  keepsSoftConstraints: true,
  calibratesMore: ({ options, soft }) => options.r === undefined && soft.length > 0,
  isCostly: ({ space, soft }) => space.axes.length * soft.length > 2000,
  validate,
  memory: (): Memory => [],
  step,
  polish: (problem, { k, memory, answer }, { c }) =>
    k === 0 ? answer : keepingLimits(problem, memory, answer, c),

  report(problem, { memory }, { x, gains }) {
    const { space } = problem;
    const defaults = withDefaults(problem.options);
    const entries = entriesFor(problem, memory);
    const soft = problem.soft.map((rule, j): SoftFinding => {
      const gauge = gaugeAt(space, rule, space.toTheta(x), entries[j].model);
      return {
        gap: gauge?.gap ?? null,
        ...(gauge?.stderr ? { stderr: gauge.stderr } : {}),
        ...(defaults.penalty === "lagrangian" && { multiplier: entries[j].meanLambda }),
      };
    });
    return { options: { ...defaults, ...strengthOf(problem, entries, gains) }, findings: { soft } };
  },
});
