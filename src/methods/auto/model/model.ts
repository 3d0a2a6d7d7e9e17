import { same } from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { screen } from "../gp/outliers.js";
import { fitRobustly, without, type Schedule } from "../gp/robust.js";
import { Surface, type Datum } from "../gp/surface.js";
import { usesOutput } from "../limits.js";
import { Danger } from "./danger.js";
import { Frame } from "./frame.js";
import type { Fitted, ModelState, Sample } from "./state.js";

/** What the readings say of the loss, and of each output that a soft constraint uses. */
export interface Model {
  readonly problem: Problem;
  readonly frame: Frame;
  readonly danger: Danger;
  /** The samples that `loss` is fitted to, in its order. */
  readonly samples: readonly Sample[];
  /** Undefined while the readings are too few, or all the same. */
  readonly loss?: Surface;
  readonly outputs: readonly (Surface | undefined)[];
}

const REFIT_GROWTH = 0.12;
const RESTART_GROWTH = 0.6;

/** Sorts out the glitches, refits if that is due, and gives the model with the state that records it. */
export function updateModel(
  problem: Problem,
  before: ModelState,
): { model: Model; state: ModelState } {
  const frame = new Frame(problem, before.samples);
  const fitted = fitsIn(frame, before);
  const schedule = scheduleOf(problem, before, fitted);

  const covered = before.samples.filter((sample) => frame.covers(sample));
  const lossData = covered.map((sample) => datumOf(frame, sample, sample.loss, sample.level));
  const loss = fitRobustly(lossData, fitted?.loss, schedule, {
    wasAside: (i) => covered[i].standing === "suspect",
    mayGo: (i) => covered[i].standing !== "real" && covered[i].count === 1,
  });

  const judged = new Map<Sample, Sample>();
  covered.forEach((sample, i) => {
    const place = loss.kept.indexOf(i);
    const { surface } = loss;
    const level =
      surface?.warp.toValue(place < 0 ? surface.meanAt(lossData[i]) : surface.fitted(place)) ??
      sample.loss;
    const standing = place < 0 ? "suspect" : sample.standing === "real" ? "real" : undefined;
    judged.set(sample, { ...sample, level, standing });
  });
  const samples = loss.kept.map((i) => judged.get(covered[i])!);
  const outputs = problem.outputs.map((_, o) => {
    if (!usesOutput(problem, o)) return undefined;
    const data = outputData(frame, samples, o);
    const trust = { wasAside: () => false, mayGo: (i: number) => data[i].count === 1 };
    return fitRobustly(data, fitted?.outputs[o], schedule, trust).surface;
  });

  const state: ModelState = {
    ...before,
    samples: before.samples.map((sample) => judged.get(sample) ?? sample),
    fitted: {
      at: schedule.isDue ? before.seen : fitted!.at,
      restartedAt: schedule.restarts ? before.seen : fitted!.restartedAt,
      unit: frame.unit,
      loss: loss.surface?.fit ?? null,
      outputs: outputs.map((surface) => surface?.fit ?? null),
    },
  };
  return {
    model: {
      problem,
      frame,
      danger: new Danger(problem.space, state),
      samples,
      loss: loss.surface,
      outputs,
    },
    state,
  };
}

/** The model that a state records. It depends on nothing else, so a restart gives the same points. */
export function modelOf(problem: Problem, state: ModelState): Model {
  const frame = new Frame(problem, state.samples);
  const fitted = fitsIn(frame, state);
  const samples = state.samples.filter(
    (sample) => frame.covers(sample) && sample.standing !== "suspect",
  );
  const data = samples.map((sample) => datumOf(frame, sample, sample.loss, sample.level));
  const outputs = problem.outputs.map((_, o) => {
    const fit = fitted?.outputs[o];
    if (!fit) return undefined;
    const all = new Surface(outputData(frame, samples, o), fit);
    return without(all, screen(all, (i) => all.data[i].count === 1).outliers);
  });
  const loss = fitted?.loss ? new Surface(data, fitted.loss) : undefined;
  return { problem, frame, danger: new Danger(problem.space, state), samples, loss, outputs };
}

/** Fits made before the bounds changed refer to other lengths, and are dropped. */
function fitsIn(frame: Frame, { fitted }: ModelState): Fitted | undefined {
  return fitted && same(fitted.unit, frame.unit) ? fitted : undefined;
}

/** Fits come less often as the readings pile up, but never stop: the plant may change. */
function scheduleOf({ track }: Problem, { seen, samples }: ModelState, fitted?: Fitted): Schedule {
  if (!fitted) return { isDue: true, restarts: true };
  const horizon = Math.min(seen, (track ? 2 : 6) * samples.length);
  const isDue = seen - fitted.at >= REFIT_GROWTH * horizon;
  return {
    isDue,
    restarts:
      isDue && seen - fitted.restartedAt >= RESTART_GROWTH * Math.max(samples.length, seen / 2),
  };
}

function datumOf(frame: Frame, sample: Sample, value: number, level: number): Datum {
  const { u, time, group } = frame.inputOf(sample);
  return { u, time, group, value, level, count: sample.count };
}

function outputData(frame: Frame, samples: readonly Sample[], output: number): Datum[] {
  return samples.flatMap((sample) => {
    const value = sample.outputs[output];
    return value === null ? [] : [datumOf(frame, sample, value, value)];
  });
}
