import { LIMITS } from "../../limits.js";
import { mean, sum } from "../../maths/vector.js";
import type { Best, Reading } from "../../methods/method.js";
import { BLOCK } from "../../store/measurements.js";
import type { MeasurementRecord, SessionRecord } from "../../store/records.js";
import type { Store } from "../../store/store.js";
import { problemFor } from "../engine/engine.js";
import { breaks } from "../limits.js";
import { firstObjective } from "../objective.js";
import { pageSize, readingOf } from "../readings.js";

/** Of a longer log, only the latest rows and the blocks with the best readings are looked through. */
const SEARCHED = { latest: 512, blocks: 8 };

/** The best measured setting that keeps the rules, and whose readings kept the limits. */
export function bestOf(store: Store, session: SessionRecord): Best | undefined {
  const { spec, progress } = session;
  const { best, findings } = progress.report;
  if (best) return best;
  const { space, soft, safe, pauseUnless } = problemFor(spec);
  const limits = [...soft, ...safe, ...pauseUnless];
  const bySetting = new Map<string, Reading[]>();
  for (const row of searched(store, session)) {
    const reading = readingOf(spec, row);
    if (!reading || reading.value === null || findings?.glitches?.includes(row.point)) continue;
    const key = reading.x.join();
    if (!bySetting.get(key)?.push(reading)) bySetting.set(key, [reading]);
  }
  const isAllowed = (reading: Reading): boolean =>
    !limits.some((rule) => breaks({ spec, space }, rule, reading));
  const winner = [...bySetting.values()]
    .map((readings) => ({ readings, loss: mean(readings.map(({ loss }) => loss)) }))
    .sort((a, b) => a.loss - b.loss)
    .find(({ readings }) => readings.every(isAllowed) && space.allows(readings[0].x));
  return winner && summaryOf(winner.readings, spec.noise);
}

function searched(store: Store, { key, spec, progress }: SessionRecord): MeasurementRecord[] {
  const log = store.measurements(key);
  const room = Math.ceil(pageSize(spec, Infinity) / 10);
  const latest = Math.max(BLOCK, Math.min(SEARCHED.latest, room));
  const since = Math.max(0, progress.stored - latest);
  const { goal, target } = firstObjective(spec);
  const ideal = target ?? (goal === "maximize" ? LIMITS.magnitude : -LIMITS.magnitude);
  const blocks = since > 0 ? Math.min(SEARCHED.blocks, Math.ceil(room / BLOCK)) : 0;
  const earlier = log.around(ideal, blocks).filter(({ seq }) => seq <= since);
  return [...earlier, ...log.after(since, latest)];
}

function summaryOf(readings: readonly Reading[], noise?: number): Best {
  const n = readings.length;
  const values = readings.map(({ value }) => value!);
  const value = mean(values);
  const stated = mean(readings.map(({ stderr }) => (stderr ?? noise ?? NaN) ** 2));
  const scatter = sum(values.map((each) => (each - value) ** 2)) / (n - 1);
  const stderr = Math.sqrt((Number.isNaN(stated) ? scatter : stated) / n);
  return { x: readings[0].x, value, stderr, readings: n };
}
