import { hadamardRow } from "../../../maths/hadamard.js";
import { Random } from "../../../maths/random.js";
import { clamp, largest, range, same, scaled, times, type Vector } from "../../../maths/vector.js";
import { alongEqualities, fitWidths, pullIn, straddle } from "../../../space/pair.js";
import { movesBetween } from "../../../space/route.js";
import { settle } from "../../../space/settle.js";
import type { Probe, Round, Situation } from "../../method.js";
import { detour, type HalfSpace } from "../../parts/detour.js";
import type { Problem } from "../../problem.js";
import { nearerFirst, pairProbes } from "../pairs.js";
import { Bowl } from "./bowl.js";
import { firstAtStart } from "./check.js";
import { widthOfRung } from "./opening.js";
import { settingsOf, type Settings } from "./settings.js";
import {
  pairsPerSweep,
  type Block,
  type CheckBlock,
  type Design,
  type SweepState,
} from "./state.js";

const REDRAWS = 4;
/** Two of the candidate and two of the start: the fewest in which a spike shows. */
const SMALLEST_CHECK = 4;
/** In moves of `maxMove`. From further off, a check does without the start. */
const FURTHEST_START = 8;

interface Piece {
  readonly block: Block;
  readonly probes: readonly Probe[];
  readonly edges?: readonly HalfSpace[];
}

const repeated = (x: Vector, count: number): Probe[] =>
  range(count).map(() => ({ role: "centre", x }));

/** Lays out a round: one block, or with a batch, as many as fill a whole number of batches. */
export class Designer {
  private readonly settings: Settings;
  private readonly unit: Vector;

  constructor(
    private readonly problem: Problem,
    private readonly state: SweepState,
    private readonly situation: Situation,
  ) {
    this.settings = settingsOf(problem);
    this.unit = new Bowl(problem, state).unit;
  }

  round(): Round<Design> | undefined {
    const { count, left } = this.situation;
    const first = this.dueCheck() ?? this.baseline();
    const pieces = first ? [first] : [];
    let total = first?.probes.length ?? 0;
    for (let nth = 0; total + 2 <= left && (total === 0 || total % (count ?? 1) !== 0); nth++) {
      const room = count && count > 2 ? count - (total % count) : Infinity;
      const piece = this.pair(nth, Math.min(room, left - total));
      if (!piece) break;
      pieces.push(piece);
      total += piece.probes.length;
    }
    if (pieces.length === 0) return undefined;
    const edges = pieces.findLast((piece) => piece.edges)?.edges ?? [];
    const plan = { blocks: pieces.map(({ block }) => block), edges };
    return { probes: pieces.flatMap(({ probes }) => probes), plan };
  }

  /** The last readings check the answer, since no later ones will. */
  private dueCheck(): Piece | undefined {
    const { count = 0, left } = this.situation;
    const wanted = this.checkSize();
    const isNearEnd = left - Math.max(count, SMALLEST_CHECK) < wanted + 2 * FURTHEST_START + 1;
    const isDue = this.isCheckDue();
    const candidate = isDue || isNearEnd ? this.candidate() : undefined;
    if (!candidate) return undefined;
    const travel = this.travelFor(candidate);
    const isLast = left - Math.max(count, SMALLEST_CHECK) < wanted + travel;
    if (!isLast && !isDue) return undefined;
    const size = isLast && count < wanted + travel ? Math.max(1, left - travel) : wanted;
    return this.check(candidate, this.evened(size));
  }

  /** A block takes up a last place that would be too small for a pair. */
  private evened(size: number): number {
    const { count = 1, left } = this.situation;
    const leavesOne = left === size + 1 || (count > 1 && (size + 1) % count === 0);
    return Math.min(left, leavesOne && !this.problem.space.limitsMoves ? size + 1 : size);
  }

  private allows(x: Vector): boolean {
    return this.problem.space.allows(x) && !this.situation.trips?.some((trip) => same(trip, x));
  }

  /** A lead, or else the iterate, unless that is the start. */
  private candidate(): Vector | undefined {
    const { space } = this.problem;
    const { leads, theta } = this.state;
    if (leads.length === 0 && same(theta, space.toTheta(space.start))) return undefined;
    const isAsItWas = leads.length > 0 && space.allows(leads[0].x);
    const x = isAsItWas ? leads[0].x : settle(space, leads[0] ? space.toTheta(leads[0].x) : theta);
    return x && this.allows(x) ? x : undefined;
  }

  private isCheckDue(): boolean {
    const { space, track } = this.problem;
    const { pairs, checkedAt, leads, estimate } = this.state;
    const { checkGrowth, shortestGap, longestTrackingGap } = this.settings;
    const longest = track ? longestTrackingGap : pairsPerSweep(this.problem);
    const gap = clamp(checkGrowth * checkedAt, shortestGap, Math.max(shortestGap, longest));
    // Another rig is at it already, unless it has stalled.
    const isUnderWay = this.situation.pending.some((x) => same(x, space.start));
    if (isUnderWay) return pairs - checkedAt >= 2 * gap;
    const isBarred = estimate !== undefined && !space.allows(estimate.sample.x);
    return leads.length > 0 || pairs - checkedAt >= (isBarred ? 1 : gap);
  }

