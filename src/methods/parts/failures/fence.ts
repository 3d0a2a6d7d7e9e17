import {
  dot,
  largest,
  minBy,
  over,
  range,
  smallest,
  zeros,
  type Vector,
} from "../../../maths/vector.js";
import type { Hazards } from "../hazards.js";
import { separatingDirection } from "./separate.js";

/** normal·θ ≤ level: a plane beyond which every reading has failed. */
export interface Fence {
  readonly normal: Vector;
  readonly level: number;
  /** How many failures lie beyond it. */
  readonly failures: number;
}

interface Candidate {
  direction(): Vector;
  /** How far along the direction a point lies. */
  heightOf(point: Vector): number;
  /** The failures that it could fence off by being fitted to them. */
  readonly freedom: number;
}

const MOST_FENCES = 4;
const MOST_FITTED_PARAMETERS = 24;
/** Failures that bad luck would line up more often than this raise no fence. */
const SIGNIFICANCE = 0.05;
/** In units of c. A gap wider than this between the successes and the failures is explored. */
const WORTHWHILE_GAP = 0.5;

/** The planes that account for the failures, the best founded first. */
export function fencesOf(hazards: Hazards, c: Vector): Fence[] {
  const successes = hazards.successes.map((theta) => over(theta, c));
  let failures = hazards.failures.map((theta) => over(theta, c));
  const fences: Fence[] = [];
  while (fences.length < MOST_FENCES && failures.length >= 2 && successes.length > 0) {
    const trials = candidates(successes, failures).map((each) => trial(each, successes, failures));
    const { candidate, top, beyond, luck } = minBy(trials, (each) => each.luck);
    if (luck * trials.length > SIGNIFICANCE) break;
    const gap = smallest(beyond) - top;
    const level = gap > WORTHWHILE_GAP ? top + gap / 3 : top;
    fences.push({ normal: over(candidate.direction(), c), level, failures: beyond.length });
    failures = failures.filter((point) => candidate.heightOf(point) <= top);
  }
  return fences;
}

/** Most trips watch one parameter, so each is tried alone before a slanted plane is fitted. */
function candidates(successes: readonly Vector[], failures: readonly Vector[]): Candidate[] {
  const p = successes[0].length;
  const upright = range(p).flatMap((i) =>
    [1, -1].map((sign): Candidate => ({
      direction: () => zeros(p).with(i, sign),
      heightOf: (point) => sign * point[i],
      freedom: 0,
    })),
  );
  const slant = p <= MOST_FITTED_PARAMETERS && separatingDirection(successes, failures);
  if (!slant) return upright;
  return [
    ...upright,
    {
      direction: () => slant,
      heightOf: (point) => dot(slant, point),
      freedom: Math.min(p - 1, p / 2),
    },
  ];
}

/** `luck` is the chance that failures at random would all lie beyond the last success. */
function trial(
  candidate: Candidate,
  successes: readonly Vector[],
  failures: readonly Vector[],
): { candidate: Candidate; top: number; beyond: Vector; luck: number } {
  const top = largest(successes.map(candidate.heightOf));
  const beyond = failures.map(candidate.heightOf).filter((height) => height > top);
  const others = failures.length - beyond.length;
  const rate = (others + 1) / (others + successes.length + 2);
  return {
    candidate,
    top,
    beyond,
    luck: rate ** Math.max(0, beyond.length - 1 - candidate.freedom),
  };
}
