import { clamp, dot, largest, minus, plus, scaled, type Vector } from "./vector.js";

export interface Slope {
  readonly value: number;
  readonly gradient: Vector;
}

interface Search {
  low: Vector;
  high: Vector;
  /** The most evaluations. */
  steps: number;
  /** It stops once two steps in a row gain less than this. */
  enough: number;
  /** The most that one step moves any variable. */
  stride?: number;
}

interface Secant {
  readonly move: Vector;
  readonly turn: Vector;
}

const MEMORY = 12;

/** L-BFGS, with the variables that press against their bounds held still. */
export function minimiseInBox(
  evaluate: (point: Vector) => Slope,
  start: Vector,
  { low, high, steps, enough, stride = 1 }: Search,
): { point: Vector; value: number } {
  const inside = (point: Vector): number[] =>
    point.map((value, i) => clamp(value, low[i], high[i]));
  let point = inside(start);
  let here = evaluate(point);
  let secants: Secant[] = [];
  for (let spent = 1, idle = 0; spent < steps && idle < 2;) {
    const { gradient } = here;
    const isFree = point.map((v, i) => (gradient[i] > 0 ? v > low[i] : v < high[i]));
    const free = (vector: Vector): number[] => vector.map((v, i) => (isFree[i] ? v : 0));
    const known = secants
      .map(({ move, turn }) => ({ move: free(move), turn: free(turn) }))
      .filter(
        ({ move, turn }) => dot(move, turn) > 1e-8 * Math.sqrt(dot(move, move) * dot(turn, turn)),
      );
    const uphill = newtonStep(free(gradient), known);
    const longest = largest(uphill.map(Math.abs));
    if (!(longest > 0)) break;
    let length = known.length === 0 ? (0.3 * stride) / longest : Math.min(1, stride / longest);
    for (idle++; spent < steps; length /= 3) {
      const next = inside(plus(point, uphill, -length));
      const there = evaluate(next);
      spent++;
      if (there.value < here.value) {
        if (here.value - there.value > enough) idle = 0;
        const secant = { move: minus(next, point), turn: minus(there.gradient, gradient) };
        secants = [...secants.slice(1 - MEMORY), secant];
        [point, here] = [next, there];
        break;
      }
      if (length * dot(uphill, gradient) < enough) break;
    }
  }
  return { point, value: here.value };
}

/** H⁻¹g by Nocedal's two loops. */
function newtonStep(gradient: Vector, secants: readonly Secant[]): Vector {
  let step = gradient;
  const shares = secants.toReversed().map(({ move, turn }) => {
    const share = dot(move, step) / dot(move, turn);
    step = plus(step, turn, -share);
    return share;
  });
  const last = secants.at(-1);
  if (last) step = scaled(step, dot(last.move, last.turn) / dot(last.turn, last.turn));
  for (const { move, turn } of secants) {
    step = plus(step, move, shares.pop()! - dot(turn, step) / dot(move, turn));
  }
  return step;
}
