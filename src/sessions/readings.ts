import { LIMITS } from "../limits.js";
import type { Reading } from "../methods/method.js";
import type { Spec } from "../schemas/spec.js";
import type { MeasurementRecord, RoundPoints, RoundRecord } from "../store/records.js";
import type { Draft } from "./draft.js";
import type { Teaching } from "./engine/jobs.js";
import { signOf } from "./status.js";

/** How many rows of a session to handle at once. */
export function pageSize({ parameters, outputs }: Spec, most: number): number {
  const fitting = Math.floor(LIMITS.cells / (parameters.length + outputs.length));
  return Math.max(1, Math.min(most, fitting));
}

/** A value of 0 or less that a rig applied on a log scale has no place in the maths. */
export function isOnScale({ parameters }: Spec, { x }: MeasurementRecord): boolean {
  return parameters.every(({ scale }, i) => scale !== "log" || x[i] > 0);
}

/** A measurement as a method sees it; null unless it holds a number that still counts. */
export function readingOf(spec: Spec, measurement?: MeasurementRecord): Reading | null {
  if (!measurement || measurement.state === "retracted" || measurement.value === null) return null;
  if (!isOnScale(spec, measurement)) return null;
  const { point, x, value, outputs, time, rig } = measurement;
  return { point, x, loss: signOf(spec) * value + 0, value, outputs, time, rig };
}

export function teachingOf(draft: Draft, { plan, probes, extras }: RoundPoints): Teaching {
  const measurements = probes.map((id) => draft.measurement(id));
  const lesson = {
    plan,
    readings: measurements.map((measurement) => readingOf(draft.spec, measurement)),
    failures: measurements.flatMap((m) =>
      m?.state === "failed" && isOnScale(draft.spec, m) ? [m.x] : [],
    ),
    wasRetracted: measurements.some((m) => m?.state === "retracted" && m.value !== null),
  };
  return {
    lesson: probes.length > 0 ? lesson : undefined,
    extras: extras.flatMap((id) => readingOf(draft.spec, draft.measurement(id)) ?? []),
  };
}

const READINGS_PER_JOB = 400;

/** The method's state built afresh from the log, each round under the rules of its own time. */
export async function replay(draft: Draft): Promise<unknown> {
  const { store, engine } = draft.services;
  const { key } = draft.before;
  let [revision, spec] = [0, store.specAt(key, 0)];
  let state = await engine.run(spec, "start");
  let teachings: Teaching[] = [];
  let readings = 0;
  const flush = async (): Promise<void> => {
    ({ state } = await engine.run(spec, "teach", { state, teachings }));
    [teachings, readings] = [[], 0];
    // Other sessions get their turn between the pages of a long log.
    await new Promise(setImmediate);
  };
  for (const { round } of loggedRounds(draft)) {
    if (round.revision !== revision || readings >= pageSize(spec, READINGS_PER_JOB)) await flush();
    while (revision < round.revision) {
      spec = store.specAt(key, ++revision);
      // As at the time, the method comes inside the new rules before it learns under them.
      ({ state } = await engine.run(spec, "advance", { state, teachings: [] }));
    }
    teachings.push(teachingOf(draft, round));
    readings += round.probes.length + round.extras.length;
  }
  await flush();
  return state;
}

function* loggedRounds({ services, before }: Draft): Generator<RoundRecord> {
  const log = services.store.rounds(before.key);
  for (let page = log.after(undefined, 50); page.length > 0; page = log.after(page.at(-1), 50)) {
    yield* page;
  }
}
