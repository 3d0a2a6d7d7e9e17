import { dot, largest, minBy, range, smallest, zeros, type Vector } from "../../maths/vector.js";
import { separatingDirection } from "./logistic.js";

/** A plane beyond which every reading has failed. It lies between two values of normal·point. */
export interface Edge {
  readonly normal: Vector;
  readonly lastSuccess: number;
  readonly firstFailure: number;
  /** How many failures lie beyond it. */
  readonly failures: number;
}

interface Candidate {
  normal(): Vector;
  /** How far along the normal a point lies. */
  heightOf(point: Vector): number;
  /** The failures that it could cut off merely by being fitted to them. */
  readonly freedom: number;
}

const MOST_EDGES = 4;
const MOST_FITTED_COLUMNS = 48;
/** Failures that bad luck would line up more often than this make no edge. */
const SIGNIFICANCE = 0.05;

/** The planes that account for the failures, the best founded first. */
export function edgesOf(successes: readonly Vector[], failures: readonly Vector[]): Edge[] {
  const edges: Edge[] = [];
  let left = failures;
  while (edges.length < MOST_EDGES && left.length >= 2 && successes.length > 0) {
    const tests = candidates(successes, left).map((each) => tested(each, successes, left));
    const { candidate, lastSuccess, beyond, luck } = minBy(tests, (each) => each.luck);
    if (luck * tests.length > SIGNIFICANCE) break;
    const normal = candidate.normal();
    edges.push({ normal, lastSuccess, firstFailure: smallest(beyond), failures: beyond.length });
    left = left.filter((point) => candidate.heightOf(point) <= lastSuccess);
  }
  return edges;
}

/** Most interlocks watch one knob, so each is tried alone before a slanted plane is fitted. */
function candidates(successes: readonly Vector[], failures: readonly Vector[]): Candidate[] {
  const p = successes[0].length;
  const upright = range(p).flatMap((i) =>
    [1, -1].map((sign): Candidate => ({
      normal: () => zeros(p).with(i, sign),
      heightOf: (point) => sign * point[i],
      freedom: 0,
    })),
  );
  const slant = p <= MOST_FITTED_COLUMNS && separatingDirection(successes, failures);
  if (!slant) return upright;
  const freedom = Math.min(p - 1, p / 2);
  return [...upright, { normal: () => slant, heightOf: (point) => dot(slant, point), freedom }];
}

/** `luck` is the chance that failures at random would all lie beyond the last success. */
function tested(
  candidate: Candidate,
  successes: readonly Vector[],
  failures: readonly Vector[],
): { candidate: Candidate; lastSuccess: number; beyond: Vector; luck: number } {
  const lastSuccess = largest(successes.map(candidate.heightOf));
  const beyond = failures.map(candidate.heightOf).filter((height) => height > lastSuccess);
  const others = failures.length - beyond.length;
  const rate = (others + 1) / (others + successes.length + 2);
  const luck = rate ** Math.max(0, beyond.length - 1 - candidate.freedom);
  return { candidate, lastSuccess, beyond, luck };
}
