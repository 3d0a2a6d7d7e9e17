import { clamp, deviation, mean, type Vector } from "../../maths/vector.js";
import type { Findings, Reading } from "../../methods/method.js";
import type { Diagnostics, Warning } from "../../schemas/replies.js";
import type { Rules } from "../../space/rules.js";
import { brief, listOf, quote } from "../../words.js";

interface Evidence {
  readonly space: Rules;
  readonly estimate: Vector;
  readonly readings: readonly Reading[];
  readonly findings: Findings;
  /** See `Effects`. A method that gives its own influence answers for it, and has none. */
  readonly ceilings?: Vector;
  /** The standard deviation of what a quadratic leaves unexplained. */
  readonly misfit?: number;
  readonly diagnostics: Diagnostics;
}

const FEWEST_READINGS = 20;
const STUCK_READINGS = 12;

export function warningsOf(evidence: Evidence): Warning[] {
  // Readings that say nothing make every other finding moot.
  const moot = constant(evidence) ?? noisy(evidence);
  const findings = moot ? [moot] : [noEffect(evidence), atBound(evidence)];
  return [...findings, drift(evidence), ...softConstraints(evidence)].filter(
    (w) => w !== undefined,
  );
}

function constant({ readings }: Evidence): Warning | undefined {
  const last = readings.at(-1)?.loss;
  if (readings.length >= 4 && readings.every(({ loss }) => loss === last)) {
    const message =
      "The readings never change, so no knob has any effect. Check that the rig takes the " +
      "settings, and that the instrument is connected and in range.";
    return { code: "constant", message };
  }
  const recent = readings.slice(-STUCK_READINGS);
  const places = new Set(recent.map(({ x }) => x.join()));
  if (places.size < STUCK_READINGS / 2 || recent.some(({ loss }) => loss !== last)) {
    return undefined;
  }
  const message =
    `The last ${recent.length} readings are all the same, though the settings differ. ` +
    "The instrument may be stuck or saturated, or too coarse to tell them apart.";
  return { code: "constant", message };
}

function noisy({ readings, findings, misfit }: Evidence): Warning | undefined {
  if (!findings.noise || readings.length < FEWEST_READINGS) return undefined;
  // A flexible model takes some noise for signal, and a quadratic takes some signal for noise.
  const noise = clamp(misfit ?? 0, findings.noise, 1.4 * findings.noise);
  const losses = readings.map(({ loss }) => loss);
  const few = Math.ceil(Math.sqrt(losses.length));
  const gain = mean(losses.slice(0, few)) - mean(losses.slice(-few));
  if (deviation(losses) > 1.3 * noise || gain > 3 * noise * Math.sqrt(2 / few)) return undefined;
  const message =
    `Noise (about ${brief(noise, 2)} a reading) swamps the effect of the knobs. ` +
    "Average for longer in each reading, widen the ranges, or allow more readings.";
  return { code: "noisy", message };
}

/** A knob is idle only if the readings rule an effect out: to have seen none yet is not enough. */
function idleKnobs({ space, readings, ceilings, findings: { influence } }: Evidence): string[] {
  const free = space.axes.filter((axis) => !axis.isHeld).length;
  if (!influence || readings.length < Math.max(FEWEST_READINGS, 5 * free)) return [];
  const isIdle = (i: number): boolean =>
    influence[i] < 0.002 / free && (ceilings?.[i] ?? 0) < 0.25 / Math.sqrt(free);
  return space.names.filter((_, i) => !space.axes[i].isHeld && isIdle(i));
}

function noEffect(evidence: Evidence): Warning | undefined {
  const parameters = idleKnobs(evidence);
  if (parameters.length === 0) return undefined;
  const message =
    `No effect on the reading has been seen from ${listOf(parameters.map(quote))}. ` +
    "Check the connection, or widen the range.";
  return { code: "no-effect", message, parameters };
}

function atBound(evidence: Evidence): Warning | undefined {
  const { space, estimate, readings } = evidence;
  if (readings.length < FEWEST_READINGS / 2) return undefined;
  const idle = idleKnobs(evidence);
  const pressed = space.axes.flatMap((axis, i) => {
    const isAt = (bound: number): boolean =>
      Math.abs(axis.toTheta(estimate[i]) - axis.toTheta(bound)) <= 0.01 * axis.size;
    const side = isAt(axis.low) ? "min" : isAt(axis.high) && "max";
    return side && !axis.isHeld && !idle.includes(axis.name) ? [{ name: axis.name, side }] : [];
  });
  if (pressed.length === 0) return undefined;
  const where = listOf(pressed.map(({ name, side }) => `${quote(name)} at its ${side}`));
  const message = `The answer is pressed against a bound: ${where}. If it is safe, a wider range may do better.`;
  return { code: "at-bound", message, parameters: pressed.map(({ name }) => name) };
}

function drift({ readings, diagnostics: { drift, noise = 0 } }: Evidence): Warning | undefined {
  if (!drift || readings.length < FEWEST_READINGS) return undefined;
  const spread = deviation(readings.map(({ loss }) => loss));
  if (Math.abs(drift) < Math.max(3 * noise, 0.1 * spread)) return undefined;
  const message =
    `The baseline is drifting: the same setting reads about ${brief(Math.abs(drift), 2)} ` +
    `${drift > 0 ? "higher" : "lower"} than earlier. Early and late readings do not compare directly.`;
  return { code: "drift", message };
}

function softConstraints({ diagnostics }: Evidence): Warning[] {
  return diagnostics.softConstraints
    .filter(({ kept }) => kept === false)
    .map(({ constraint, value }) => ({
      code: "soft-constraint",
      message:
        `The estimate cannot keep the soft constraint ${quote(constraint)} so far: it is broken ` +
        `by about ${brief(value!, 2)}. Take more readings, or loosen it.`,
    }));
}
