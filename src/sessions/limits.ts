import { range, type Vector } from "../maths/vector.js";
import type { Rule } from "../space/rules.js";
import { describePoint } from "../space/start.js";
import type { MeasurementRecord } from "../store/records.js";
import { quote } from "../words.js";
import type { Draft } from "./draft.js";
import type { Work } from "./engine/work.js";
import { padded, pageSize } from "./readings.js";

type Measured = Pick<MeasurementRecord, "x" | "outputs" | "value" | "raw">;

/** More would slow every round, and a rig that trips so often needs other bounds. */
const REMEMBERED_TRIPS = 200;

/** Whether a reading breaks a limit. An overload is a huge number, and a missing one breaks nothing. */
export function breaks(
  { spec, space }: Pick<Draft, "spec" | "space">,
  rule: Rule,
  measurement: Measured,
): boolean {
  const { outputs, value } = measurement.raw ?? measurement;
  const quantities = [...padded(spec, measurement.x), ...outputs, value];
  if (rule.variables.some((i) => quantities[i] === null)) return false;
  return !space.holds(rule, quantities as number[]);
}

/** Earlier data is not the search's doing, and a retracted reading was false. */
const counts = ({ rig, state }: MeasurementRecord): boolean =>
  rig !== null && state !== "retracted";

/** Adds a reading to the breaches of the safe constraints, or with a `sign` of -1 takes it out. */
export function countBreaches(draft: Draft, measurement: MeasurementRecord, sign = 1): void {
  const { problem, progress } = draft;
  if (problem.safe.length === 0 || !counts(measurement)) return;
  progress.breaches = problem.safe.map(
    (rule, i) => (progress.breaches?.[i] ?? 0) + (breaks(draft, rule, measurement) ? sign : 0),
  );
}

export function* recountBreaches(draft: Draft): Work {
  const { problem, progress, spec, log } = draft;
  progress.breaches = undefined;
  if (problem.safe.length === 0) return;
  const size = pageSize(spec, 200);
  for (const page of range(Math.ceil(progress.stored / size))) {
    for (const row of log.measurementsAfter(page * size, size)) countBreaches(draft, row);
    yield;
  }
}

/** Pauses the session if a reading breaks `pauseUnless`, and says whether it did. */
export function pauseIfTripped(draft: Draft, measurement: MeasurementRecord): boolean {
  const { problem, progress, space, spec } = draft;
  const broken = problem.pauseUnless.find((rule) => breaks(draft, rule, measurement));
  if (!broken || !counts(measurement)) return false;
  const trip = { point: measurement.point, x: padded(spec, measurement.x) };
  const others = progress.trips?.filter(({ point }) => point !== trip.point) ?? [];
  progress.trips = [...others, trip].slice(-REMEMBERED_TRIPS);
  const reason =
    `The reading of point ${trip.point} broke ${quote(broken.text)}, at ` +
    `${describePoint(space, trip.x)}. Check the rig, then resume: no point will go back there.`;
  draft.pause("limit", reason);
  return true;
}

/** The settings that have tripped, with any knobs that were added since. */
export const trippedSettings = ({ spec, progress }: Draft): Vector[] | undefined =>
  progress.trips?.map(({ x }) => padded(spec, x));

/** Forgets the trips, or one point's, that a correction or a new limit has cleared. */
export function reviewTrips(draft: Draft, only?: number): void {
  const { problem, progress } = draft;
  progress.trips = progress.trips?.filter(({ point }) => {
    if (only !== undefined && point !== only) return true;
    const measurement = draft.measurement(point)!;
    const isBroken = problem.pauseUnless.some((rule) => breaks(draft, rule, measurement));
    return isBroken && counts(measurement);
  });
}
