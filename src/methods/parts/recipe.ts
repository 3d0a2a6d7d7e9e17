import type { z } from "zod";
import type { Vector } from "../../maths/vector.js";
import type { Findings } from "../method.js";
import type { Problem } from "../problem.js";
import type { Tuning } from "./calibration.js";
import type { CurvatureFit } from "./curvature.js";
import type { HalfSpace } from "./detour.js";
import type { Evidence } from "./evidence.js";
import type { Gains } from "./gains.js";
import type { Layout } from "./layout.js";
import type { Defaults, DescentOptions } from "./options.js";
import type { Perturbation } from "./perturbation.js";
import type { Progress } from "./progress/progress.js";
import type { Pace } from "./steady/pace.js";
import type { Trail } from "./trail.js";

/** What sets one gradient method apart from the rest. `descent` makes a Method of it. */
export interface Recipe<
  Options extends DescentOptions = DescentOptions,
  Memory = unknown,
> extends Defaults<Options> {
  readonly options: z.ZodObject & z.ZodType<Options>;
  readonly perturbation: Perturbation;
  /** The share of each extent that c is, if left out; a tenth by default. */
  readonly widthShare?: number;
  /** a_1, for a method whose gain has no unit and so needs no calibration. */
  firstGain?(problem: Problem<Options>): number;
  /** Set if the method finds an optimum nearer a bound than c, so that pairs need not narrow. */
  readonly seesUpToBounds?: boolean;
  readonly keepsSoftConstraints?: boolean;
  isCostly?(problem: Problem<Options>): boolean;
  validate?(problem: Problem<Options>): void;
  /** The method's own part of the state, at the start. */
  memory(problem: Problem<Options>): Memory;
  /** A further factor on c_k. */
  shrinkage?(problem: Problem<Options>, k: number): number;
  /** For a method that can read more from a round than the slope of the loss. */
  sense?(sight: Sight<Options, Memory>): Sensed | undefined;
  step(iteration: Iteration<Options, Memory>): { theta: Vector; memory: Memory };
  /** A last correction of a steadied estimate, in θ. */
  polish?(problem: Problem<Options>, state: State<Memory>, gains: Gains): Vector;
  report?(problem: Problem<Options>, state: State<Memory>, known: Known): Extras;
}

export interface Sight<Options, Memory> {
  readonly problem: Problem<Options>;
  readonly memory: Memory;
  readonly theta: Vector;
  readonly evidence: Evidence;
  readonly c: Vector;
  /** See `Question.known`. */
  readonly known?: Vector;
}

export interface Sensed {
  readonly gradient: Vector;
  /** See `Evidence.bends`. */
  readonly bends: Vector;
}

/** All that step k of a recursion is given. */
export interface Iteration<Options, Memory> {
  readonly problem: Problem<Options>;
  readonly memory: Memory;
  /** From 1. */
  readonly k: number;
  readonly theta: Vector;
  /** a_k, less whatever steadying takes off. */
  readonly gain: Vector;
  /** ĝ */
  readonly gradient: Vector;
  readonly evidence: Evidence;
  readonly gains: Gains;
  readonly isSteady: boolean;
  /** The furthest that a capped step may carry each parameter. */
  readonly limits: Vector;
  /** P_G(θ − a_k∘direction) */
  descend(direction: Vector): Vector;
}

export interface Known {
  /** The estimate, as the rig sees it. */
  readonly x: Vector;
  readonly gains: Gains;
}

export interface Extras {
  readonly options?: Readonly<Record<string, unknown>>;
  readonly findings?: Findings;
}

export interface State<Memory = unknown> {
  readonly version: 2;
  /** Iterations done. */
  readonly k: number;
  readonly theta: Vector;
  /** The estimate in θ: the iterate, or a mean of the iterates. */
  readonly answer: Vector;
  /** The last estimate given, as the rig sees it, to fall back on if the next cannot be placed. */
  readonly reported?: Vector;
  readonly tuning: Tuning;
  readonly trail: Trail;
  readonly curvature?: CurvatureFit;
  readonly progress?: Progress;
  readonly pace: Pace;
  readonly meanGradient: Vector;
  /** The centre of the round with the lowest loss, to fall back on if the run diverges. */
  readonly best?: { readonly theta: Vector; readonly level: number };
  readonly retractions: number;
  /** Readings that have failed in a row with θ thrown far out. */
  readonly overflows?: number;
  readonly halt?: string;
  readonly memory: Memory;
}

/** The first three are from the state that the round was planned in. */
export interface Plan {
  readonly k: number;
  readonly retractions: number;
  readonly origin: Vector;
  /** The share of c_k that was asked for, if it is not all. */
  readonly narrowing?: Vector;
  readonly edges?: readonly HalfSpace[];
  /** The name that `edges` has in the logs of version 0.1. */
  readonly fences?: readonly HalfSpace[];
  readonly layout: Layout;
}

export const edgesIn = ({ edges, fences }: Plan): readonly HalfSpace[] => edges ?? fences ?? [];
