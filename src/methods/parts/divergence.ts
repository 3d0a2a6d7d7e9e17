import { LIMITS } from "../../limits.js";
import type { Vector } from "../../maths/vector.js";
import type { Space } from "../../space/space.js";
import { quote } from "../../words.js";
import type { State } from "./recipe.js";

const RUNAWAY_SIZES = 1e8;
const THROWN_SIZES = 10;
const MOST_OVERFLOWS = 6;

/** Why the run must end, if θ has left all reason behind. */
export function divergence(space: Space, theta: Vector, c: Vector): string | undefined {
  const runaway = space.axes.find((axis, i) => {
    if (axis.isBounded) return Number.isNaN(theta[i]);
    const travel = Math.abs(theta[i] - axis.toTheta(axis.snap(space.start[i])));
    const isNear = travel <= RUNAWAY_SIZES * Math.max(space.sizes[i], c[i]);
    return !(isNear && Math.abs(axis.toX(theta[i])) <= LIMITS.magnitude);
  });
  return runaway && reasonFor(runaway.name);
}

/**
 * The state after a round that failures made useless. A steep loss overloads the instrument long
 * before θ is out of all reason, so failures far from the best round count as divergence too.
 */
export function afterFailures(space: Space, state: State, failures: number): State {
  const { theta, best, trail, k } = state;
  const wasImproving = k > 1 && trail.levels.at(-1) === best?.level;
  if (!best || wasImproving) return state;
  const thrown = space.axes.find(
    (axis, i) =>
      !axis.isBounded && Math.abs(theta[i] - best.theta[i]) > THROWN_SIZES * space.sizes[i],
  );
  if (!thrown) return state;
  const overflows = (state.overflows ?? 0) + failures;
  return {
    ...state,
    overflows,
    ...(overflows >= MOST_OVERFLOWS && { halt: reasonFor(thrown.name) }),
  };
}

function reasonFor(name: string): string {
  const cure = 'Lower `a`, bound the parameters, or use method "truncated".';
  const answer = "The estimate is the best setting seen.";
  return `The search diverged: ${quote(name)} ran away. ${answer} ${cure}`;
}
