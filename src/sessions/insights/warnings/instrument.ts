import { deviation, distance, largest, mean, median, smallest } from "../../../maths/vector.js";
import type { Reading } from "../../../methods/method.js";
import type { Problem } from "../../../methods/problem.js";
import type { Warning } from "../../../schemas/replies.js";
import { brief } from "../../../words.js";
import { limitedOutputs, repeatsIn, statisticsOf } from "../statistics.js";
import type { Evidence } from "./evidence.js";

const FEWEST_READINGS = 20;
const STUCK_READINGS = 12;
/** Settings that differ by this share of a range ought to read differently, even on a coarse instrument. */
const WIDE = 0.4;

const valuesOf = (readings: readonly Reading[]): number[] =>
  readings.flatMap(({ value }) => value ?? []);

const settingsIn = (readings: readonly Reading[]): number =>
  new Set(readings.map(({ x }) => x.join())).size;

const isCoarse = (readings: readonly Reading[]): boolean =>
  new Set(valuesOf(readings)).size < 0.7 * settingsIn(readings);

/** Whether the objective, and every output that a limit names, reads the same throughout. */
function areAlike({ problem }: Evidence, readings: readonly Reading[]): boolean {
  const columns = limitedOutputs(problem).map((o) =>
    readings.flatMap(({ outputs }) => outputs[o] ?? []),
  );
  return (
    new Set(valuesOf(readings)).size === 1 && columns.every((column) => new Set(column).size <= 1)
  );
}

export function constant(evidence: Evidence): Warning | undefined {
  const { problem, readings } = evidence;
  if (settingsIn(readings) < 4 || !areAlike(evidence, readings)) return undefined;
  const isWide = problem.space.axes.every((axis, i) => {
    const thetas = readings.map(({ x }) => axis.toTheta(x[i]));
    return axis.isHeld || largest(thetas) - smallest(thetas) >= WIDE * axis.size;
  });
  if (!isWide && readings.length < FEWEST_READINGS) return undefined;
  const message =
    "The readings never change, so no knob has shown any effect. Unless the signal lies far from " +
    "every setting tried, check that the rig takes the settings, and that the instrument is " +
    "connected and in range.";
  return { code: "constant", message };
}

/** A sound rig can give equal readings too: on a coarse instrument, or beside its peak. */
export function stuck(evidence: Evidence): Warning | undefined {
  const { readings } = evidence;
  const value = readings.at(-1)?.value;
  const first = readings.findLastIndex((reading) => reading.value !== value) + 1;
  const [before, run] = [readings.slice(0, first), readings.slice(first)];
  if (run.length < STUCK_READINGS || before.length < STUCK_READINGS / 2) return undefined;
  const others = before.filter((reading) => reading.value !== value);
  const fewestSettings = repeatsIn(others).some((change) => change !== 0) ? 2 : STUCK_READINGS / 3;
  if (settingsIn(run) < fewestSettings || !areAlike(evidence, run)) return undefined;
  if (isCoarse(others) || !isUnexpected(evidence, before, run)) return undefined;
  const message =
    `The last ${run.length} readings are all the same, though the settings differ. ` +
    "The instrument may be stuck or saturated.";
  return { code: "constant", message };
}

function isUnexpected(
  { problem }: Evidence,
  before: readonly Reading[],
  run: readonly Reading[],
): boolean {
  const { space } = problem;
  const [{ loss }] = run;
  const losses = before.map((reading) => reading.loss);
  if (loss < largest(losses)) return loss > smallest(losses);
  // At the floor the rig may merely have left its peak, unless the peak itself now reads so.
  const best = before[losses.indexOf(smallest(losses))];
  const gapTo = ({ x }: Reading): number =>
    distance(space.toTheta(x), space.toTheta(best.x), space.sizes);
  const good = before.filter((reading) => reading.loss < (loss + best.loss) / 2);
  return (
    good.length >= 3 && run.filter((each) => gapTo(each) <= median(good.map(gapTo))).length >= 3
  );
}

/** A flat top is only saturation if it has swallowed the noise. */
export function saturated({ problem, readings }: Evidence): Warning | undefined {
  const least = smallest(readings.map(({ loss }) => loss));
  const top = readings.filter(({ loss }) => loss === least);
  const others = readings.filter(({ loss }) => loss > least);
  if (top.length < STUCK_READINGS || settingsIn(top) < STUCK_READINGS / 3) return undefined;
  if (others.length < STUCK_READINGS / 2 || isCoarse(others) || !wasNoisy(problem, others))
    return undefined;
  const message =
    `${top.length} readings are exactly ${top[0].value}, though the settings differ and the other ` +
    "readings are noisy. The instrument may be stuck or saturated.";
  return { code: "constant", message };
}

function wasNoisy(problem: Problem, readings: readonly Reading[]): boolean {
  if (problem.noise !== undefined) return problem.noise > 0;
  const repeats = repeatsIn(readings);
  if (repeats.length > 0) return repeats.some((change) => change !== 0);
  return (statisticsOf(problem, readings).noise ?? 0) > 0;
}

export function noisy({ problem, report, readings, findings }: Evidence): Warning | undefined {
  const { noise } = findings;
  const isMoot = report.comparison?.code === "better" || limitedOutputs(problem).length > 0;
  if (!noise || readings.length < FEWEST_READINGS || isMoot) return undefined;
  const values = valuesOf(readings);
  const few = Math.ceil(Math.sqrt(values.length));
  const change = Math.abs(mean(values.slice(0, few)) - mean(values.slice(-few)));
  if (deviation(values) > 1.25 * noise || change > 3 * noise * Math.sqrt(2 / few)) return undefined;
  const message =
    `Noise (about ${brief(noise, 2)} a reading) swamps the effect of the knobs at the settings ` +
    "tried. Average for longer in each reading, widen the ranges, or allow more readings.";
  return { code: "noisy", message };
}

export function drift({ readings, diagnostics }: Evidence): Warning | undefined {
  const { drift: shift, noise = 0 } = diagnostics;
  if (!shift || readings.length < FEWEST_READINGS) return undefined;
  if (Math.abs(shift) < Math.max(3 * noise, 0.1 * deviation(valuesOf(readings)))) return undefined;
  const message =
    `The baseline is drifting: the same setting reads about ${brief(Math.abs(shift), 2)} ` +
    `${shift > 0 ? "higher" : "lower"} than earlier. Early and late readings do not compare directly.`;
  return { code: "drift", message };
}
