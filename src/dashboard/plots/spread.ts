import type { Measurement } from "../../schemas/replies.js";
import type { Axis } from "../../space/axis.js";

/** Multiples of these two fill a square evenly. */
const STRIDES = [0.7549, 0.5698];
const WIDTH = 0.6;

/** A reading's value of one knob. Those of one choice are spread over its band, or they would hide each other. */
export function spreadOut(axes: readonly Axis[], row: Measurement, knob: number, way = 0): number {
  const offset = ((row.point * STRIDES[way]) % 1) - 0.5;
  return row.vector[knob] + (axes[knob].parameter.choices ? WIDTH * offset : 0);
}
