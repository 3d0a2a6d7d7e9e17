import type { Reading } from "../../methods/method.js";
import { methodNamed } from "../../methods/table.js";
import type { Spec } from "../../schemas/spec.js";
import type { MeasurementRecord, RoundPoints, SessionRecord } from "../../store/records.js";
import type { Draft } from "../draft.js";
import { problemFor } from "../engine/engine.js";
import type { Teaching } from "../engine/jobs.js";
import type { Lane } from "../engine/work.js";
import { firstObjective, lossOf } from "../objective.js";
import { isOnScale, padded, pageSize, rawReadingOf, readingOf } from "../readings.js";

interface Source {
  measurement(point: number): MeasurementRecord | undefined;
}

export function teachingOf(source: Source, spec: Spec, round: RoundPoints): Teaching {
  const { plan, probes, extras } = round;
  const measurements = probes.map((id) => source.measurement(id));
  const lesson = {
    plan,
    readings: measurements.map((measurement) => readingOf(spec, measurement)),
    failures: measurements.flatMap((m) =>
      m?.state === "failed" && isOnScale(spec, m) ? [padded(spec, m.x)] : [],
    ),
    wasRetracted: measurements.some((m) => m && hasMisled(m)),
  };
  return {
    lesson: probes.length > 0 ? lesson : undefined,
    extras: [
      ...measurements.flatMap((measurement) => rawReadingOf(spec, measurement) ?? []),
      ...extras.flatMap((id) => readingsOf(spec, source.measurement(id))),
    ],
  };
}

const readingsOf = (spec: Spec, measurement?: MeasurementRecord): Reading[] =>
  [readingOf(spec, measurement), rawReadingOf(spec, measurement)].flatMap((each) => each ?? []);

/** Whether it once held a number that no longer stands. */
function hasMisled({ state, value, amendments = [] }: MeasurementRecord): boolean {
  const standing = state === "retracted" ? null : value;
  return [value, ...amendments.map((old) => old.value)].some((v) => v !== null && v !== standing);
}

/** The readings told so far of batches that are still open, if the method can use them. */
export function provisionalReadings(
  source: Source,
  { spec, open, progress }: Pick<SessionRecord, "spec" | "open" | "progress">,
): Reading[] {
  const batches = open.filter(({ isBatch }) => isBatch);
  if (batches.length === 0 || !methodNamed(spec.method.name).absorb) return [];
  const waiting = new Set(progress.rigs.flatMap((rig) => rig.waiting));
  return batches
    .flatMap(({ points }) => points.filter(({ id }) => !waiting.has(id)))
    .flatMap(({ id }) => readingsOf(spec, source.measurement(id)));
}

export const readingsIn = ({ probes, extras }: RoundPoints): number =>
  probes.length + extras.length;

/** A costly method may fit its model after each round. */
const PER_JOB = { readings: 400, costlyRounds: 8 };

/** Whether one more round would make a job too long to be worth waiting behind. */
export function isFull(spec: Spec, piece: readonly RoundPoints[], next: RoundPoints): boolean {
  if (piece.length === 0) return false;
  const isCostly = methodNamed(spec.method.name).isCostly(problemFor(spec));
  if (isCostly && piece.length >= PER_JOB.costlyRounds) return true;
  const readings = piece.reduce((total, round) => total + readingsIn(round), readingsIn(next));
  return readings > pageSize(spec, PER_JOB.readings);
}

/** Work on more readings or points than this is no longer a rig's next step. */
const FEW = 32;

export const laneFor = (readings: number): Lane => (readings > FEW ? "bulk" : "rig");

/** The share of the log that an open batch's readings may reach before the estimate takes them in. */
const UNREPORTED_SHARE = 1 / 32;

/**
 * Whether the readings of open batches call for a new estimate. That takes a fit, so in a long log it
 * waits for several of them, unless one is the best yet or breaks a safe constraint.
 */
export function isReviewDue({ spec, progress, entries, before }: Draft): boolean {
  const { unreported = 0, stored, report } = progress;
  if (unreported === 0 || entries.measurements.length === 0) return false;
  if (!methodNamed(spec.method.name).absorb) return false;
  if (unreported >= Math.floor(UNREPORTED_SHARE * stored)) return true;
  if (progress.breaches?.some((n, i) => n > (before.progress.breaches?.[i] ?? 0))) return true;
  const objective = firstObjective(spec);
  const best = report.best ? lossOf(objective, report.best.value) : -Infinity;
  return entries.measurements.some(
    ({ value }) => value !== null && lossOf(objective, value) < best,
  );
}
