import { zeros } from "../../maths/vector.js";
import type { Method } from "../method.js";
import type { Problem } from "../problem.js";
import { samplesWanted } from "./calibration.js";
import { conclude } from "./conclude.js";
import { learn } from "./learn.js";
import {
  checkLength,
  refuseSoftConstraints,
  refuseTracking,
  settingsOf,
  type DescentOptions,
} from "./options.js";
import { propose } from "./propose.js";
import type { Plan, Recipe, State } from "./recipe.js";
import { refuseWhatNeedsAModel } from "./refusals.js";
import { evenPace } from "./steady/pace.js";
import { NO_TRAIL } from "./trail.js";
import { naturalWidths } from "./widths.js";

/** Stands in for the length of a run that has no budget. */
const USUAL_ROUNDS = 200;
const LONGEST_DELAY = 500;
/** Walls times parameters. */
const COSTLY_SIZE = 400;

/** A gradient method: the recipe's recursion, with all that every one of them needs around it. */
export function descent<Options extends DescentOptions, Memory>(
  recipe: Recipe<Options, Memory>,
): Method<Options, State, Plan> {
  return {
    options: recipe.options,
    isCostly: (problem) =>
      problem.space.walls.length * problem.space.axes.length > COSTLY_SIZE ||
      (recipe.isCostly?.(problem) ?? false),
    validate: (problem) => validate(recipe, problem),
    start: (problem) => start(recipe, problem),
    fits: (_, state) => state.version === 2,
    propose: (problem, state, situation) => propose(recipe, problem, state, situation),
    learn: (problem, state, lesson) => learn(recipe, problem, state, lesson),
    conclude: (problem, state) => conclude(recipe, problem, state),
  };
}

function validate(recipe: Recipe, problem: Problem<DescentOptions>): void {
  const { alpha, average } = settingsOf(recipe, problem);
  refuseWhatNeedsAModel(recipe, problem);
  checkLength(problem, "a", problem.options.a);
  checkLength(problem, "c", problem.options.c);
  if (!recipe.keepsSoftConstraints) refuseSoftConstraints(problem);
  if (alpha > 0) refuseTracking(problem, "its steps shrink");
  if (average) refuseTracking(problem, "`average` never forgets");
  recipe.validate?.(problem);
}

function start(recipe: Recipe, problem: Problem<DescentOptions>): State {
  const { space, budget } = problem;
  const { order, replicates, alpha } = settingsOf(recipe, problem);
  const theta = space.toTheta(space.start);
  const readingsPerRound =
    problem.batch ?? recipe.perturbation.raysPerRound(space) * order * replicates;
  const rounds = budget === Infinity ? USUAL_ROUNDS : budget / Math.max(2, readingsPerRound);
  const firstGain = recipe.firstGain?.(problem);
  return {
    version: 2,
    k: 0,
    theta,
    answer: theta,
    tuning: {
      c: naturalWidths(space, theta, recipe.widthShare ?? 0.1),
      A: alpha === 0 ? 0 : Math.min(Math.round(rounds / 10), LONGEST_DELAY),
      samples: [],
      ...(firstGain ? { firstGain, samplesWanted: 0 } : { samplesWanted: samplesWanted(rounds) }),
    },
    trail: NO_TRAIL,
    pace: evenPace(theta.length),
    meanGradient: zeros(theta.length),
    retractions: 0,
    memory: recipe.memory(problem),
  };
}
