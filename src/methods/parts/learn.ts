import {
  between,
  distance,
  mean,
  minus,
  over,
  plus,
  same,
  times,
  zeros,
  type Vector,
} from "../../maths/vector.js";
import type { Learnt, Lesson, Step } from "../method.js";
import type { Problem } from "../problem.js";
import { calibrated, sampleOf } from "./calibration.js";
import { withinRules } from "./conclude.js";
import { refittedCurvature } from "./curvature.js";
import { afterFailures, divergence } from "./divergence.js";
import { Evidence } from "./evidence.js";
import { behind } from "./detour.js";
import { Gains } from "./gains.js";
import type { Layout } from "./layout.js";
import { settingsOf, type DescentOptions } from "./options.js";
import { progressed } from "./progress/progress.js";
import { edgesIn, type Plan, type Recipe, type State } from "./recipe.js";
import { paced } from "./steady/pace.js";
import { capped, slopeSeen, smoothed, steadiedGain, gradientIntoWalls } from "./steady/steps.js";
import { projectStep } from "./step.js";
import { extended, rejoin } from "./trail.js";
import { longestSteps } from "./widths.js";

/** A round whose readings can be used. */
interface Measured {
  readonly plan: Plan;
  readonly evidence: Evidence;
  readonly level: number;
}

/** Folds a measured round into the state: one iteration, if its readings can be used. */
export function learn(
  recipe: Recipe,
  problem: Problem<DescentOptions>,
  before: State,
  lesson: Lesson<Plan>,
): Learnt<State> {
  const { plan, readings } = lesson;
  const evidence = new Evidence(problem.space, plan.layout, readings);
  const level = evidence.level();
  const state = lesson.wasRetracted ? afterRetraction(before, lesson) : before;
  if (state.halt) return { state };
  if (level === undefined) {
    return { state: afterFailures(problem.space, state, lesson.failures?.length ?? 0) };
  }
  const round = { plan, evidence, level };
  if (plan.retractions >= before.retractions) {
    const standsStill = plan.k !== state.k || same(plan.origin, state.theta);
    if (standsStill) return iterate(recipe, problem, state, round);
    // The iterate had moved before this round: for a change of rules, or away from failures.
    const shifted = { ...withinRules(problem.space, state), theta: plan.origin };
    return iterate(recipe, problem, shifted, round);
  }
  const { c } = new Gains(problem, state.tuning, recipe.decay);
  const theta = rejoin(state.trail, state.theta, { origin: plan.origin, level }, c);
  if (!theta) return { state };
  const answer = theta === state.theta ? state.answer : theta;
  return iterate(recipe, problem, { ...state, theta, answer }, round);
}

function afterRetraction(state: State, { readings }: Lesson): State {
  const losses = readings.flatMap((reading) => reading?.loss ?? []);
  // With no earlier round, what is left of this one is all that later ones can be judged against.
  const isFirst = state.trail.levels.length === 0 && losses.length > 0;
  const trail = isFirst ? { ...state.trail, levels: [mean(losses)] } : state.trail;
  return { ...state, trail, retractions: state.retractions + 1 };
}

function iterate(
  recipe: Recipe,
  problem: Problem<DescentOptions>,
  state: State,
  round: Measured,
): Learnt<State> {
  const { space } = problem;
  const { plan, evidence } = round;
  const settings = settingsOf(recipe, problem);
  const { steady } = settings;
  const { theta, memory } = state;
  const k = state.k + 1;
  const { c, isCalibrating } = new Gains(problem, state.tuning, settings);
  const limits = longestSteps(space, theta, c, state.pace.factor);

  const known =
    steady && recipe.perturbation.scatters ? gradientIntoWalls(space, state, c) : undefined;
  const { gradient, bends } = recipe.sense?.({ problem, memory, theta, evidence, c, known }) ?? {
    gradient: evidence.gradient({ known }),
    bends: evidence.bends(c),
  };
  const tuning = isCalibrating
    ? calibrated(space, state.tuning, sampleOf(gradient, bends, c, limits))
    : state.tuning;
  const gains = new Gains(problem, tuning, settings);
  const scheduled = gains.stepAt(k);
  const progress = progressed(problem, state.progress, {
    evidence,
    origin: plan.origin,
    gradient,
    c,
  });
  const informed = { ...state, tuning, progress };
  const logged = logOf(recipe, problem, plan.layout);
  if (!scheduled) return { state: informed, step: logged };

  const slope = slopeSeen(gradient, c, plan);
  const gain = steady ? steadiedGain(scheduled, slope, informed, plan) : scheduled;
  const descend = (direction: Vector): Vector => {
    const step = times(gain, direction);
    return projectStep(space, theta, minus(theta, steady ? capped(step, limits) : step), gain);
  };
  const given = { problem, memory, k, theta, gain, gradient, evidence, gains, limits, descend };
  const next = recipe.step({ isSteady: steady, ...given });
  const move = { theta: behind(space, edgesIn(plan), next.theta, c), gradient, slope, c };
  return {
    state: moved(recipe, problem, { ...informed, memory: next.memory }, round, move),
    step: Object.assign(logged, { gain, gradient }),
  };
}

/** The state after a step to θ. */
function moved(
  recipe: Recipe,
  problem: Problem<DescentOptions>,
  state: State,
  { plan, evidence, level }: Measured,
  { theta, gradient, slope, c }: { theta: Vector; gradient: Vector; slope: number; c: Vector },
): State {
  const { steady, average } = settingsOf(recipe, problem);
  const best =
    state.best && state.best.level <= level ? state.best : { theta: plan.layout.centre, level };
  const halt = divergence(problem.space, theta, c);
  if (halt) return { ...state, best, halt };

  const k = state.k + 1;
  const trail = extended(state.trail, level, slope, distance(theta, state.theta, c));
  let answer = theta;
  if (average) answer = between(state.answer, theta, 1 / k);
  else if (steady && !problem.track) answer = smoothed(state.answer, theta, k, trail, c);
  answer = behind(problem.space, edgesIn(plan), answer, c);
  const curvature = refittedCurvature(state.curvature, { evidence, level, gradient, c });
  const plain = { ...state, k, theta, answer, trail, curvature, best, overflows: 0 };
  if (!steady) return plain;

  const roundsPerGradient = Math.max(1, c.length / deltasOf(plan.layout).length);
  return {
    ...plain,
    pace: paced(state.pace, over(minus(theta, state.theta), c), roundsPerGradient),
    meanGradient: between(state.meanGradient, gradient, 0.5 / (c.length + 2)),
  };
}

const deltasOf = ({ rays }: Layout): Vector[] =>
  rays.filter(({ weight }) => weight > 0).map(({ delta }) => delta);

/** A batch holds several draws of Δ, of which the log shows the first. */
function logOf({ perturbation }: Recipe, { space }: Problem, layout: Layout): Step {
  const rays = layout.rays.slice(0, perturbation.raysPerRound(space));
  const delta = deltasOf({ ...layout, rays }).reduce((a, b) => plus(a, b), zeros(layout.c.length));
  return { centre: space.toX(layout.centre), c: layout.c, delta };
}