  /** A gain that is small beside the noise takes more readings to show. */
  private checkSize(): number {
    const { checkShare, mostReplicates } = this.settings;
    const { gain = 0, stderr = 0 } = this.state.estimate?.comparison ?? {};
    if (gain > 8 * stderr) return SMALLEST_CHECK;
    const replicates = Math.floor((checkShare * this.situation.used) / 2);
    return 2 * clamp(replicates, SMALLEST_CHECK / 2, mostReplicates);
  }

  /** Once a gain is shown, the start is not worth a journey, unless another rig read it last. */
  private visitsStart(candidate: Vector): boolean {
    const { space } = this.problem;
    const { estimate, baseline } = this.state;
    const isShown = estimate?.comparison.code === "better" && baseline?.rig === this.situation.rig;
    const moves = movesBetween(space, candidate, space.start);
    return this.allows(space.start) && moves <= (isShown ? 1 : FURTHEST_START);
  }

  /** The stops that `maxMove` may add to a check. */
  private travelFor(candidate?: Vector): number {
    const { space } = this.problem;
    if (!candidate || !space.limitsMoves) return 0;
    const way = this.visitsStart(candidate) ? movesBetween(space, candidate, space.start) : 0;
    return 2 * way + 1;
  }

  private check(candidate: Vector, size: number): Piece {
    const atStart = size >= SMALLEST_CHECK && this.visitsStart(candidate) ? size >> 1 : 0;
    const block: CheckBlock = { kind: "check", size, atStart, isLead: this.state.leads.length > 0 };
    const ofStart = repeated(this.problem.space.start, atStart);
    const probes = repeated(candidate, size - atStart).toSpliced(
      firstAtStart(block),
      0,
      ...ofStart,
    );
    return { block, probes };
  }

  /** The start is read before anything else. */
  private baseline(): Piece | undefined {
    const { start } = this.problem.space;
    if (this.situation.round > 0 || !this.allows(start)) return undefined;
    const size = this.evened(2);
    return { block: { kind: "check", size, atStart: size }, probes: repeated(start, size) };
  }

  /** The round's nth pair, with readings of its centre if they are due or would fill its room. */
  private pair(nth: number, room: number): Piece | undefined {
    const { problem, state, situation, settings } = this;
    const rungs = state.isOpening ? settings.mostRungs - state.rungs.length : 0;
    const rung = nth < rungs && room > 2 ? state.rungs.length + nth : undefined;
    const row = state.pairs + (situation.pending.length >> 1) + Math.max(0, nth - rungs);
    const isOften = row < settings.earlyPairs || problem.soft.length > 0;
    const isDue = (row + 1) % (isOften ? settings.centreOften : settings.centreSeldom) === 0;
    const wantedCentres = rung !== undefined || isDue ? Math.min(2, room - 2) : 0;
    const centres = wantedCentres + (room - wantedCentres === 3 ? 1 : 0);
    const width = rung === undefined ? state.width : widthOfRung(problem, rung);
    const wanted = { theta: state.theta, c: this.halfWidths(width), reach: 1 };
    // The opening's rows are no part of a sweep.
    const turn = rung === undefined ? row : -1 - situation.round - nth;
    const found = detour(problem.space, wanted, situation, (theta, c) =>
      this.layOut(theta, c, turn, centres),
    );
    if (!found) return undefined;
    const { edges, probes } = found;
    return { block: { kind: "pair", size: probes.length, rung }, probes, edges };
  }

  private halfWidths(width: number): Vector {
    return this.problem.space.axes.map((axis, i) => {
      const perMove = axis.maxMove / axis.stretch(axis.toX(this.state.theta[i]));
      return Math.min(width * this.unit[i], this.settings.shareOfMove * perMove);
    });
  }

  private layOut(
    theta: Vector,
    widths: Vector,
    row: number,
    centres: number,
  ): { probes: Probe[] } | undefined {
    const { space, seed } = this.problem;
    const { centre, c } = pullIn(space, theta, fitWidths(space, theta, widths, 2));
    const order = pairsPerSweep(this.problem);
    const sweep = row < 0 ? row : Math.floor(row / order);
    for (let redraw = 0; redraw < REDRAWS; redraw++) {
      const signs = hadamardRow(c.length, Math.abs(row), new Random(seed, -1, sweep, redraw));
      const delta = alongEqualities(space, centre, c, signs);
      const longest = Math.max(1e-3, largest(delta.map(Math.abs)));
      const pair = straddle(space, centre, scaled(times(c, delta), 1 / longest));
      if (!pair?.every((x) => this.allows(x))) continue;
      const middle = centres > 0 ? settle(space, centre) : undefined;
      const atCentre = middle && this.allows(middle) ? repeated(middle, centres) : [];
      return {
        probes: [...pairProbes(nearerFirst(space, pair, this.situation.position)), ...atCentre],
      };
    }
    return undefined;
  }
}
