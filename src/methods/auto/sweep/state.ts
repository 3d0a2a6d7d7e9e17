import { hadamardOrder } from "../../../maths/hadamard.js";
import { zeros, type Vector } from "../../../maths/vector.js";
import type { ConstraintModel } from "../../limits/constraint-model.js";
import type { Comparison, Expected, Probe, Reading } from "../../method.js";
import type { HalfSpace } from "../../parts/detour.js";
import type { Problem } from "../../problem.js";
import type { Milestone } from "../../verdict/outlook.js";
import { settingsOf } from "./settings.js";

/** The search goes on from the iterate θ. The estimate is another setting, which a check has passed. */
export interface SweepState {
  readonly version: 2;
  readonly strategy: "sweep";
  readonly theta: Vector;
  /** The bowl's slope at θ: zero, unless θ presses against a rule. */
  readonly gradient: Vector;
  /** Each knob's length in which the bowl is round, as a share of its extent. */
  readonly stretch: Vector;
  /** A pair's half-width in those lengths, and the most that the opening allows it. */
  readonly width: number;
  readonly widest: number;
  /** The pairs of the opening; null for one that gave no readings. */
  readonly rungs: readonly (Rung | null)[];
  readonly isOpening: boolean;
  /** Scales every step; it falls once sweeps undo each other. */
  readonly damping: number;
  /** Pairs since the opening, the failed ones too. */
  readonly pairs: number;
  /** Short lists of recent values, whose medians a glitch cannot move. */
  readonly curvatures: Vector;
  readonly surprises: Vector;
  /** Recent centre readings, each carried over to θ. */
  readonly levels: Vector;
  /** Differences between two readings at one setting: of the objective, and then of each output. */
  readonly repeats: readonly Vector[];
  /** θ and `pairs` as this sweep began, and the move that the sweep before made. */
  readonly sweep: { readonly from: Vector; readonly at: number; readonly lastMove?: Vector };
  readonly glitches: readonly number[];
  /** For each soft limit, by its key. */
  readonly limits: Readonly<Record<string, { model?: ConstraintModel; multiplier?: number }>>;

  /** The start, as it was first read and last. */
  readonly origin?: Sample;
  readonly baseline?: Sample;
  /** Left out while it is the start. */
  readonly estimate?: Checked;
  readonly checks: number;
  /** `pairs` at the last check. */
  readonly checkedAt: number;
  /** How far the iterate had fallen below the start at each check. */
  readonly milestones: readonly Milestone[];
  /** Settings that read well in imports or under another strategy, the best first. Each awaits a check. */
  readonly leads: readonly { readonly x: Vector; readonly loss: number; readonly isLive?: true }[];
  /** What the start read there. */
  readonly leadsToBeat?: number;
  readonly unfinished: readonly Unfinished[];
}

/** How far a pair rose above its centre. The rules may have kept it from the width that was meant. */
export interface Rung {
  readonly height: number;
  /** See `Bowl.sizeOf`. */
  readonly size: number;
}

/** Readings of one setting, taken together on one rig. */
export interface Sample {
  readonly x: Vector;
  readonly rig: string | null;
  /** For each reading: the objective as `deviationIn` gives it, and then the outputs. */
  readonly rows: readonly (readonly (number | null)[])[];
  /** The root mean square of the error bars that came with them. */
  readonly stated?: number;
}

export interface Checked {
  readonly sample: Sample;
  readonly comparison: Comparison;
  /** How much higher its rig reads than the first, if that is another. */
  readonly offset?: Expected;
}

/** A pair, followed by readings of its centre. */
export interface PairBlock {
  readonly kind: "pair";
  readonly size: number;
  /** Its place in the opening. */
  readonly rung?: number;
}

/** Half the readings of a candidate, then those of the start, then the other half: so drift cancels. */
export interface CheckBlock {
  readonly kind: "check";
  readonly size: number;
  readonly atStart: number;
  readonly isLead?: boolean;
}

export type Block = PairBlock | CheckBlock;

export interface Design {
  readonly blocks: readonly Block[];
  /** The edges of failing regions, as they were known then. */
  readonly edges: readonly HalfSpace[];
}

/** A design that is longer than a batch, with the readings of its first points. */
export interface Unfinished {
  readonly round: number;
  readonly rig: string;
  readonly design: Design;
  readonly rest: readonly Probe[];
  readonly readings: readonly (Reading | null)[];
}

export interface SweepPlan extends Omit<Unfinished, "readings"> {
  /** How many points of the design came in earlier rounds. */
  readonly done: number;
}

export const pairsPerSweep = ({ space }: Problem): number => hadamardOrder(space.axes.length);

export const kept = (list: Vector, value: number, most: number): number[] =>
  [...list, value].slice(-most);

export function firstState(problem: Problem): SweepState {
  const theta = problem.space.toTheta(problem.space.start);
  const { widest } = settingsOf(problem);
  return {
    version: 2,
    strategy: "sweep",
    theta,
    gradient: zeros(theta.length),
    stretch: theta.map(() => 1),
    width: widest / 2,
    widest,
    rungs: [],
    isOpening: true,
    damping: 1,
    pairs: 0,
    curvatures: [],
    surprises: [],
    levels: [],
    repeats: [],
    sweep: { from: theta, at: 0 },
    glitches: [],
    limits: {},
    checks: 0,
    checkedAt: 0,
    milestones: [],
    leads: [],
    unfinished: [],
  };
}
