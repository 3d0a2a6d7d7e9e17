import { range } from "../../maths/vector.js";
import type { Predictions } from "../../schemas/replies.js";
import type { Axis } from "../../space/axis.js";
import type { Rules } from "../../space/rules.js";
import type { Routes } from "../api/routes.js";
import {
  shareOf,
  valueAlong,
  type Box,
  type Place,
  type Scale,
  type Scales,
} from "../chart/scale.js";
import type { Pair } from "../parts/picker.js";
import type { Prediction } from "./prediction.js";

/** A value of one knob, and the stretch of its scale for which that value stands. */
export interface Stretch {
  readonly at: number;
  readonly from: number;
  readonly to: number;
}

export interface Cell extends Box {
  readonly place: Place;
  readonly prediction: Prediction;
}

/** The model's answer over two knobs, the others being at the estimate. */
export interface Surface {
  readonly pair: Pair;
  /** Row by row. */
  readonly cells: readonly Cell[];
}

/** The square of this is the most that one request may ask. */
const SIDE = 50;

export async function loadSurface(
  routes: Routes,
  { axes }: Rules,
  pair: Pair,
  scales: Scales,
): Promise<Surface> {
  const [across, up] = pair.map((i) => axes[i]);
  const [columns, rows] = [gridAlong(across, scales.x), gridAlong(up, scales.y)];
  const cells = rows.flatMap((row) =>
    columns.map((column): Omit<Cell, "prediction"> => ({
      place: [column.at, row.at],
      from: [column.from, row.from],
      to: [column.to, row.to],
    })),
  );
  if (cells.length === 0) return { pair, cells: [] };
  const points = cells.map(({ place }) => ({
    x: { [across.name]: across.show(place[0]), [up.name]: up.show(place[1]) },
  }));
  const { predictions } = await routes<Predictions>("predict", { points });
  return { pair, cells: cells.map((cell, i) => ({ ...cell, prediction: predictions[i] })) };
}

/** Values that the knob can take, spread evenly over the part of a scale that it can reach. */
export function gridAlong(axis: Axis, scale: Scale): Stretch[] {
  const reach = axis.choices ? 0.5 : 0;
  const [low, high] = [
    Math.max(scale.low, axis.low - reach),
    Math.min(scale.high, axis.high + reach),
  ];
  if (low > high) return [];
  const part = { ...scale, low, high };
  const even = range(SIDE).map((i) => axis.snap(valueAlong(part, (i + 0.5) / SIDE)));
  const values = axis.levels && axis.levels.length <= SIDE ? axis.levels : [...new Set(even)];
  return stretchesOf(values, axis.isHeld ? scale : part);
}

/** Each value stands for what is nearer to it than to its neighbours. */
export function stretchesOf(values: readonly number[], scale: Scale): Stretch[] {
  const halfway = (a: number, b: number): number =>
    valueAlong(scale, (shareOf(scale, a) + shareOf(scale, b)) / 2);
  return values.map((at, i) => ({
    at,
    from: i > 0 ? halfway(values[i - 1], at) : Math.min(at, scale.low),
    to: i + 1 < values.length ? halfway(at, values[i + 1]) : Math.max(at, scale.high),
  }));
}

/** Joins the boxes that follow each other along a row, which makes a picture's file far smaller. */
export function joined(boxes: readonly Box[]): Box[] {
  const runs: Box[] = [];
  for (const { from, to } of boxes) {
    const last = runs.at(-1);
    const follows = last?.to[0] === from[0] && last.from[1] === from[1];
    runs.push({ from: follows ? runs.pop()!.from : from, to });
  }
  return runs;
}
