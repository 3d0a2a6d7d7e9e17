import type { Vector } from "../../maths/vector.js";
import { hasOwnModel, requireModel } from "../../methods/auto/answers.js";
import type { Reading } from "../../methods/method.js";
import type { Prediction } from "../../methods/questions.js";
import { badField, Refusal } from "../../refusal.js";
import type { Analysis, Front, Predictions } from "../../schemas/replies.js";
import type { Predict } from "../../schemas/requests.js";
import type { Spec } from "../../schemas/spec.js";
import { quote } from "../../words.js";
import { overlaid, vectorIn } from "../commands/fields.js";
import { withContext } from "../context.js";
import type { Draft } from "../draft.js";
import type { Question } from "../engine/jobs.js";
import { compute, visit, type Work } from "../engine/work.js";
import { provisionalReadings } from "../learning/teaching.js";
import { pageSize, readingOf } from "../readings.js";
import { outputsView, placeView } from "./views.js";

// Questions to the model. The draft is only read, and the arithmetic has threads of its own.

export function* predictionsOf(draft: Draft, request: Predict): Work<Predictions> {
  const { spec } = draft;
  const points: Vector[] = [];
  const most = pageSize(spec, Infinity);
  if (request.points.length > most) {
    throw new Refusal(413, `points: this session predicts at most ${most} at once. Split them.`);
  }
  yield* visit(request.points, (point, i) => points.push(placeOf(draft, point, `points[${i}].`)));
  const question = yield* questionOf(draft);
  const predictions = yield* compute(spec, "predict", { ...question, points }, "question");
  return { predictions: predictions.map((prediction) => predictionView(spec, prediction)) };
}

export function* analysisOf(draft: Draft): Work<Analysis> {
  const { spec, space } = draft;
  const analysis = yield* compute(spec, "analyse", yield* questionOf(draft), "question");
  return {
    slices: analysis.slices.map(({ parameter, points }) => ({
      parameter: space.names[parameter],
      points: points.map((point) => ({ ...point, at: space.axes[parameter].show(point.at) })),
    })),
    tolerances: analysis.tolerances.map((each) => ({
      ...each,
      parameter: space.names[each.parameter],
    })),
    crossValidation: analysis.crossValidation,
  };
}

export function* frontOf(draft: Draft): Work<Front> {
  const { spec, space, problem } = draft;
  if (problem.objectives.length < 2) {
    throw new Refusal(409, "This session has one objective, and so no front. See its estimate.");
  }
  const front = yield* compute(spec, "front", yield* questionOf(draft), "question");
  return {
    front: front
      .filter(({ x }) => space.allows(x))
      .map(({ x, outputs }) => ({ ...placeView(spec, x), outputs: outputsView(spec, outputs) })),
  };
}

function* questionOf(draft: Draft): Work<Question> {
  const { spec, space, problem, progress, state, context } = draft;
  requireModel(problem);
  const where = { estimate: withContext(space, progress.report.x, context), context };
  if (spec.method.name === "auto" && !progress.isStale && hasOwnModel(problem, state)) {
    return { ...where, state, provisional: provisionalReadings(draft, draft) };
  }
  return { ...where, state: undefined, readings: yield* readingsOf(draft) };
}

/** The first readings show the start and the way from it; the latest, the estimate. */
const MODELLED = { first: 200, latest: 1800, perPage: 200 };

function* readingsOf({ spec, log, progress: { stored } }: Draft): Work<Reading[]> {
  const readings: Reading[] = [];
  const resumeAt = Math.max(MODELLED.first, stored - MODELLED.latest);
  for (let seq = 0; seq < stored; seq = Math.max(seq + MODELLED.perPage, resumeAt)) {
    const rows = log.measurementsAfter(seq, Math.min(MODELLED.perPage, stored - seq));
    readings.push(...rows.flatMap((row) => readingOf(spec, row) ?? []));
    yield;
  }
  return readings;
}

function placeOf(draft: Draft, { x, vector }: Predict["points"][0], prefix: string): Vector {
  const { space, spec, progress, context } = draft;
  const field = prefix + (!x && vector ? "vector" : "x");
  const place =
    !x && vector
      ? vectorIn(space, vector, field)
      : overlaid(space, withContext(space, progress.report.x, context), x, field);
  const offScale = spec.parameters.find(({ scale }, i) => scale === "log" && place[i] <= 0);
  if (!offScale) return place;
  throw badField(field, `${quote(offScale.name)} has a log scale. Give a value above 0.`);
}

function predictionView(
  spec: Spec,
  { outputs, ...rest }: Prediction,
): Predictions["predictions"][0] {
  return outputs.length > 0 ? { ...rest, outputs: outputsView(spec, outputs) } : rest;
}
