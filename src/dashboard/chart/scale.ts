import { largest, range, smallest, type Vector } from "../../maths/vector.js";
import type { Axis } from "../../space/axis.js";
import { brief, digitsFor } from "../format.js";

export interface Scale {
  readonly low: number;
  readonly high: number;
  readonly isLog?: boolean;
  readonly isWhole?: boolean;
  readonly label?: string;
  /** Makes it a scale of choices, each at its index. */
  readonly names?: readonly string[];
}

export type Place = readonly [x: number, y: number];

export interface Box {
  readonly from: Place;
  readonly to: Place;
}

export interface Scales {
  readonly x: Scale;
  readonly y: Scale;
}

const MARGIN = 0.06;

/** A scale that holds all the values with a margin, however few or alike they are. */
export function scaleAround(values: Vector, isLog = false): Scale {
  const usable = (isLog ? values.map(Math.log) : values).filter(Number.isFinite);
  const [low, high] = usable.length > 0 ? [smallest(usable), largest(usable)] : [0, 1];
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isFlat = high - low <= Math.max(1e-12 * size, 1e-30);
  const margin = !isFlat ? MARGIN * (high - low) : size > 1e-30 ? MARGIN * size : 1;
  const back = isLog ? Math.exp : (value: number): number => value;
  return { low: back(low - margin), high: back(high + margin), isLog };
}

/** A knob's bounds, stretched to any values that lie beyond them. */
export function knobScale({ parameter, isLog, grid }: Axis, values: Vector): Scale {
  const { min = NaN, max = NaN, choices, values: listed = [] } = parameter;
  if (choices) return { low: -0.5, high: choices.length - 0.5, names: choices };
  return { ...scaleAround([min, max, ...listed, ...values], isLog), isWhole: grid?.isInteger };
}

/** The scale of places in the log, from the first given to the last. */
export function readingScale(rows: readonly { seq: number }[]): Scale {
  const [first, last] = [rows[0].seq, Math.max(rows.at(-1)!.seq, rows[0].seq + 5)];
  const margin = 0.015 * (last - first);
  return { low: first - margin, high: last + margin, isWhole: true };
}

/** The value a share of the way along a scale. */
export function valueAlong({ low, high, isLog }: Scale, share: number): number {
  return isLog ? low * (high / low) ** share : low + share * (high - low);
}

/** How far along a scale a value lies. A log scale has no place for 0 or less, but below its end. */
export function shareOf({ low, high, isLog }: Scale, value: number): number {
  if (!isLog) return (value - low) / (high - low);
  return value > 0 ? Math.log(value / low) / Math.log(high / low) : -1;
}

/** Round values along a scale: about `most` of them, or fewer. */
export function ticksOf(scale: Scale, most: number): number[] {
  const { low, high, isLog, isWhole } = scale;
  if (isLog && high / low > 10) return logTicks(scale, most);
  const rough = Math.max((high - low) / most, isWhole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((multiple) => multiple * power >= 0.8 * rough)!;
  const first = Math.ceil(low / step);
  const ticks = range(Math.floor(high / step) - first + 1).map((i) => (first + i) * step + 0);
  // One tick alone gives no sense of scale.
  return ticks.length < 2 && most < 5 ? ticksOf(scale, 5) : ticks;
}

function logTicks({ low, high }: Scale, most: number): number[] {
  const decades = Math.log10(high / low);
  const first = Math.floor(Math.log10(low));
  const every = Math.ceil(decades / (most + 1));
  const multiples = 2 * decades <= most ? [1, 3] : [1];
  return range(Math.ceil(decades) + 2)
    .filter((i) => (first + i) % every === 0)
    .flatMap((i) => multiples.map((multiple) => Number(`${multiple}e${first + i}`)))
    .filter((tick) => tick >= low && tick <= high);
}

/** As many digits as tell one tick from the next. */
export function tickTexts(ticks: Vector): string[] {
  const step = ticks.length > 1 ? ticks[1] - ticks[0] : 0;
  return ticks.map((tick) => brief(tick, step ? digitsFor(tick, step / 2) : 6));
}
