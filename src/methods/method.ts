import type { z } from "zod";
import type { Random } from "../maths/random.js";
import type { Vector } from "../maths/vector.js";
import type { Box } from "../space/project.js";
import type { FailureClassifier } from "./failures/classifier.js";
import type { Problem } from "./problem.js";

/**
 * A way of choosing points: pure functions over plain JSON state, which they never change in place.
 * Methods minimise a loss; the session turns a goal of `maximize` round, on the way in and out.
 */
export interface Method<Options = unknown, State = unknown, Plan = unknown> {
  /** The `method` object of a spec, `name` included. */
  readonly options: z.ZodObject & z.ZodType<Options>;
  /** Whether a round takes long enough to belong on a worker thread. */
  isCostly(problem: Problem<Options>): boolean;
  /** Throws a Refusal for what the method cannot honour. It runs again after every change. */
  validate(problem: Problem<Options>): void;
  start(problem: Problem<Options>): State;
  /**
   * False if a state cannot go on under this problem: its `version` is an old one, or a change calls
   * for another strategy or adds a parameter. The whole log is then learnt again under this problem.
   */
  fits?(problem: Problem<Options>, state: State): boolean;
  /** Undefined when no pair can be found; the session then measures the estimate. */
  propose(problem: Problem<Options>, state: State, situation: Situation): Round<Plan> | undefined;
  /** Folds in a round, which other rigs' rounds may have overtaken. A retraction replays them all. */
  learn(problem: Problem<Options>, state: State, lesson: Lesson<Plan>): Learnt<State>;
  /** Folds in readings that belong to no pair, such as imports. Without it they are only stored. */
  absorb?(problem: Problem<Options>, state: State, readings: readonly Reading[]): State;
  /** Runs after each batch of the above, and after the rules change. */
  conclude(
    problem: Problem<Options>,
    state: State,
    context?: Vector,
  ): { state: State; report: Report };
  /** For a method that keeps safe constraints: `route`'s stops, each of them judged safe too. */
  route?(
    problem: Problem<Options>,
    state: State,
    way: { from: Vector; to: Vector; rig: string; context?: Vector },
  ): readonly Vector[] | undefined;
}

export type Role = "plus" | "minus" | "centre";

export interface Probe {
  readonly role: Role;
  /** As the rig sees it. */
  readonly x: Vector;
}

/** Points for one rig, and all that is needed to use their readings later. */
export interface Round<Plan = unknown> {
  readonly probes: readonly Probe[];
  readonly plan: Plan;
}

/** Where things stand when a round is wanted. */
export interface Situation {
  /** Counts the session's rounds from 0, over all rigs. */
  readonly round: number;
  /** The round's own stream, named by the seed and the round's number. */
  readonly random: Random;
  readonly rig: string;
  /** Readings told so far. */
  readonly used: number;
  /** Readings that the budget has room for; a longer round gives way to centre points. */
  readonly left: number;
  /** Where the rig stands, if moves are limited. The session bridges a longer way with centre points. */
  readonly position?: Vector;
  /** If the rig may stand elsewhere too: the settings within one move of every such place. */
  readonly reach?: Box;
  /** How many points are wanted, if the user has said. It is at most `left`. */
  readonly count?: number;
  /** A waiting point of the batch that this round tops up, whose `perBatch` values it must share. */
  readonly batchmate?: Vector;
  /** The latest value of each context parameter, in the parameters' order. */
  readonly context?: Vector;
  /** The points that are waiting, on any rig. */
  readonly pending: readonly Vector[];
  /** Settings whose readings broke `pauseUnless`. No point may go back to one. */
  readonly trips?: readonly Vector[];
  /** Where recent readings have failed, `trips` included. */
  readonly classifier: FailureClassifier;
}

