import { distance, minBy } from "../../../maths/vector.js";
import type { Expected, Reading } from "../../../methods/method.js";
import { student } from "../../../methods/verdict/significance.js";
import type { Warning } from "../../../schemas/replies.js";
import { listOf, quote } from "../../../words.js";
import { Quadratic } from "../quadratic.js";
import type { Evidence } from "./evidence.js";

const FEWEST_READINGS = 20;
/** As a share of the range. */
const AT_BOUND = 0.01;
/** Standard errors by which the loss must still be falling at the bound: fewer if the search has stayed there. */
const SLOPE_SCORE = { alone: 3.3, lasting: 1 };
/** Among many knobs, some stay at a bound and seem to slope by chance, so every fit must show so much. */
const CROWD = { knobs: 20, score: 2 };

interface Bound {
  readonly knob: number;
  readonly side: "min" | "max";
  readonly theta: number;
}

function idleKnobs({ readings, findings }: Evidence): readonly number[] {
  return readings.length < FEWEST_READINGS ? [] : (findings.idle ?? []);
}

export function noEffect(evidence: Evidence): Warning | undefined {
  const parameters = idleKnobs(evidence).map((i) => evidence.problem.space.names[i]);
  if (parameters.length === 0) return undefined;
  const message =
    `No effect on the reading has been seen from ${listOf(parameters.map(quote))}. ` +
    "Check the connection, or widen the range.";
  return { code: "no-effect", message, parameters };
}

/** An estimate may lie on a bound because it began there, or by chance. It is pressed if it would go on. */
export function atBound(evidence: Evidence): Warning | undefined {
  const { space } = evidence.problem;
  const touched = boundsTouched(evidence);
  if (touched.length === 0) return undefined;
  const fits = fitsAboutEstimate(evidence);
  const pressed = touched.filter((bound) => {
    const hasStayed = hasStayedAt(evidence, bound);
    const score = hasStayed ? SLOPE_SCORE.lasting : SLOPE_SCORE.alone;
    // Readings that all lie on the bound say nothing of the slope there.
    const rises = fits
      .map((fit) => riseFrom(evidence, fit, bound))
      .filter(({ stderr }) => stderr > 0);
    if (rises.length === 0) return hasStayed;
    const least = space.axes.length > CROWD.knobs ? CROWD.score : -Infinity;
    const { value, stderr } = minBy(rises, (rise) => rise.stderr);
    return value > score * stderr && rises.every((rise) => rise.value > least * rise.stderr);
  });
  if (pressed.length === 0) return undefined;
  const where = listOf(
    pressed.map(({ knob, side }) => `${quote(space.names[knob])} at its ${side}`),
  );
  const message = `The answer is pressed against a bound: ${where}. If it is safe, a wider range may do better.`;
  return { code: "at-bound", message, parameters: pressed.map(({ knob }) => space.names[knob]) };
}

function boundsTouched(evidence: Evidence): Bound[] {
  const { problem, report } = evidence;
  const idle = idleKnobs(evidence);
  return problem.space.axes.flatMap((axis, knob) => {
    const hasBounds = !(axis.isHeld || axis.isPeriodic || axis.isContext || axis.choices);
    if (!hasBounds || idle.includes(knob)) return [];
    const bounds: Bound[] = [
      { knob, side: "min", theta: axis.toTheta(axis.low) },
      { knob, side: "max", theta: axis.toTheta(axis.high) },
    ];
    const here = axis.toTheta(report.x[knob]);
    return bounds.filter(({ theta }) => Math.abs(here - theta) <= AT_BOUND * axis.size);
  });
}

/** To the nearest readings, and to all. None where one knob's slope is not what moves the estimate. */
function fitsAboutEstimate({ problem, report, sample }: Evidence): Quadratic[] {
  const { space, objectives } = problem;
  const isTied = space.constraints.some(({ relation }) => relation === "==");
  if (isTied || objectives.length > 1) return [];
  const estimate = space.toTheta(report.x);
  const nearest = sample
    .filter(({ x }) => space.axes.every(({ choices }, i) => !choices || x[i] === report.x[i]))
    .map((reading) => ({ reading, gap: distance(space.toTheta(reading.x), estimate, space.sizes) }))
    .sort((a, b) => a.gap - b.gap)
    .map(({ reading }) => reading);
  return [nearest.slice(0, Math.ceil(0.75 * nearest.length)), nearest].flatMap(
    (rows) => Quadratic.of(space, rows, ({ loss }) => loss) ?? [],
  );
}

/** How much worse the reading is just inside the bound. */
function riseFrom({ problem, report }: Evidence, fit: Quadratic, bound: Bound): Expected {
  const { knob, side, theta } = bound;
  const axis = problem.space.axes[knob];
  const at = (value: number): Reading => ({
    ...fit.readings[0],
    x: report.x.with(knob, axis.toX(value)),
  });
  const inward = (side === "min" ? 1 : -1) * AT_BOUND * axis.size;
  const { value, stderr } = fit.change(at(theta), at(theta + inward));
  return { value, stderr: (stderr * student(SLOPE_SCORE.alone, fit.freedom)) / SLOPE_SCORE.alone };
}

/** A search that has gained, and has had time to leave, still goes to the bound with many of its points. */
function hasStayedAt(
  { problem, report, readings, used }: Evidence,
  { knob, theta }: Bound,
): boolean {
  const { axes } = problem.space;
  if (report.comparison?.code !== "better" || used < FEWEST_READINGS + 6 * axes.length)
    return false;
  const axis = axes[knob];
  const recent = readings.slice(readings.length >> 1);
  const there = recent.filter(
    ({ x }) => Math.abs(axis.toTheta(x[knob]) - theta) <= AT_BOUND * axis.size,
  );
  return there.length >= recent.length / 3;
}
