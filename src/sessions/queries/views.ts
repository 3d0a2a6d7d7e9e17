import { scaled, zeros, type Vector } from "../../maths/vector.js";
import type { Best, Expected, Report } from "../../methods/method.js";
import type { Settings } from "../../schemas/basics.js";
import type {
  Estimate,
  Iteration,
  Measurement,
  Point,
  Session,
  Summary,
  Turn,
} from "../../schemas/replies.js";
import type { Spec } from "../../schemas/spec.js";
import type { MeasurementRecord, PointRecord, SessionRecord } from "../../store/records.js";
import type { NumberedStep } from "../../store/rounds.js";
import { expectedValue, firstObjective } from "../objective.js";
import { outputNames, padded } from "../readings.js";
import { waitingOn } from "../rigs/rigs.js";
import { readingsLeft, signOf, statusOf } from "../status.js";
import { finite } from "./numbers.js";
import { verdictOf } from "./verdict.js";

/** A number for each parameter, by name. */
export function named({ parameters }: Spec, vector: Vector): Record<string, number> {
  const x: Record<string, number> = {};
  for (let i = 0; i < parameters.length; i++) x[parameters[i].name] = vector[i];
  return x;
}

/** A setting as users see it: by name, with a choice as its name, and as a vector. */
export function placeView(spec: Spec, setting: Vector): { x: Settings; vector: Vector } {
  const vector = padded(spec, setting);
  const x: Settings = {};
  spec.parameters.forEach(({ name, choices }, i) => (x[name] = choices?.[vector[i]] ?? vector[i]));
  return { x, vector };
}

/** What is known of each objective and output, by name. */
export function outputsView(
  spec: Spec,
  outputs: readonly (Expected | null)[],
): Record<string, Expected> {
  const known = outputNames(spec).flatMap((name, i) => {
    const [value, stderr] = [finite(outputs[i]?.value), finite(outputs[i]?.stderr)];
    return value === undefined || stderr === undefined ? [] : [[name, { value, stderr }] as const];
  });
  return Object.fromEntries(known);
}

function estimateView(spec: Spec, report: Report): Estimate {
  const value = expectedValue(firstObjective(spec), report);
  const stderr = value === undefined ? undefined : finite(report.stderr);
  return { ...placeView(spec, report.x), value, stderr };
}

function fullEstimateView(spec: Spec, report: Report): Estimate {
  const estimate = estimateView(spec, report);
  if (!spec.objectives && !report.outputs?.length) return estimate;
  const [first, ...others] = report.outputs ?? [];
  const { value = NaN, stderr = NaN } = estimate;
  const own = first ?? (spec.objectives ? { value, stderr } : null);
  return { ...estimate, outputs: outputsView(spec, [own, ...others]) };
}

function pointView(spec: Spec, { id, role, x }: PointRecord): Point {
  return { id, role, ...placeView(spec, x) };
}

function standing(session: SessionRecord): Omit<Turn, "points"> & Pick<Summary, "status"> {
  const { iterations, used, report } = session.progress;
  const state = statusOf(session);
  const iteration = state.status === "done" ? Math.max(1, iterations) : iterations + 1;
  const estimate = fullEstimateView(session.spec, report);
  return { ...state, iteration, used, estimate, verdict: verdictOf(session) };
}

export function turnView(session: SessionRecord, rig: string): Turn {
  const turn = standing(session);
  if (turn.status !== "running") return { ...turn, points: [] };
  const points = waitingOn(session, rig).map((point) => pointView(session.spec, point));
  if (points.length > 0) return { ...turn, points };
  const held = readingsLeft(session) > 0 ? "all that is worth measuring" : "the rest of the budget";
  const reason = `Other rigs hold ${held}. Ask again later.`;
  return { ...turn, status: "waiting", reason, points };
}

export function summaryView(session: SessionRecord): Summary {
  const { id, createdAt, spec, progress } = session;
  const { name, goal, objectives, budget } = spec;
  const { version, stored, lastReadingAt } = progress;
  return {
    ...{ id, name, goal, objectives, budget },
    method: { name: spec.method.name },
    ...standing(session),
    ...{ version, stored, createdAt, lastReadingAt },
  };
}

export function sessionView(
  session: SessionRecord,
  insights: Pick<Session, "warnings" | "diagnostics">,
  best?: Best,
): Session {
  const { spec, progress } = session;
  const limitsMoves = spec.parameters.some(({ maxMove }) => maxMove !== undefined);
  return {
    ...summaryView(session),
    ...spec,
    method: { ...spec.method, ...progress.report.options },
    best: best && { ...best, ...placeView(spec, best.x), stderr: finite(best.stderr) },
    ...insights,
    rigs: progress.rigs
      .filter((rig) => !rig.isReleased)
      .map(({ name, position, doubt, isLost }) => ({
        name,
        position: placeView(spec, position).x,
        unsure: limitsMoves && (doubt || isLost) ? true : undefined,
        points: waitingOn(session, name).map((point) => pointView(spec, point)),
        told: toldOfBatch(session, name),
      })),
  };
}

function toldOfBatch(session: SessionRecord, name: string): Point[] | undefined {
  const waiting = new Set(waitingOn(session, name).map(({ id }) => id));
  const told = session.open
    .filter(({ rig, isBatch }) => isBatch && rig === name)
    .flatMap(({ points }) => points.filter(({ id }) => !waiting.has(id)));
  return told.length > 0 ? told.map((point) => pointView(session.spec, point)) : undefined;
}

export function measurementView(spec: Spec, record: MeasurementRecord): Measurement {
  const { seq, point, iteration, role, rig, value, stderr, state, note, at } = record;
  const { x, vector } = placeView(spec, record.x);
  const asked = record.asked && placeView(spec, record.asked).x;
  const applied = asked && Object.entries(x).filter(([name, level]) => level !== asked[name]);
  const byName = (outputs: MeasurementRecord["outputs"]): Measurement["outputs"] =>
    Object.fromEntries(outputNames(spec).map((name, i) => [name, outputs[i]]));
  return {
    ...{ seq, point, iteration, role, rig, x, vector },
    ...(applied && { asked, applied: Object.fromEntries(applied) }),
    value,
    outputs: byName(record.outputs),
    ...{ stderr, state, note, at },
    amendments: record.amendments?.map((old) => ({ ...old, outputs: byName(old.outputs) })),
  };
}

export function iterationView(spec: Spec, step: NumberedStep): Iteration {
  // A parameter that was added later was not perturbed.
  const whole = (v: Vector): Vector => [
    ...v,
    ...zeros(Math.max(0, spec.parameters.length - v.length)),
  ];
  const { centre, c, delta, gain, gradient, estimate } = step;
  return {
    ...step,
    ...{ centre: padded(spec, centre), c: whole(c), delta: whole(delta) },
    gain: gain && whole(gain),
    gradient: gradient && whole(scaled(gradient, signOf(spec))),
    estimate: estimateView(spec, estimate),
  };
}
