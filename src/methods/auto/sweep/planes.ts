import {
  between,
  dot,
  mean,
  minus,
  norm,
  plus,
  times,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import type { Reading } from "../../method.js";
import type { Problem } from "../../problem.js";
import { limitsFrom, usesOutput, type Limit } from "../limits.js";
import { kept, noiseOf, type Bowl } from "./bowl.js";
import type { Plane, SweepState } from "./state.js";

/** Each plane, corrected by a pair and by the centre readings beside it. */
export function learnPlanes(
  problem: Problem,
  { planes, theta }: SweepState,
  bowl: Bowl,
  pair: readonly Reading[],
  centres: readonly Reading[],
): (Plane | null)[] {
  const { space } = problem;
  return problem.outputs.map((_, o) => {
    const [ends, middles] = [pair, centres].map((readings) =>
      readings.flatMap(({ x, outputs }) =>
        outputs[o] === null ? [] : [{ at: space.toTheta(x), value: outputs[o] }],
      ),
    );
    if (!usesOutput(problem, o) || ends.length < 2) return planes[o] ?? null;
    const level = mean(ends.map(({ value }) => value));
    const old = planes[o] ?? { value: level, doubt: 0, slopes: zeros(theta.length), repeats: [] };
    const across = minus(ends[0].at, ends[1].at);
    const surprise = ends[0].value - ends[1].value - dot(old.slopes, across);
    const slopes = plus(old.slopes, bowl.dualOf(across), surprise);
    const repeats =
      middles.length > 1 ? kept(old.repeats, middles[0].value - middles[1].value, 30) : old.repeats;
    // A pair's mean lies off a curved output's true level, so only centre readings are trusted for that.
    const doubt = old.doubt + surprise ** 2 / 16;
    if (middles.length === 0) return { ...old, slopes, doubt };
    const seen = mean(middles.map(({ at, value }) => value - dot(slopes, minus(at, theta))));
    const error = noiseOf(repeats) ** 2 / middles.length;
    const share = planes[o] && doubt > 0 ? doubt / (doubt + error) : 1;
    const [value] = between([old.value], [seen], share);
    return { value, doubt: share * error, slopes, repeats };
  });
}

export function carried(planes: SweepState["planes"], move: Vector): (Plane | null)[] {
  return planes.map((plane) => plane && { ...plane, value: plane.value + dot(plane.slopes, move) });
}

/** The soft constraints at a point, each with the standard error of its gap. */
export function limitsAt(
  problem: Problem,
  state: SweepState,
  theta: Vector,
): (Limit & { stderr: number })[] {
  const planes = carried(state.planes, minus(theta, state.theta));
  const outputs = problem.outputs.map(
    (_, o) => planes[o] ?? { value: NaN, doubt: 0, slopes: zeros(theta.length) },
  );
  const errors = outputs.map(({ doubt }) => Math.sqrt(doubt));
  return limitsFrom(problem, theta, outputs).map((limit) => ({
    ...limit,
    stderr: norm(times(limit.sensitivity, errors)),
  }));
}
