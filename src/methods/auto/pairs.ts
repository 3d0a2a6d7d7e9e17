import { between, distance, minus, scaled, type Vector } from "../../maths/vector.js";
import type { Space } from "../../space/space.js";
import type { Probe, Reading, Step } from "../method.js";

export function pairProbes([first, second]: readonly Vector[]): Probe[] {
  return [
    { role: "plus", x: first },
    { role: "minus", x: second },
  ];
}

/** Where moves are limited, a pair begins at the end nearer the rig. */
export function nearerFirst(
  space: Space,
  pair: readonly Vector[],
  position?: Vector,
): readonly Vector[] {
  if (!position) return pair;
  const moves = space.axes.map((axis) => axis.maxMove);
  return pair.toSorted((a, b) => distance(a, position, moves) - distance(b, position, moves));
}

/** Any two points are a pair θ′ ± c∘Δ about their middle. */
export function stepOf(space: Space, readings: readonly Reading[]): Step | undefined {
  if (readings.length < 2) return undefined;
  const [first, second] = readings.map(({ x }) => space.toTheta(x));
  const half = scaled(minus(first, second), 0.5);
  // One of several objectives may not have been read.
  const slope = (readings[0].loss - readings[1].loss) / 2 || 0;
  return {
    centre: space.toX(between(first, second)),
    c: half.map(Math.abs),
    delta: half.map((value) => (value < 0 ? -1 : 1)),
    gradient: half.map((value) => (value === 0 ? 0 : slope / value)),
  };
}
