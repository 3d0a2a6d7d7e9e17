import { deviation, mean, range, rms, type Vector } from "../../../maths/vector.js";
import type { Rule } from "../../../space/rules.js";
import { gapIn } from "../../limits/constraint-model.js";
import type { Expected, Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { deviationIn } from "../../verdict/scale.js";
import { robustSize, stderrOf, withKnownNoise, type Noise } from "../../verdict/significance.js";
import { settingsOf } from "./settings.js";
import { kept, type Sample, type SweepState } from "./state.js";

/** Quantity 0 is the objective, and the outputs follow. */
const columnOf = ({ rows }: Sample, quantity: number): Vector =>
  rows.flatMap((row) => row[quantity] ?? []);

export function sampleOf(problem: Problem, x: Vector, readings: readonly Reading[]): Sample {
  const rows = readings.map((reading) => [deviationIn(problem, reading), ...reading.outputs]);
  const stated = readings.flatMap(({ stderr }) => stderr ?? []);
  return { x, rig: readings[0].rig, rows, ...(stated.length > 0 && { stated: rms(stated) }) };
}

/** The state, with what a sample shows of the noise. */
export function withRepeats(problem: Problem, state: SweepState, sample: Sample): SweepState {
  const { repeatsKept } = settingsOf(problem);
  const repeats = range(problem.outputs.length + 1).map((quantity) => {
    const values = columnOf(sample, quantity);
    return range(values.length >> 1).reduce<Vector>(
      (list, i) => kept(list, values[2 * i] - values[2 * i + 1], repeatsKept),
      state.repeats[quantity] ?? [],
    );
  });
  return { ...state, repeats };
}

export function noiseOf(problem: Problem, { repeats }: SweepState, quantity = 0): Noise {
  const differences = repeats[quantity] ?? [];
  const seen = { size: robustSize(differences) / Math.SQRT2, freedom: differences.length };
  return quantity === 0 ? withKnownNoise(seen, problem.noise) : seen;
}

/**
 * A sample's mean, and its standard error were the noise known exactly. Readings that disagree by more
 * than the noise widen it, so that one spike never passes for a gain.
 */
export function meanOf(sample: Sample, noise: Noise, quantity = 0): Expected | null {
  const values = columnOf(sample, quantity);
  if (values.length === 0) return null;
  const stated = quantity === 0 ? (sample.stated ?? 0) : 0;
  const scatter = Math.max(noise.size, stated, deviation(values));
  return { value: mean(values), stderr: scatter / Math.sqrt(values.length) };
}

/** The same, with an error that allows for how little is known of the noise; null before anything is. */
export function expectedOf(
  problem: Problem,
  state: SweepState,
  sample: Sample,
  quantity: number,
): Expected | null {
  const noise = noiseOf(problem, state, quantity);
  const found = meanOf(sample, noise, quantity);
  if (!found || noise.freedom < 2) return null;
  return { value: found.value, stderr: stderrOf({ ...noise, size: found.stderr }, 1) };
}

/** How much higher the rig that last read the start reads than the first; undefined if it is the same rig. */
export function offsetOf(problem: Problem, state: SweepState): Expected | undefined {
  const { origin, baseline } = state;
  if (!origin || !baseline || origin.rig === baseline.rig) return undefined;
  const [first, last] = [origin, baseline].map((each) => expectedOf(problem, state, each, 0));
  if (!first || !last) return undefined;
  return { value: last.value - first.value, stderr: Math.hypot(first.stderr, last.stderr) };
}

/** A soft limit's gap at a sample; null if an output that it needs was not read. */
export function gapOf(
  problem: Problem,
  state: SweepState,
  sample: Sample,
  rule: Rule,
): Expected | null {
  const found = problem.outputs.map((_, o) =>
    meanOf(sample, noiseOf(problem, state, o + 1), o + 1),
  );
  const outputs = found.map((each) => each?.value ?? null);
  const gapWith = (values: (number | null)[]): number | null =>
    gapIn(rule)({ x: sample.x, outputs: values });
  const value = gapWith(outputs);
  if (value === null) return null;
  const errors = found.map((each, o) =>
    each ? (gapWith(outputs.with(o, each.value + each.stderr)) ?? value) - value : 0,
  );
  return { value, stderr: Math.hypot(...errors) };
}
