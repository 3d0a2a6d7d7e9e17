import {
  deviation,
  mean,
  median,
  minBy,
  minus,
  rms,
  scaled,
  type Vector,
} from "../../../maths/vector.js";
import { margin, robustSize, stderrOf, type Noise } from "../../verdict/significance.js";

/** What one round shows of a quantity. */
export interface RoundSummary {
  /** The mean over the round's pairs. */
  readonly level: number;
  /** The root mean square of their half differences. */
  readonly rise: number;
  /** Where the centre was read: by how much the level lies above it, over the pairs' spread. */
  readonly bend?: number;
  /** The root mean square of the error bars that came with its readings. */
  readonly stated?: number;
}

/** The last few summaries of the objective, or of an output. */
export interface Series {
  readonly levels: Vector;
  readonly rises: Vector;
  readonly bends: Vector;
  readonly stated: Vector;
  readonly steepest: number;
}

/** Where the latest round stood. Lengths are in units of c. */
export interface Stance {
  readonly rounds: number;
  readonly pairs: number;
  /** ½·|arm|² */
  readonly spread: number;
  /** From the round's centre to the estimate, in arms. */
  readonly stride: number;
  /** The same for the part of it that a bound or a hard rule forced, times the root of the knobs. */
  readonly pull: number;
}

export const NO_SERIES: Series = { levels: [], rises: [], bends: [], stated: [], steepest: 0 };

const LENGTH = 16;
const BENDS = 5;

/** Times the usual half difference. */
const SPIKE = 4;

/** A spike moves a pair's mean by as much as its half difference. The other end then stands for the pair. */
function despiked({ levels, rises }: Series, summary: RoundSummary): RoundSummary {
  const usual = robustSize(rises.slice(-BENDS));
  if (rises.length < 3 || !(usual > 0) || summary.rise <= SPIKE * usual) return summary;
  const jump = summary.level - median(levels.slice(-3));
  if (Math.abs(Math.abs(jump) - summary.rise) > summary.rise / 3) return summary;
  const level = summary.level - Math.sign(jump) * summary.rise;
  return { level, rise: (SPIKE / 2) * usual, stated: summary.stated };
}

export function withSummary(series: Series, summary: RoundSummary): Series {
  const { level, rise, bend, stated } = despiked(series, summary);
  return {
    levels: [...series.levels.slice(1 - LENGTH), level],
    rises: [...series.rises.slice(1 - LENGTH), rise],
    bends: bend === undefined ? series.bends : [...series.bends.slice(1 - BENDS), bend],
    stated: stated === undefined ? [] : [...series.stated.slice(1 - LENGTH), stated],
    steepest: Math.max(series.steepest, rise),
  };
}

/**
 * A pair's difference, the change between rounds and the change in the lift each hold the noise, and
 * more besides. The tightest of these bounds serves. The first rounds may be left out, as the steepest.
 */
export function noiseIn({ levels, rises, bends }: Series, stance: Stance): Noise {
  const { pairs, rounds, spread } = stance;
  const changesOf = (values: Vector): Vector => minus(values.slice(1), values);
  const boundOf = (values: Vector, scale: number, freedom: number): Noise => ({
    size: scale * robustSize(values),
    freedom: freedom * values.length,
  });
  const windows = rounds < LENGTH ? [LENGTH, Math.ceil(rounds / 2)] : [LENGTH];
  const bounds = windows.flatMap((n) => [
    boundOf(rises.slice(-n), Math.SQRT2, pairs),
    boundOf(changesOf(levels).slice(-n), Math.sqrt(pairs), 2 / 3),
  ]);
  if (rounds < LENGTH) bounds.push(boundOf(changesOf(bends), spread / Math.sqrt(3), 0.9));
  return minBy(bounds, (bound) => margin(bound, 1, 3));
}

/** The level of the latest rounds that agree with each other, and the readings that it rests on. */
export function levelNow(series: Series, stance: Stance, noise: Noise): [number, number] {
  const { levels } = series;
  const scatter = noise.size / Math.sqrt(2 * stance.pairs);
  for (let n = Math.min(levels.length, stance.rounds >> 1); n > 1; n--) {
    const recent = levels.slice(-n);
    const trend = Math.abs(mean(recent) - mean(recent.slice(n >> 1)));
    if (deviation(recent) <= 1.5 * scatter && trend <= scatter / Math.sqrt(n / 2)) {
      return [mean(recent), 2 * stance.pairs * n];
    }
  }
  return [levels.at(-1)!, 2 * stance.pairs];
}

/** By how much a round's level lies above the value at its centre, with a standard error. */
export interface Lift {
  readonly size: number;
  readonly stderr: number;
}

/** From the rounds that read their centre; undefined if none has. */
export function measuredLift({ bends }: Series, stance: Stance, noise: Noise): Lift | undefined {
  if (bends.length === 0) return undefined;
  const lifts = withoutSpikes(scaled(bends, stance.spread), noise);
  const scatter = stderrOf(noise, 2 / 3);
  const last = lifts.at(-1)!;
  if (lifts.length === 1) return { size: last, stderr: Math.hypot(scatter, last / 2) };
  if (deviation(lifts) <= 1.5 * noise.size) {
    const stderr = Math.max(scatter / Math.sqrt(lifts.length), deviation(lifts) / 2);
    return { size: mean(lifts), stderr };
  }
  // The curvature has changed on the way, so only the latest reading speaks for it.
  return { size: last, stderr: Math.hypot(scatter, last - lifts.at(-2)!) };
}

/** Lifts that are far from the others, and over thrice their size or of the other sign, are left out. */
function withoutSpikes(lifts: Vector, noise: Noise): Vector {
  if (lifts.length < 3) return lifts;
  const usual = median(lifts);
  const scatter = median(lifts.map((lift) => Math.abs(lift - usual)));
  const isNear = (lift: number): boolean =>
    Math.abs(lift - usual) <= Math.max(6 * scatter, 5 * noise.size);
  return lifts.filter((lift) => isNear(lift) || (lift / usual >= 0 && lift / usual <= 3));
}

/** The value at the estimate: the recent level, less the lift, and one unmeasured stride away. */
export function valueNow(
  series: Series,
  stance: Stance,
  noise: Noise,
  lift: Lift,
): { value: number; stderr: number } {
  const [level, readings] = levelNow(series, stance, noise);
  const { stride } = stance;
  const slope = rms(series.rises.slice(-3));
  const unseen =
    slope * Math.max(stride, stance.pull) + Math.hypot(lift.size, lift.stderr) * stride ** 2;
  const stderr = Math.hypot(stderrOf(noise, readings), lift.stderr, unseen);
  return { value: level - lift.size, stderr };
}
