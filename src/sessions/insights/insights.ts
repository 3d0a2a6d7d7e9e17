import { mean } from "../../maths/vector.js";
import type { Findings, Reading } from "../../methods/method.js";
import type { Diagnostics, Session, SoftStatus } from "../../schemas/replies.js";
import type { SessionRecord } from "../../store/records.js";
import type { Store } from "../../store/store.js";
import { problemFor } from "../engine/engine.js";
import { signOf } from "../status.js";
import { pageSize, readingOf } from "../readings.js";
import { safeStatus } from "../queries/limits.js";
import { finite } from "../queries/numbers.js";
import { named } from "../queries/views.js";
import { effects, steadiness } from "./regression.js";
import { warningsOf } from "./warnings.js";

/** Readings taken from each end of the log, so that the cost does not grow with its length. */
const SAMPLE = 150;

/** What a scientist wants to know of a run. It is worked out when read, so a tell pays nothing for it. */
export function insightsOf(
  store: Store,
  session: SessionRecord,
): Pick<Session, "warnings" | "diagnostics"> {
  const { spec, progress } = session;
  const { space, soft } = problemFor(spec);
  const own = progress.report.findings ?? {};
  const readings = sampleOf(store, session).filter(({ point }) => !own.glitches?.includes(point));
  const plain = steadiness(space, readings);
  const fitted = own.influence ? undefined : effects(space, readings);
  const findings: Findings = {
    ...(own.noise === undefined && plain),
    ...own,
    influence: own.influence ?? fitted?.influence,
    startLoss: own.startLoss ?? firstPairLoss(readings),
  };
  const inUsersSign = (loss?: number): number | undefined => finite(signOf(spec) * (loss ?? NaN));
  const diagnostics: Diagnostics = {
    noise: finite(findings.noise),
    influence: findings.influence && named(spec, findings.influence),
    startValue: inUsersSign(findings.startLoss),
    drift: inUsersSign(findings.drift),
    glitches: findings.glitches,
    moreReadingsPay: findings.moreReadingsPay,
    softConstraints: soft.map(({ text }, i): SoftStatus => {
      const { gap, stderr, multiplier } = findings.soft?.[i] ?? {};
      const value = finite(gap) ?? null;
      const kept = value === null ? null : value <= 0;
      return {
        constraint: text,
        value,
        kept,
        stderr: finite(stderr),
        multiplier: finite(multiplier),
      };
    }),
    safeConstraints: safeStatus(session),
    lyapunov: finite(findings.lyapunov),
    resets: findings.resets,
    truncations: findings.truncations,
  };
  const evidence = { space, estimate: progress.report.x, readings, findings, diagnostics };
  const warnings = warningsOf({ ...evidence, ceilings: fitted?.ceilings, misfit: plain.noise });
  return { diagnostics, warnings };
}

function sampleOf(store: Store, { key, spec, progress }: SessionRecord): Reading[] {
  const log = store.measurements(key);
  const size = Math.min(SAMPLE, Math.ceil(pageSize(spec, Infinity) / 10));
  const rows = [...log.after(0, size), ...log.after(Math.max(size, progress.stored - size), size)];
  return rows.flatMap((row) => readingOf(spec, row) ?? []);
}

/** The first pair straddles the start, or stands as near it as the rules allow. */
function firstPairLoss(readings: readonly Reading[]): number | undefined {
  const pair = readings.filter(({ rig, time }) => rig !== null && time < 2);
  return pair.length === 2 ? mean(pair.map(({ loss }) => loss)) : undefined;
}
