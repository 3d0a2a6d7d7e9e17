import { distance, same, scaled, times, type Vector } from "../../maths/vector.js";
import { project } from "../../space/project.js";
import { settle } from "../../space/settle.js";
import type { Space } from "../../space/space.js";
import type { Method, Report, Round, Situation } from "../method.js";
import type { Problem } from "../problem.js";
import { samplesWanted } from "./calibration.js";
import { Gains } from "./gains.js";
import { learn } from "./iterate.js";
import { layOut } from "./layout.js";
import {
  checkLength,
  refuseSoftConstraints,
  refuseTracking,
  settingsOf,
  type DescentOptions,
} from "./options.js";
import type { Plan, Recipe, State } from "./recipe.js";
import { dithered, narrowing } from "./steady.js";
import { NO_TRAIL, recentLoss } from "./trail.js";
import { naturalWidths } from "./widths.js";

/** Stands in for the length of a run that has no budget. */
const USUAL_ROUNDS = 200;
const COSTLY_SIZE = 400;

/** A gradient method: the recipe's recursion, with all that every one of them needs around it. */
export function descent<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
): Method<Options, State<Memory>, Plan> {
  return {
    options: recipe.options,
    isCostly: (problem) =>
      problem.space.walls.length * problem.space.axes.length > COSTLY_SIZE ||
      (recipe.isCostly?.(problem) ?? false),
    validate: (problem) => validate(recipe, problem),
    start: (problem) => start(recipe, problem),
    propose: (problem, state, situation) => propose(recipe, problem, state, situation),
    learn: (problem, state, lesson) => learn(recipe, problem, state, lesson),
    conclude(problem, before) {
      const state = withinRules(problem.space, before);
      return { state, report: report(recipe, problem, state) };
    },
  };
}

function validate<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
  problem: Problem<Options>,
): void {
  const { alpha, average } = settingsOf(recipe, problem);
  checkLength(problem, "a", problem.options.a);
  checkLength(problem, "c", problem.options.c);
  if (!recipe.keepsSoftConstraints) refuseSoftConstraints(problem);
  if (alpha > 0) refuseTracking(problem, "its steps shrink");
  if (average) refuseTracking(problem, "`average` never forgets");
  recipe.validate?.(problem);
}

function start<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
  problem: Problem<Options>,
): State<Memory> {
  const { space, budget } = problem;
  const { order, replicates, alpha } = settingsOf(recipe, problem);
  const theta = space.toTheta(space.start);
  const readingsPerRound = recipe.perturbation.raysPerRound(space) * order * replicates;
  const rounds = budget === Infinity ? USUAL_ROUNDS : budget / Math.max(2, readingsPerRound);
  const firstGain = recipe.firstGain?.(problem);
  const tuning = {
    c: naturalWidths(space, theta, recipe.widthShare ?? 0.1),
    A: alpha === 0 ? 0 : Math.round(Math.min(rounds, 5000) / 10),
    samples: [],
    ...(firstGain ? { firstGain, samplesWanted: 0 } : { samplesWanted: samplesWanted(rounds) }),
  };
  const memory = recipe.memory(problem);
  return {
    version: 1,
    k: 0,
    theta,
    answer: theta,
    tuning,
    trail: NO_TRAIL,
    retractions: 0,
    memory,
  };
}

function propose<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
  problem: Problem<Options>,
  { k, theta, tuning, retractions }: State<Memory>,
  situation: Situation,
): Round<Plan> | undefined {
  const { space } = problem;
  const settings = settingsOf(recipe, problem);
  const gains = new Gains(problem, tuning, settings);
  const full = scaled(gains.widthAt(k + 1), recipe.shrinkage?.(problem, k + 1) ?? 1);
  const shares = settings.steady && !gains.isCalibrating && narrowing(space, theta, full);
  const design = {
    ...settings,
    theta: settings.steady ? dithered(space, theta, situation.random) : theta,
    c: shares ? times(full, shares) : full,
    perturbation: recipe.perturbation,
    readsCentre: gains.isCalibrating,
  };
  const found = layOut(space, design, situation);
  if (!found) return undefined;
  const plan = { k, retractions, origin: theta, layout: found.layout };
  return { probes: found.probes, plan: shares ? { ...plan, narrowing: shares } : plan };
}

/** Brings the iterate back inside after a change of rules. */
function withinRules<Memory>(space: Space, state: State<Memory>): State<Memory> {
  const theta = project(space, state.theta) ?? space.shape.core;
  if (distance(theta, state.theta, space.sizes) < 1e-9) return state;
  const answer = project(space, state.answer) ?? theta;
  return { ...state, theta, answer, trail: { ...state.trail, levels: [] } };
}

function report<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
  problem: Problem<Options>,
  state: State<Memory>,
): Report {
  const { halt, best, answer, trail } = state;
  const settings = settingsOf(recipe, problem);
  const gains = new Gains(problem, state.tuning, settings);
  const polished = (settings.steady && recipe.polish?.(problem, state, gains)) || answer;
  const x = feasibleAt(problem.space, halt && best ? best.theta : polished);
  const extras = recipe.report?.(problem, state, { x, gains });
  const { a, c, A } = gains;
  return {
    x,
    ...(halt ? { halt } : recentLoss(trail)),
    ...extras,
    options: { ...(a && { a }), c, A, ...settings, ...extras?.options },
  };
}

function feasibleAt(space: Space, theta: Vector): Vector {
  if (same(theta, space.toTheta(space.start)) && space.allows(space.start)) return space.start;
  return settle(space, theta) ?? space.shape.anchor ?? space.start;
}
