import { clamp } from "../maths/vector.js";

const MOST_DIGITS = 15;

/** The power of ten of a number's first digit. */
const orderOf = (value: number): number => Number(value.toExponential().split("e")[1]);

/** At most so many significant digits. Never a thousands mark: people type these numbers back in. */
export function brief(value: number, digits = 4): string {
  const order = orderOf(value);
  const isPlain = order >= -4 && order < Math.max(6, digits);
  const rounded = Number(value.toPrecision(isPlain ? Math.max(digits, order + 1) : digits));
  return isPlain ? String(rounded) : rounded.toExponential().replace("e+", "e");
}

/** The significant digits that it takes to tell `value` from `value + resolution`. */
export function digitsFor(value: number, resolution: number): number {
  return clamp(orderOf(value) - orderOf(resolution) + 1, 1, MOST_DIGITS);
}

/** Rounded to the place of the first digit of `resolution`, trailing zeros kept. */
export function toResolution(value: number, resolution: number): string {
  const place = orderOf(resolution);
  const isPlain = place >= -6 && Math.abs(value) < 1e9;
  if (!isPlain) return brief(value, digitsFor(value, resolution));
  return value.toFixed(Math.max(0, -place)).replace(/^-(?=[0.]+$)/, "");
}

/** A reading: whole if it is short enough to have been typed, else to well below its noise. */
export function readingText(value: number, noise?: number): string {
  if (Number(value.toPrecision(8)) === value) return brief(value, 8);
  return brief(value, Math.max(5, noise ? digitsFor(value, noise / 10) : 0));
}

export const whole = (n: number): string => n.toLocaleString("en-US");

export const count = (n: number, noun: string): string =>
  `${whole(n)} ${noun}${n === 1 ? "" : "s"}`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

export const titleOf = ({ name, id }: { name: string; id: string }): string =>
  name.trim() || `Session ${id.slice(0, 6)}`;

export const withUnit = ({ name, unit }: { name: string; unit?: string }): string =>
  unit ? `${name} (${unit})` : name;

export function ago(seconds: number): string {
  if (seconds < 5) return "just now";
  if (seconds < 60) return `${Math.floor(seconds)} s ago`;
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ago`;
  if (seconds < 2 * 86_400) return `${Math.floor(seconds / 3600)} h ago`;
  return `${Math.floor(seconds / 86_400)} days ago`;
}

/** For a report, which is read on another day and in another place. */
export const universalTime = (iso: string): string =>
  `${iso.slice(0, 10)} ${iso.slice(11, 19)} UTC`;

export function timeText(iso: string): string {
  const time = new Date(iso);
  const isToday = time.toDateString() === new Date().toDateString();
  return time.toLocaleString([], {
    dateStyle: isToday ? undefined : "medium",
    timeStyle: "medium",
  });
}
