import type { Problem } from "../problem.js";
import { settingsOf } from "./settings.js";

/** Every observation holds every parameter, the held ones too. */
const MOST_STORED = 200;

const freeKnobs = ({ space }: Problem): number => space.axes.filter(({ isHeld }) => !isHeld).length;

/** Why a problem is too large for a model; undefined if it is not. */
export function whyNoModel(problem: Problem): string | undefined {
  const { mostModelled } = settingsOf(problem);
  if (freeKnobs(problem) > mostModelled) return `a model serves up to ${mostModelled} free knobs`;
  if (problem.space.axes.length <= MOST_STORED) return undefined;
  return `a model serves up to ${MOST_STORED} knobs, held ones included`;
}

/** Something in the problem that sweeps cannot honour. */
export function featureNeedingModel(problem: Problem): { field: string; name: string } | undefined {
  if (problem.safe.length > 0) return { field: "safeConstraints", name: "Safe limits" };
  if (problem.objectives.length > 1) return { field: "objectives", name: "Several objectives" };
  const i = problem.space.axes.findIndex(
    (a) => a.levels || a.isContext || a.isPerBatch || a.isPeriodic,
  );
  const name = "Choices, listed values, and periodic, shared and context knobs";
  return i < 0 ? undefined : { field: `parameters[${i}]`, name };
}

/** It is asked again after every change. */
export function strategyFor(problem: Problem): "model" | "sweep" {
  if (whyNoModel(problem)) return "sweep";
  const { alwaysModelled, enoughToSweep } = settingsOf(problem);
  const { budget, soft } = problem;
  const free = freeKnobs(problem);
  const isAmple = free > alwaysModelled && budget >= enoughToSweep * free && budget < Infinity;
  return isAmple && soft.length === 0 && !featureNeedingModel(problem) ? "sweep" : "model";
}
