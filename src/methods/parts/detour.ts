import {
  between,
  distance,
  dot,
  minBy,
  norm,
  plus,
  scaled,
  sum,
  times,
  type Vector,
} from "../../maths/vector.js";
import type { Space } from "../../space/space.js";
import type { Edge } from "../failures/edges.js";
import type { Probe, Situation } from "../method.js";
import { projectStep } from "./step.js";

/** normal·θ ≤ level: the side of a failing region's edge to keep to. */
export interface HalfSpace {
  readonly normal: Vector;
  readonly level: number;
  /** How many failures lie beyond it. */
  readonly failures: number;
}

interface Wanted {
  readonly theta: Vector;
  readonly c: Vector;
  /** The outermost points lie at reach·c. */
  readonly reach: number;
}

export interface Detour {
  /** Where the iterate is to stand. */
  readonly origin: Vector;
  readonly edges: readonly HalfSpace[];
}

const PASSES = 4;
const RETREATS = 4;
const HIGH_RISK = 0.75;
/** Fewer failures at the start than this are taken for a rig that is not yet ready. */
const LOST_AFTER = 4;
/** In units of c. A gap wider than this between the successes and the failures is explored. */
const WORTHWHILE_GAP = 0.5;

/** A round about θ, or as near to it as keeps out of where readings fail. */
export function detour<LaidOut extends { readonly probes: readonly Probe[] }>(
  space: Space,
  { theta, c, reach }: Wanted,
  { classifier, random }: Situation,
  layOutAt: (theta: Vector, c: Vector) => LaidOut | undefined,
): (Detour & LaidOut) | undefined {
  const { failures, successes } = classifier;
  if (failures.length === 0 || successes.length === 0) {
    // With no safe place known, ever wider pairs look for one.
    const widening = failures.length < LOST_AFTER ? 1 : Math.min(failures.length / 2, 5);
    const found = layOutAt(theta, scaled(c, widening));
    return found && { origin: theta, edges: [], ...found };
  }

  const edges = classifier.edges.map((edge) => safeSideOf(edge, c));
  // An outage can feign an edge, so each is put to the test now and then.
  const heeded = edges.filter((edge) => random.uniform() > Math.min(0.2, 2 / edge.failures ** 2));
  let origin = behind(space, edges, theta, c);
  let widths = c;
  let found: LaidOut | undefined;
  for (let retreat = 0; retreat <= RETREATS; retreat++) {
    if (retreat > 0) {
      const nearest = minBy(successes, (success) => distance(success, theta, c));
      origin = projectStep(space, theta, between(origin, nearest), times(c, c));
      widths = scaled(widths, 0.7);
    }
    const outer = scaled(widths, reach);
    const pulledIn = heeded.map((edge) => ({
      ...edge,
      level: edge.level - swingAt(edge, outer),
    }));
    found = layOutAt(behind(space, pulledIn, origin, c), widths);
    const isSafe = found?.probes.every(
      ({ x }) => classifier.chanceAt(space.toTheta(x)) < HIGH_RISK,
    );
    if (isSafe || heeded.length < edges.length) break;
  }
  return found && { ...found, origin, edges };
}

export function safeSideOf(edge: Edge, c: Vector): HalfSpace {
  const { normal, lastSuccess, firstFailure, failures } = edge;
  const gap = firstFailure - lastSuccess;
  const length = norm(times(normal, c));
  const level = gap > WORTHWHILE_GAP * length ? lastSuccess + gap / 3 : lastSuccess;
  return { normal: scaled(normal, 1 / length), level: level / length, failures };
}

const swingAt = ({ normal }: HalfSpace, c: Vector): number => sum(times(normal, c).map(Math.abs));

/** A feasible θ on the safe side of the edges, or as near to it as a few passes get. */
export function behind(
  space: Space,
  edges: readonly HalfSpace[],
  theta: Vector,
  c: Vector,
): Vector {
  const overshoot = (point: Vector, { normal, level }: HalfSpace): number =>
    dot(normal, point) - level;
  let point = theta;
  for (let pass = 0; pass < PASSES && edges.some((f) => overshoot(point, f) > 1e-9); pass++) {
    const metric = times(c, c);
    const target = edges.reduce((here, edge) => {
      const back = times(metric, edge.normal);
      return plus(here, back, -Math.max(0, overshoot(here, edge)) / dot(back, edge.normal));
    }, point);
    point = projectStep(space, point, target, metric);
  }
  return point;
}
