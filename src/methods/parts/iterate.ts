import {
  between,
  distance,
  mean,
  minus,
  norm,
  plus,
  scaled,
  times,
  zeros,
  type Vector,
} from "../../maths/vector.js";
import type { Learnt, Lesson, Step } from "../method.js";
import type { Problem } from "../problem.js";
import { sampleOf, type Sample } from "./calibration.js";
import { Evidence } from "./evidence.js";
import { Gains, type Tuning } from "./gains.js";
import type { Layout } from "./layout.js";
import { settingsOf, type DescentOptions } from "./options.js";
import type { Plan, Recipe, State } from "./recipe.js";
import { capped, credence, lateness, smoothed } from "./steady.js";
import { divergence, projectStep } from "./step.js";
import { extended, rejoin, usualStep } from "./trail.js";
import { stridesAt } from "./widths.js";

/** Folds a measured round into the state: one iteration, if its readings can be used. */
export function learn<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
  problem: Problem<Options>,
  before: State<Memory>,
  lesson: Lesson<Plan>,
): Learnt<State<Memory>> {
  const { plan, readings } = lesson;
  const evidence = new Evidence(problem.space, plan.layout, readings);
  const level = evidence.level();
  const state = lesson.wasRetracted ? afterRetraction(before, lesson) : before;
  if (level === undefined) return { state };
  const { c } = new Gains(problem, state.tuning, recipe.decay);
  if (plan.retractions >= before.retractions) {
    if (state.halt) return { state };
    // The plan's origin is the iterate, after any change of rules or retreat from failures.
    const theta = plan.k === state.k ? plan.origin : state.theta;
    return iterate(recipe, problem, { ...state, theta }, plan, evidence, level);
  }
  const theta = rejoin(state.trail, state.theta, { origin: plan.origin, level }, c);
  if (!theta || state.halt) return { state };
  const moved = theta === state.theta ? {} : { theta, answer: theta };
  return iterate(recipe, problem, { ...state, ...moved }, plan, evidence, level);
}

function afterRetraction<Memory>(state: State<Memory>, { readings }: Lesson): State<Memory> {
  const losses = readings.flatMap((reading) => reading?.loss ?? []);
  // With no earlier round, what is left of this one is all that later ones can be judged against.
  const isFirst = state.trail.levels.length === 0 && losses.length > 0;
  const trail = isFirst ? { ...state.trail, levels: [mean(losses)] } : state.trail;
  return { ...state, trail, retractions: state.retractions + 1 };
}

function iterate<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
  problem: Problem<Options>,
  state: State<Memory>,
  plan: Plan,
  evidence: Evidence,
  level: number,
): Learnt<State<Memory>> {
  const { space } = problem;
  const settings = settingsOf(recipe, problem);
  const k = state.k + 1;
  let gains = new Gains(problem, state.tuning, settings);
  const { c } = gains;
  const strides = stridesAt(space, state.theta, c);
  const { gradient, bends } = recipe.sense?.(problem, evidence, state.memory, c) ?? {
    gradient: evidence.gradient(),
    bends: evidence.bends(c),
  };

  let { tuning } = state;
  if (gains.isCalibrating) {
    tuning = calibrated(problem, tuning, sampleOf(gradient, bends, c, strides));
    gains = new Gains(problem, tuning, settings);
  }
  const scheduled = gains.stepAt(k);
  if (!scheduled) return { state: { ...state, tuning }, step: logOf(problem, plan.layout) };

  const shares = plan.narrowing ?? c.map(() => 1);
  const slope = norm(times(times(gradient, shares), c));
  const trust = credence(slope, state.trail.slopes) * lateness(state.k - plan.k, c.length);
  const gain = settings.steady ? scaled(times(scheduled, shares), trust) : scheduled;
  const step = { ...logOf(problem, plan.layout), gain, gradient };
  const { theta, memory } = recipe.step({
    problem,
    memory: state.memory,
    k,
    theta: state.theta,
    gain,
    gradient,
    strides,
    evidence,
    gains,
    isSteady: settings.steady,
    descend(direction) {
      const full = times(gain, direction);
      const target = minus(state.theta, settings.steady ? capped(full, strides) : full);
      return projectStep(space, state.theta, target, gain);
    },
  });

  const isBest = !state.best || level < state.best.level;
  const best = isBest ? { theta: plan.layout.centre, level } : state.best;
  const halt = divergence(space, theta, c);
  if (halt) return { state: { ...state, best, halt } };
  const trail = extended(state.trail, level, slope, distance(theta, state.theta, c));
  let answer = theta;
  if (settings.average) answer = between(state.answer, theta, 1 / k);
  else if (settings.steady && !problem.track) {
    answer = smoothed(state.answer, theta, k, (1 + Math.sqrt(c.length)) * usualStep(trail), c);
  }
  return { state: { ...state, k, theta, answer, tuning, trail, best, memory }, step };
}

/** Readings that do not differ at all say nothing of scale, so the pairs widen until they do. */
function calibrated({ space }: Problem, tuning: Tuning, sample: Sample): Tuning {
  const isFlat = !Number.isFinite(1 / (sample.slope + sample.bend));
  if (!isFlat) return { ...tuning, samples: [...tuning.samples, sample] };
  if (tuning.samples.length > 0) return tuning;
  const widest = scaled(space.shape.extents, 0.3);
  return { ...tuning, c: tuning.c.map((c, i) => Math.max(c, Math.min(1.2 * c, widest[i]))) };
}

function logOf({ space }: Problem, { centre, c, rays }: Layout): Step {
  const deltas = rays.filter((ray) => ray.weight > 0).map((ray): Vector => ray.delta);
  return {
    centre: space.toX(centre),
    c,
    delta: deltas.reduce((a, b) => plus(a, b), zeros(c.length)),
  };
}
