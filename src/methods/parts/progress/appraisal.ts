import { distance, mean, rms, type Vector } from "../../../maths/vector.js";
import type { Expected, Report } from "../../method.js";
import type { Problem } from "../../problem.js";
import { milestoneBy, moreReadingsPay } from "../../verdict/outlook.js";
import { reportedAs, shortfallOf } from "../../verdict/scale.js";
import { stderrOf, withKnownNoise, type Noise } from "../../verdict/significance.js";
import { curvatureOf } from "../curvature.js";
import type { State } from "../recipe.js";
import { compare, type Standing } from "./comparison.js";
import { offsetDoubt } from "./progress.js";
import {
  levelNow,
  measuredLift,
  noiseIn,
  valueNow,
  type Lift,
  type Series,
  type Stance,
} from "./series.js";

type Appraisal = Pick<Report, "loss" | "value" | "stderr" | "outputs" | "comparison" | "findings">;

/** Rounds for each knob after which a slope that is there would have been followed. */
const THOROUGH = 8;

/** What the estimate is likely to read, and how that compares with the start. */
export function appraise(problem: Problem, state: State, estimate: Vector, c: Vector): Appraisal {
  const { progress } = state;
  if (!progress || progress.objective.levels.length < 2) return {};
  const { objective, last, rounds } = progress;
  const stride = distance(estimate, last.centre, c) / Math.sqrt(2 * last.spread);
  const stance = { rounds, pairs: last.pairs, spread: last.spread, pull: last.pull, stride };
  const noise = noiseOf(objective, stance);
  const lift = measuredLift(objective, stance, noise) ?? fittedLift(problem, state, stance);
  const { value, stderr } = valueNow(objective, stance, noise, lift);
  if (!Number.isFinite(value + stderr)) return {};
  const standing = { progress, stance, noise, lift, estimate, c };
  const comparison = compare(problem, standing);
  const outlook = outlookOf(problem, standing);
  const pay = problem.track || (outlook && comparison.code !== "better" ? undefined : outlook);
  return {
    ...reportedAs(problem, value),
    stderr: Math.hypot(stderr, offsetDoubt(progress)),
    comparison,
    ...(problem.outputs.length > 0 && {
      outputs: problem.outputs.map((_, o) => expectedOf(progress.outputs[o], stance)),
    }),
    ...(pay !== undefined && { findings: { moreReadingsPay: pay } }),
  };
}

/** What the readings show is only an upper bound, so it overrules the user's figure once at rest. */
function noiseOf(series: Series, stance: Stance): Noise {
  const seen = noiseIn(series, stance);
  const { stated, levels } = series;
  if (stated.length === 0) return seen;
  // The level may rest on the last round alone.
  const known = Math.max(rms(stated), stated.at(-1)!);
  return withKnownNoise(stance.rounds > levels.length ? seen : { ...seen, freedom: 0 }, known);
}

/** With no centre reading, the curvature is known only from how the levels changed on the way. */
function fittedLift(problem: Problem, { curvature, progress }: State, stance: Stance): Lift {
  if (problem.objectives[0].target !== undefined) return unknownLift(progress!.objective);
  const size = curvatureOf(curvature) * stance.spread;
  return { size: Math.max(0, size), stderr: Math.abs(size) };
}

/** A slope must bend to nothing somewhere, so the steepest one gives the lift's order of size. */
const unknownLift = ({ steepest }: Series): Lift => ({ size: 0, stderr: steepest / 2 });

function expectedOf(series: Series | undefined, stance: Stance): Expected | null {
  if (!series || series.levels.length < 2) return null;
  const noise = noiseIn(series, stance);
  const lift = measuredLift(series, stance, noise) ?? unknownLift(series);
  const expected = valueNow(series, stance, noise, lift);
  return Number.isFinite(expected.value + expected.stderr) ? expected : null;
}

function outlookOf(
  problem: Problem,
  { progress, stance, noise, lift }: Standing,
): boolean | undefined {
  const { rounds, milestones, opening, objective } = progress;
  const [half, quarter] = [0.5, 0.8].map((share) => milestoneBy(milestones, share * rounds));
  if (!half || !quarter || half === quarter) return undefined;
  const [level, readings] = levelNow(objective, stance, noise);
  const fallFrom = (earlier: number): number =>
    shortfallOf(problem, earlier) - shortfallOf(problem, level);
  const gains = {
    whole: fallFrom(mean(opening.levels)),
    half: fallFrom(half.level),
    quarter: fallFrom(quarter.level),
    // Narrowing pairs lower the level by about a tenth of the lift over half a run.
    stderr: Math.hypot(stderrOf(noise, Math.min(readings, 4)), lift.size / 10),
  };
  return moreReadingsPay(gains, rounds * stance.pairs >= THOROUGH * problem.space.axes.length);
}