export interface Reading {
  readonly point: number;
  /** What the rig really set, which may break the rules. */
  readonly x: Vector;
  /** The first objective as something to minimise; NaN if that one of several was not read. */
  readonly loss: number;
  /** The first objective as it was read. */
  readonly value: number | null;
  /** The error bar that came with `value`. */
  readonly stderr?: number;
  /** In the order of `problem.outputs`; null where one could not be read. */
  readonly outputs: readonly (number | null)[];
  /** Readings told before this one: the only clock that a method has. */
  readonly time: number;
  /** Null for imported data. */
  readonly rig: string | null;
  /** It failed or overloaded, so limits may be judged by it, but no model fitted. Only `absorb` gets these. */
  readonly isRaw?: boolean;
}

export interface Lesson<Plan = unknown> {
  readonly plan: Plan;
  /** One for each probe; null where it failed, was withdrawn or was retracted. */
  readonly readings: readonly (Reading | null)[];
  /** Where readings of the round failed, as the rig saw it. */
  readonly failures?: readonly Vector[];
  /** A reading was taken back, so the rounds that follow may have been measured off course. */
  readonly wasRetracted: boolean;
}

export interface Learnt<State = unknown> {
  readonly state: State;
  /** Left out when the round was no iteration: it calibrated, or could not be used. */
  readonly step?: Step;
}

/** One iteration, for the log. `centre` is as the rig sees it; the rest are in θ. */
export interface Step {
  readonly centre: Vector;
  readonly c: Vector;
  readonly delta: Vector;
  readonly gain?: Vector;
  readonly gradient?: Vector;
}

export interface Report {
  /** The setting to use now, as the rig sees it. It must pass the exact check. */
  readonly x: Vector;
  readonly loss?: number;
  /** The first objective to expect there, in its own units. It goes before `loss`, where both are given. */
  readonly value?: number;
  readonly stderr?: number;
  /** In the order of `problem.outputs`; null for one that is not known. */
  readonly outputs?: readonly (Expected | null)[];
  /** Left out, it is `unknown`. */
  readonly comparison?: Comparison;
  /** Left out, the session finds it in the log. */
  readonly best?: Best;
  /** Options that were left out and are now known, such as calibrated gains. */
  readonly options?: Readonly<Record<string, unknown>>;
  readonly findings?: Findings;
  /** Ends the session, and says why. */
  readonly halt?: string;
  /** Pauses the session if a round has just ended, and says why. */
  readonly pause?: string;
}

export interface Expected {
  readonly value: number;
  readonly stderr: number;
}

/** The estimate against the start. The session puts it into words, as the verdict. */
export interface Comparison {
  readonly code: "unknown" | "no-gain" | "better" | "worse";
  /** Above 0 for an improvement, in the reading's units. Several objectives have none. */
  readonly gain?: number;
  readonly stderr?: number;
}

/** The best setting that was really measured, and the mean of its readings. */
export interface Best {
  readonly x: Vector;
  readonly value: number;
  readonly stderr?: number;
  readonly readings: number;
}

/** What a method has found out. For a gradient method, the session works out the first four and `idle` itself. */
export interface Findings {
  /** The standard deviation of one reading. */
  readonly noise?: number;
  /** Each parameter's share of the changes in the reading; they sum to 1, or are all 0. */
  readonly influence?: Vector;
  /** How far the baseline of the loss has moved since the first reading. */
  readonly drift?: number;
  /** The loss expected at the start, on today's baseline. */
  readonly startLoss?: number;
  /** Points whose readings are set aside. */
  readonly glitches?: readonly number[];
  readonly moreReadingsPay?: boolean;
  /** One for each of `problem.soft`. */
  readonly soft?: readonly SoftFinding[];
  /** One for each of `problem.safe`. */
  readonly safe?: readonly SoftFinding[];
  /** Parameters whose effect on every objective and limit the readings rule out. */
  readonly idle?: readonly number[];
  /** Objectives, by their place, whose target is shown to be out of reach. */
  readonly unreachable?: readonly { readonly objective: number; readonly nearest: number }[];
  readonly lyapunov?: number;
  readonly resets?: number;
  readonly truncations?: number;
}

export interface SoftFinding {
  /** The rule's gap at the estimate, which is at most 0 where it holds; null until it is known. */
  readonly gap: number | null;
  readonly stderr?: number;
  readonly multiplier?: number;
}
