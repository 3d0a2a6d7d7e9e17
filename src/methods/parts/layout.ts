import { LIMITS } from "../../limits.js";
import {
  distance,
  norm,
  plus,
  range,
  same,
  scaled,
  times,
  type Vector,
} from "../../maths/vector.js";
import { Effort } from "../../space/effort.js";
import { fitWidths, pullIn, straddle, type Pair } from "../../space/pair.js";
import { settle } from "../../space/settle.js";
import type { Space } from "../../space/space.js";
import type { Probe, Situation } from "../method.js";
import { drawBatch, type Perturbation, type Ray } from "./perturbation.js";
import { withinMoves } from "./widths.js";

/** What a round is to measure. */
export interface Design {
  readonly theta: Vector;
  readonly c: Vector;
  readonly perturbation: Perturbation;
  readonly order: number;
  readonly replicates: number;
  readonly readsCentre: boolean;
}

/** Pair j is probes 2j and 2j + 1. A centre point, if there is one, follows the last pair. */
export interface Layout {
  /** θ′: the iterate, pulled in from the walls. */
  readonly centre: Vector;
  readonly c: Vector;
  readonly rays: readonly Ray[];
  readonly pairs: readonly PairPlan[];
}

export interface PairPlan {
  readonly ray: number;
  /** The pair is at ±multiple·c. */
  readonly multiple: number;
  /** From end to end, in units of c. */
  readonly span: number;
}

export interface LaidOut {
  readonly layout: Layout;
  readonly probes: readonly Probe[];
}

type Placed = PairPlan & { readonly ends: Pair };

/** Later draws are wider, since the points of a coarse lattice can lie further apart than c. */
const WIDENINGS = [1, 1, 1, 1, 1, 1, 1, 1, 2, 2, 3, 3, 5, 5, 8, 16, 32, 100];
/** The walls can squash a pair until its difference is mostly noise. */
const SQUASHED = 0.25;

/** Turns a design into feasible points; undefined if the rules leave no two. */
export function layOut(space: Space, design: Design, situation: Situation): LaidOut | undefined {
  const { random, round, position, count, trips = [] } = situation;
  const room = Math.max(2, Math.min(count ?? situation.left, LIMITS.cells / space.axes.length));
  const pairsPerRay = (design.order / 2) * design.replicates;
  const effort = new Effort(1e8);
  const hasTripped = (x: Vector): boolean => trips.some((trip) => same(trip, x));
  let frame = frameOf(space, design, 1);
  let fallback: LaidOut | undefined;
  for (const [attempt, widening] of WIDENINGS.entries()) {
    if (effort.isSpent || (widening > 1 && fallback)) break;
    if (widening > 1) frame = frameOf(space, design, widening);
    const draw = {
      space,
      theta: design.theta,
      ...frame,
      random,
      turn: round + attempt,
      room: Math.max(1, (count ? Math.ceil : Math.floor)(Math.floor(room / 2) / pairsPerRay)),
    };
    const rays = count ? drawBatch(design.perturbation, draw) : design.perturbation.draw(draw);
    const placed = placePairs(space, { rays, ...frame }, design.order, effort).filter(
      ({ ends }) => !ends.some(hasTripped),
    );
    if (placed.length === 0) continue;
    const wanted = Math.min(count ? Infinity : design.replicates * placed.length, room >> 1);
    const pairs = range(wanted).map((j) => placed[j % placed.length]);
    const isBackwards = position !== undefined && isMinusNearer(space, position, pairs[0].ends);
    const readsCentre = (design.readsCentre || count !== undefined) && 2 * pairs.length + 1 <= room;
    const middle = readsCentre ? settle(space, frame.centre) : undefined;
    fallback = assemble(
      { rays, ...frame },
      pairs,
      isBackwards,
      middle && !hasTripped(middle) ? middle : undefined,
    );
    const planned = ({ ray, multiple }: PairPlan): number => 2 * multiple * norm(rays[ray].delta);
    if (pairs.some((pair) => pair.span >= SQUASHED * planned(pair))) break;
  }
  return fallback;
}

/** The centre and half-widths at which even the outermost points keep the rules. */
function frameOf(space: Space, design: Design, widening: number): Pick<Layout, "centre" | "c"> {
  const { theta, order, perturbation } = design;
  const reach = order / 2 + (perturbation.shift ?? 0);
  // On a grid, nested pairs share a centre only if each is an even number of steps wide.
  const gridSteps = order === 2 ? Math.ceil(reach) : 2 * Math.ceil(reach);
  const wanted = scaled(withinMoves(space, theta, scaled(design.c, reach)), widening);
  const outer = fitWidths(space, theta, wanted, gridSteps);
  const standing = perturbation.standsOnGrid && settle(space, theta);
  const { centre, c } = standing
    ? { centre: space.toTheta(standing), c: outer }
    : pullIn(space, theta, outer);
  return { centre, c: fitWidths(space, centre, scaled(c, 1 / reach)) };
}

function placePairs(
  space: Space,
  { centre, c, rays }: Omit<Layout, "pairs">,
  order: number,
  effort: Effort,
): Placed[] {
  return rays.flatMap(({ delta, shift }, ray) => {
    const middle = shift ? plus(centre, times(c, shift)) : centre;
    return range(order / 2).flatMap((j) => {
      const ends = straddle(space, middle, scaled(times(c, delta), j + 1), effort);
      if (!ends) return [];
      const span = distance(space.toTheta(ends[0]), space.toTheta(ends[1]), c);
      return span > 0 ? [{ ray, multiple: j + 1, span, ends }] : [];
    });
  });
}

function isMinusNearer(space: Space, position: Vector, [first, second]: Pair): boolean {
  const [reachesFirst, reachesSecond] = [first, second].map((x) => space.canMove(position, x));
  if (reachesFirst !== reachesSecond) return reachesSecond;
  const moves = space.axes.map((axis) => axis.maxMove);
  return distance(position, second, moves) < distance(position, first, moves);
}

function assemble(
  frame: Omit<Layout, "pairs">,
  pairs: readonly Placed[],
  isBackwards: boolean,
  middle?: Vector,
): LaidOut {
  const probes = pairs.flatMap(({ ends }): Probe[] => [
    { role: "plus", x: ends[isBackwards ? 1 : 0] },
    { role: "minus", x: ends[isBackwards ? 0 : 1] },
  ]);
  if (middle) probes.push({ role: "centre", x: middle });
  const rays = isBackwards
    ? frame.rays.map((ray) => ({ ...ray, delta: ray.delta.map((entry) => 0 - entry) }))
    : frame.rays;
  const plans = pairs.map(({ ray, multiple, span }) => ({ ray, multiple, span }));
  return { layout: { centre: frame.centre, c: frame.c, rays, pairs: plans }, probes };
}
