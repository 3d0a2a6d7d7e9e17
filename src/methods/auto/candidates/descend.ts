import { minimiseInBox, type Slope } from "../../../maths/quasi-newton.js";
import { dot, largest, minus, over, plus, times, type Vector } from "../../../maths/vector.js";
import { Effort } from "../../../space/effort.js";
import { project } from "../../../space/project.js";
import type { Geometry } from "../../../space/geometry.js";

const STEPS = 60;
const ENOUGH = 1e-9;

/** A local minimum in θ over the feasible set, grids aside. `unit` gives the lengths that count alike; 0 holds a knob still. */
export function descend(
  space: Geometry,
  evaluate: (theta: Vector) => Slope,
  from: Vector,
  unit: Vector,
): Vector {
  if (space.walls.length > 0) return alongWalls(space, evaluate, from, unit);
  const toTheta = (point: Vector): number[] => plus(from, times(point, unit));
  const [low, high] = [space.box.low, space.box.high].map((side) => over(minus(side, from), unit));
  const inUnits = (point: Vector): Slope => {
    const { value, gradient } = evaluate(toTheta(point));
    return { value, gradient: times(gradient, unit) };
  };
  const start = from.map(() => 0);
  return toTheta(
    minimiseInBox(inUnits, start, { low, high, steps: STEPS, enough: ENOUGH, stride: 0.2 }).point,
  );
}

/** Projected gradient descent, with Barzilai and Borwein's step lengths. */
function alongWalls(
  space: Geometry,
  evaluate: (theta: Vector) => Slope,
  from: Vector,
  unit: Vector,
): Vector {
  const effort = new Effort(2e7);
  let [point, here] = [from, evaluate(from)];
  let best = { point, value: here.value };
  let length = 0;
  for (let step = 0, idle = 0; step < STEPS && idle < 5; step++) {
    const slope = times(here.gradient, unit);
    const steepest = largest(slope.map(Math.abs));
    if (!(steepest > 0)) break;
    length = Math.min(length || 0.05 / steepest, 1 / steepest);
    const next = project(space, plus(point, times(slope, unit), -length), {
      unit,
      anchor: point,
      effort,
    });
    if (!next) break;
    const there = evaluate(next);
    const move = over(minus(next, point), unit);
    if (dot(move, move) < 1e-10) break;
    const curvature = dot(move, times(minus(there.gradient, here.gradient), unit));
    idle = there.value < best.value - 100 * ENOUGH ? 0 : idle + 1;
    if (there.value < best.value) best = { point: next, value: there.value };
    if (there.value > here.value && idle > 1) {
      length /= 4;
      continue;
    }
    length = curvature > 0 ? dot(move, move) / curvature : 3 * length;
    [point, here] = [next, there];
  }
  return best.point;
}
