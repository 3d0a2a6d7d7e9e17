import { LIMITS } from "../limits.js";
import type { Vector } from "../maths/vector.js";
import type { Reading } from "../methods/method.js";
import type { Spec } from "../schemas/spec.js";
import type { MeasurementRecord } from "../store/records.js";
import { problemFor } from "./engine/engine.js";
import { firstObjective, lossOf } from "./objective.js";

/** The named objectives, and then the other outputs: the order of a measurement's `outputs`. */
export function outputNames({ objectives, outputs }: Spec): readonly string[] {
  return objectives ? [...new Set([...objectives.map(({ name }) => name), ...outputs])] : outputs;
}

/** How many rows of a session to handle at once. */
export function pageSize({ parameters, outputs }: Spec, most: number): number {
  const fitting = Math.floor(LIMITS.cells / (parameters.length + outputs.length));
  return Math.max(1, Math.min(most, fitting));
}

/** A setting from before a parameter was added, with the value that it had then: its start. */
export function padded(spec: Spec, x: Vector): Vector {
  if (x.length >= spec.parameters.length) return x;
  return [...x, ...problemFor(spec).space.start.slice(x.length)];
}

/** A value of 0 or less that a rig applied on a log scale has no place in the maths. */
export function isOnScale({ parameters }: Spec, { x }: MeasurementRecord): boolean {
  return parameters.every(({ scale }, i) => scale !== "log" || !(x[i] <= 0));
}

/** A measurement as a method sees it; null unless it holds a number that still counts. */
export function readingOf(spec: Spec, measurement?: MeasurementRecord): Reading | null {
  if (measurement?.state !== "ok" && measurement?.state !== "imported") return null;
  if (!isOnScale(spec, measurement)) return null;
  const { point, x, value, outputs, stderr, time, rig } = measurement;
  const loss = value === null ? NaN : lossOf(firstObjective(spec), value);
  const reading = { point, x: padded(spec, x), loss, value, outputs, time, rig };
  return stderr === undefined ? reading : { ...reading, stderr };
}

/** What a measurement that failed or overloaded still says about the limits; null if nothing. */
export function rawReadingOf(spec: Spec, measurement?: MeasurementRecord): Reading | null {
  if (!measurement || measurement.state === "retracted" || !isOnScale(spec, measurement))
    return null;
  const { point, x, raw, state, time, rig } = measurement;
  const { value, outputs } = raw ?? measurement;
  if (!raw && (state !== "failed" || outputs.every((output) => output === null))) return null;
  return { point, x: padded(spec, x), loss: NaN, value, outputs, time, rig, isRaw: true };
}
