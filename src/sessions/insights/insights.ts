import { mean, same } from "../../maths/vector.js";
import type { Findings, Reading } from "../../methods/method.js";
import type { Diagnostics, Session, SoftStatus } from "../../schemas/replies.js";
import type { MeasurementRecord, SessionRecord } from "../../store/records.js";
import { problemFor } from "../engine/engine.js";
import { safeStatus } from "../queries/limits.js";
import { finite } from "../queries/numbers.js";
import { named } from "../queries/views.js";
import { pageSize, readingOf } from "../readings.js";
import { signOf } from "../status.js";
import { statisticsOf } from "./statistics.js";
import { warningsOf } from "./warnings/warnings.js";

interface Log {
  after(seq: number, limit: number): readonly MeasurementRecord[];
}

/** Readings taken from each end of the log, so that the cost does not grow with its length. */
const SAMPLE = 150;

/** What a scientist wants to know of a run. It is worked out when read, so a tell pays nothing for it. */
export function insightsOf(
  log: Log,
  session: SessionRecord,
): Pick<Session, "warnings" | "diagnostics"> {
  const { spec, progress } = session;
  const { report } = progress;
  const problem = problemFor(spec);
  const own = report.findings ?? {};
  const sample = sampleOf(log, session).filter(({ point }) => !own.glitches?.includes(point));
  // Imports may come from another day or another instrument, so they say nothing of this one.
  const readings = sample.filter(({ rig }) => rig !== null);
  // `auto` answers for its own findings: what it leaves out is not known.
  const findings: Findings =
    spec.method.name === "auto" ? own : { ...statisticsOf(problem, readings), ...own };
  const inUsersSign = (loss?: number): number | undefined => finite(signOf(spec) * (loss ?? NaN));
  const diagnostics: Diagnostics = {
    noise: finite(findings.noise),
    influence: findings.influence && named(spec, findings.influence),
    startValue: inUsersSign(findings.startLoss) ?? startValueOf(session, readings),
    drift: inUsersSign(findings.drift),
    glitches: findings.glitches,
    moreReadingsPay: findings.moreReadingsPay,
    softConstraints: problem.soft.map(({ text }, i) => softStatus(text, findings, i)),
    safeConstraints: safeStatus(session),
    lyapunov: finite(findings.lyapunov),
    resets: findings.resets,
    truncations: findings.truncations,
  };
  const evidence = {
    problem,
    report,
    readings,
    sample,
    findings,
    diagnostics,
    used: progress.used,
  };
  return { diagnostics, warnings: warningsOf(evidence) };
}

function sampleOf(log: Log, { spec, progress }: SessionRecord): Reading[] {
  const size = Math.min(SAMPLE, Math.ceil(pageSize(spec, Infinity) / 10));
  const rows = [...log.after(0, size), ...log.after(Math.max(size, progress.stored - size), size)];
  return rows.flatMap((row) => readingOf(spec, row) ?? []);
}

function softStatus(constraint: string, { soft }: Findings, i: number): SoftStatus {
  const { gap, stderr, multiplier } = soft?.[i] ?? {};
  const value = finite(gap) ?? null;
  const kept = value === null ? null : value <= 0;
  return { constraint, value, kept, stderr: finite(stderr), multiplier: finite(multiplier) };
}

/** What the start read, or failing that, what the verdict takes it to. A first pair only stands beside it. */
function startValueOf(
  { spec, progress }: SessionRecord,
  readings: readonly Reading[],
): number | undefined {
  const { space, objectives } = problemFor(spec);
  const values = readings.flatMap(({ x, value }) => (same(x, space.start) ? (value ?? []) : []));
  if (values.length > 0) return mean(values);
  const { loss = NaN, comparison: { gain = NaN } = {} } = progress.report;
  return objectives[0].target === undefined ? finite(signOf(spec) * (loss + gain)) : undefined;
}
