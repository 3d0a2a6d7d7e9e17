import { scaled, type Vector } from "../../maths/vector.js";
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
import type {
  MeasurementRecord,
  PointRecord,
  SessionRecord,
  StepRecord,
} from "../../store/records.js";
import type { NumberedStep } from "../../store/rounds.js";
import { signOf, statusOf } from "../status.js";

export function named({ parameters }: Spec, vector: Vector): Record<string, number> {
  const x: Record<string, number> = {};
  for (let i = 0; i < parameters.length; i++) x[parameters[i].name] = vector[i];
  return x;
}

/** JSON would turn any other number into null, and a field never changes its type. */
export const finite = (value?: number | null): number | undefined =>
  Number.isFinite(value) ? value! : undefined;

function estimateView(spec: Spec, { x, loss, stderr }: StepRecord["estimate"]): Estimate {
  const value = finite(signOf(spec) * (loss ?? NaN));
  return { x: named(spec, x), vector: x, value, stderr: finite(stderr) };
}

function pointView(spec: Spec, { id, role, x }: PointRecord): Point {
  return { id, role, x: named(spec, x), vector: x };
}

function standing(session: SessionRecord): Omit<Turn, "points"> & Pick<Summary, "status"> {
  const { iterations, used, report } = session.progress;
  const { status, reason } = statusOf(session);
  const iteration = status === "done" ? Math.max(1, iterations) : iterations + 1;
  const verdict = { code: "unknown", message: "It is too early to say." } as const;
  const estimate = estimateView(session.spec, report);
  return { status, reason, iteration, used, estimate, verdict };
}

export function turnView(session: SessionRecord, rig: string): Turn {
  const turn = standing(session);
  if (turn.status !== "running") return { ...turn, points: [] };
  const waiting = session.progress.rigs.find(({ name }) => name === rig)?.round?.waiting;
  if (waiting) return { ...turn, points: waiting.map((point) => pointView(session.spec, point)) };
  const reason = "Other rigs hold the rest of the budget. Ask again later.";
  return { ...turn, status: "waiting", reason, points: [] };
}

export function summaryView(session: SessionRecord): Summary {
  const { id, createdAt, spec, progress } = session;
  const { name, goal, budget } = spec;
  const { version, stored, lastReadingAt } = progress;
  const method = { name: spec.method.name };
  return {
    id,
    name,
    goal,
    budget,
    method,
    ...standing(session),
    version,
    stored,
    createdAt,
    lastReadingAt,
  };
}

export function sessionView(
  session: SessionRecord,
  insights: Pick<Session, "warnings" | "diagnostics">,
): Session {
  const { spec, progress } = session;
  return {
    ...summaryView(session),
    ...spec,
    method: { ...spec.method, ...progress.report.options },
    ...insights,
    rigs: progress.rigs
      .filter((rig) => !rig.isReleased)
      .map(({ name, position, round }) => ({
        name,
        position: named(spec, position),
        points: round?.waiting.map((point) => pointView(spec, point)) ?? [],
      })),
  };
}

export function measurementView(spec: Spec, record: MeasurementRecord): Measurement {
  const { seq, point, iteration, role, rig, x, asked, value, state, note, at } = record;
  const applied = spec.parameters.flatMap(({ name }, i) =>
    asked && asked[i] !== x[i] ? [[name, x[i]] as const] : [],
  );
  return {
    ...{ seq, point, iteration, role, rig, x: named(spec, x), vector: x },
    ...(asked && { asked: named(spec, asked), applied: Object.fromEntries(applied) }),
    value,
    outputs: Object.fromEntries(spec.outputs.map((name, i) => [name, record.outputs[i]])),
    ...{ state, note, at },
  };
}

export function iterationView(
  spec: Spec,
  { gradient, estimate, ...step }: NumberedStep,
): Iteration {
  return {
    ...step,
    gradient: gradient && scaled(gradient, signOf(spec)),
    estimate: estimateView(spec, estimate),
  };
}
