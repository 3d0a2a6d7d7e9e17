import { largest, scaled, type Vector } from "../maths/vector.js";
import { badField, type Refusal } from "../refusal.js";
import { listOf, quote } from "../words.js";
import { pinned, type Box } from "./box.js";
import { Effort } from "./effort.js";
import type { Geometry } from "./geometry.js";
import { inset, standBack } from "./pair.js";
import { findFeasible } from "./search.js";
import { settle } from "./settle.js";
import { shapeOf } from "./shape.js";
import type { Space } from "./space.js";
import { swing } from "./walls.js";

/** The share of each extent that a chosen start keeps from the walls, if there is room. */
const CLEARANCE = 0.25;

export function describePoint(space: Space, x: Vector): string {
  return listOf(
    space.axes.map(
      ({ name, choices }, i) =>
        `${name} = ${choices ? quote(choices[x[i]]) : Number(x[i].toPrecision(10))}`,
    ),
    20,
  );
}

/** A feasible point, or a refusal of rules that leave none. */
export function requireFeasible(space: Space): Vector {
  const { anchor } = space.shape;
  if (anchor) return anchor;
  const hint = space.axes.map((axis, i) => axis.snap(space.start[i]));
  const broken = space.constraints.filter((rule) => !space.holds(rule, hint));
  const involved = new Set(broken.flatMap(({ variables }) => variables));
  const related = space.constraints.filter((rule) => rule.variables.some((i) => involved.has(i)));
  const suspects = listOf([...new Set([...broken, ...related].map(({ text }) => quote(text)))], 4);
  throw badField(
    "constraints",
    "no feasible point was found: the rules contradict each other, or leave too little to find. " +
      `Check ${suspects} against the bounds, the grids and the other rules. ` +
      "If you know a feasible point, give it as start.",
  );
}

/** Where a session begins: the given start, mended for rounding, and completed well inside G. */
export function chooseStart(space: Space): Vector {
  const given = space.axes.map((axis, i) => (axis.isContext ? space.start[i] : axis.start));
  const isComplete = given.every((value) => value !== undefined);
  if (isComplete && space.allows(space.start)) return space.start;
  const anchor = requireFeasible(space);
  const start = isComplete ? anchor : complete(space, given);
  if (!start) throw infeasibleStart(space, anchor, Math.max(0, firstMoved(space, given, anchor)));
  const moved = firstMoved(space, given, start);
  if (moved >= 0) throw infeasibleStart(space, start, moved);
  return start;
}

type Given = readonly (number | undefined)[];

/** Fills in a start: first the choices, and then the numbers that go with them. */
function complete(space: Space, given: Given): Vector | undefined {
  const snapped = space.axes.map((axis, i) => axis.snap(space.start[i]));
  const bounds = pinned(space.bounds, snapped, (i) => given[i] !== undefined);
  const chosen = space.conditional.length > 0 ? findFeasible(space, snapped, bounds) : snapped;
  if (!chosen) return undefined;
  const within = pinned(bounds, chosen, (i) => space.axes[i].choices !== undefined);
  return completeNumbers(space.given(chosen), given, within);
}

/** Clear of every wall: near the middle of the bounds, or else near the core of G. */
function completeNumbers(space: Geometry, given: Given, bounds: Box): Vector | undefined {
  const { anchor, core, extents, depths } = shapeOf(space);
  const lengths = extents.map((extent, i) => (given[i] === undefined ? extent : 0));
  const isCutOff = space.walls.some((w) => w.kind !== "equality" && !(w.gapAt(space.start) < 0));
  const aim = anchor && !isCutOff ? space.toTheta(anchor) : core;
  const effort = new Effort(4e7);
  const trying = effort.part(0.5);
  let centre: Vector | undefined;
  for (let share = CLEARANCE; !centre && share > 1e-4 && !trying.isSpent; share *= 0.4) {
    const c = scaled(lengths, share);
    centre = standBack(space, aim, {
      box: inset(space.boxInTheta(bounds), c),
      margin: (wall, tangent) =>
        Math.min(swing(tangent, c), share * (depths.get(wall) ?? Infinity)),
      effort: trying,
    });
  }
  const settled = settle(space, centre ?? core, { bounds, effort: effort.part(0.7) });
  const isFree = given.every((value, i) => value === undefined && !space.axes[i].choices);
  if (isFree) return settled ?? anchor;
  return settled ?? findFeasible(space, space.start, bounds, effort);
}

/** Rounding means the sixth digit of the values given, or of the range if that is smaller. */
function firstMoved(space: Space, given: Given, start: Vector): number {
  const scale = largest(given.map((value) => Math.abs(value ?? 0))) || 1;
  return given.findIndex((value, i) => {
    if (value === undefined) return false;
    const axis = space.axes[i];
    const span = Math.min(scale, space.sizes[i] * axis.stretch(start[i]));
    const slack = Math.min(2e-6 * span, 1e-3 * (axis.grid?.step ?? Infinity));
    return Math.abs(value - start[i]) > slack + 4 * Number.EPSILON * Math.abs(value);
  });
}

function infeasibleStart(space: Space, nearest: Vector, index: number): Refusal {
  const fault = space.breach(space.start) ?? "it leaves the other parameters no room";
  return badField(
    `parameters[${index}].start`,
    `the start is not feasible: ${fault}. ` +
      `The nearest feasible point is ${describePoint(space, nearest)}. Start there, or leave start out.`,
    { nearest: space.named(nearest) },
  );
}
