import { scaled, type Vector } from "../maths/vector.js";
import { badField, type Refusal } from "../refusal.js";
import { listOf, quote } from "../words.js";
import { fitWidths, pullIn } from "./pair.js";
import { findFeasible } from "./search.js";
import { settle } from "./settle.js";
import type { Space } from "./space.js";

export function describePoint(space: Space, x: Vector): string {
  return listOf(
    space.names.map((name, i) => `${name} = ${Number(x[i].toPrecision(10))}`),
    20,
  );
}

/** A feasible point, or a refusal of rules that leave none. */
export function requireFeasible(space: Space): Vector {
  const { anchor } = space.shape;
  if (anchor) return anchor;
  const hint = space.axes.map((axis, i) => axis.snap(space.start[i]));
  const broken = space.constraints.filter((rule) => !space.holds(rule, hint));
  const suspects = listOf([...new Set(broken.map((rule) => quote(rule.text)))], 3);
  throw badField(
    "constraints",
    "no feasible point was found: the rules contradict each other, or leave too little to find. " +
      `Check ${suspects} against the bounds, the grids and the other rules. ` +
      "If you know a feasible point, give it as start.",
  );
}

/** Where a session begins: the given start, mended for rounding, and completed well inside G. */
export function chooseStart(space: Space): Vector {
  const given = space.axes.map((axis) => axis.parameter.start);
  const isComplete = given.every((value) => value !== undefined);
  if (isComplete && space.allows(space.start)) return space.start;
  const anchor = requireFeasible(space);
  const start = isComplete ? anchor : complete(space, given);
  if (!start) throw infeasibleStart(space, anchor, 0);
  const moved = given.findIndex((v, i) => v !== undefined && !isRounding(space, i, v, start[i]));
  if (moved >= 0) throw infeasibleStart(space, start, moved);
  return start;
}

function complete(space: Space, given: readonly (number | undefined)[]): Vector | undefined {
  const { core, extents } = space.shape;
  const { centre } = pullIn(space, core, fitWidths(space, core, scaled(extents, 0.1)));
  const pinned = (side: Vector): number[] =>
    space.axes.map((axis, i) => (given[i] === undefined ? side[i] : axis.snap(given[i])));
  const bounds = { low: pinned(space.bounds.low), high: pinned(space.bounds.high) };
  return settle(space, centre, { bounds }) ?? findFeasible(space, space.start, bounds);
}

function isRounding({ axes, sizes }: Space, i: number, given: number, mended: number): boolean {
  const axis = axes[i];
  const slack = Math.min(
    1e-6 * sizes[i] * axis.stretch(mended),
    1e-3 * (axis.grid?.step ?? Infinity),
  );
  return Math.abs(given - mended) <= slack + 4 * Number.EPSILON * Math.abs(given);
}

function infeasibleStart(space: Space, nearest: Vector, index: number): Refusal {
  return badField(
    `parameters[${index}].start`,
    `the start is not feasible: ${space.breach(space.start) ?? "it leaves the rest no room"}. ` +
      `The nearest feasible point is ${describePoint(space, nearest)}. Start there, or leave start out.`,
    { nearest: space.named(nearest) },
  );
}
