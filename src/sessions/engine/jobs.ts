import type { Vector } from "../../maths/vector.js";
import { analyse, front, predict } from "../../methods/auto/answers.js";
import type { Lesson, Method, Reading, Report, Step } from "../../methods/method.js";
import type { Problem } from "../../methods/problem.js";
import type { Analysis, FrontPoint, Prediction, Source } from "../../methods/questions.js";
import { methodNamed } from "../../methods/table.js";
import type { MethodOptions } from "../../schemas/spec.js";
import { foothold } from "../../space/route.js";
import { settle } from "../../space/settle.js";
import { chooseStart, requireFeasible } from "../../space/start.js";
import { withContext } from "../context.js";
import { sureStep, type Whereabouts } from "../rigs/whereabouts.js";
import { nudged } from "./itinerary.js";
import { proposalFor, type Proposal, type Wish } from "./proposal.js";
import { reasonToStop } from "./stopping.js";
import { wayFor, type Journey } from "./way.js";

export type SessionProblem = Problem<MethodOptions>;

/** What one round has to teach. */
export interface Teaching {
  readonly lesson?: Lesson;
  readonly extras: readonly Reading[];
}

/** All that a method knows. */
export interface Knowledge {
  readonly state: unknown;
  /** Readings of batches that are still open. They count for now, and are learnt when those end. */
  readonly provisional?: readonly Reading[];
}

export type Question = Source & Knowledge;

export interface Advance extends Knowledge {
  /** Left out if it no longer holds. */
  readonly report?: Report;
  readonly teachings: readonly Teaching[];
  readonly context?: Vector;
  /** Readings or a new context have come in, so the method may call for a pause. */
  readonly mayPause?: boolean;
  /** If `stopWhen` is to be judged, the number of readings so far. */
  readonly judgedAt?: number;
  readonly wish?: Wish;
}

export interface Advanced {
  readonly state: unknown;
  readonly report: Report;
  readonly steps: readonly (Step | undefined)[];
  /** How `stopWhen` was met. */
  readonly reached?: string;
  readonly pause?: string;
  readonly proposal?: Proposal;
}

const methodOf = ({ options }: SessionProblem): Method => methodNamed(options.name);

/** All the arithmetic of a session. Each job is pure, so it gives the same on any thread. */
export const JOBS = {
  chooseStart(problem: SessionProblem): Vector {
    return chooseStart(problem.space);
  },

  /** Vets changed rules, and gives the feasible point nearest x. */
  vet(problem: SessionProblem, x: Vector): Vector {
    const anchor = requireFeasible(problem.space);
    methodOf(problem).validate(problem);
    return nearestTo(problem, x) ?? anchor;
  },

  start(problem: SessionProblem): unknown {
    methodOf(problem).validate(problem);
    return methodOf(problem).start(problem);
  },

  /** Brings a state inside new rules, as a change did at the time. */
  enter(problem: SessionProblem, state: unknown): unknown {
    return methodOf(problem).conclude(problem, state).state;
  },

  /** Undefined if a rig can reach a feasible point. Else where to move it, or that it must be found. */
  rescue(problem: SessionProblem, { position, doubt }: Whereabouts): Vector | "doubt" | undefined {
    const { space } = problem;
    if (!foothold(space, position)) return nearestTo(problem, position) ?? requireFeasible(space);
    return doubt && !sureStep(space, { position, doubt }, position) ? "doubt" : undefined;
  },

  nudge(
    { space }: SessionProblem,
    { position, points }: { position: Vector; points: readonly Vector[] },
  ): Vector[] | undefined {
    return nudged(space, position, points);
  },

  route(problem: SessionProblem, job: Journey & Knowledge): readonly Vector[] | undefined {
    return wayFor(problem, inFull(problem, job), job);
  },

  predict(problem: SessionProblem, job: Question & { points: readonly Vector[] }): Prediction[] {
    return predict(problem, sourceOf(problem, job), job.points);
  },

  analyse(problem: SessionProblem, job: Question): Analysis {
    return analyse(problem, sourceOf(problem, job));
  },

  front(problem: SessionProblem, job: Question): FrontPoint[] {
    return front(problem, sourceOf(problem, job));
  },

  teach(
    problem: SessionProblem,
    { state, teachings }: Pick<Advance, "state" | "teachings">,
  ): Pick<Advanced, "state" | "steps"> {
    const method = methodOf(problem);
    const steps = teachings.map(({ lesson, extras }) => {
      if (method.absorb && extras.length > 0) state = method.absorb(problem, state, extras);
      if (!lesson) return undefined;
      const learnt = method.learn(problem, state, lesson);
      state = learnt.state;
      return learnt.step;
    });
    return { state, steps };
  },

  /** Learns, concludes, and proposes the next round if one is wished for. */
  advance(problem: SessionProblem, job: Advance): Advanced {
    const { context, provisional, judgedAt, wish } = job;
    const { steps, state: taught } = JOBS.teach(problem, job);
    const full = inFull(problem, { state: taught, provisional });
    const concluded = job.report
      ? { state: full, report: job.report }
      : methodOf(problem).conclude(problem, full, context);
    const x = withContext(problem.space, concluded.report.x, context);
    const report = x === concluded.report.x ? concluded.report : { ...concluded.report, x };
    const reached = judgedAt === undefined ? undefined : reasonToStop(problem, report, judgedAt);
    const pause = job.mayPause ? report.pause : undefined;
    const goesOn = wish && !report.halt && !reached && !pause;
    const proposal = goesOn ? proposalFor(problem, concluded.state, x, wish) : undefined;
    const state = full === taught ? concluded.state : taught;
    return { state, report, steps, reached, pause, proposal };
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export function runJob(problem: SessionProblem, name: JobName, input: unknown): unknown {
  return (JOBS[name] as (problem: SessionProblem, input: unknown) => unknown)(problem, input);
}

function inFull(problem: SessionProblem, { state, provisional = [] }: Knowledge): unknown {
  if (provisional.length === 0) return state;
  return methodOf(problem).absorb?.(problem, state, provisional) ?? state;
}

function sourceOf(problem: SessionProblem, question: Question): Source {
  return { ...question, state: inFull(problem, question) };
}

function nearestTo({ space }: SessionProblem, x: Vector): Vector | undefined {
  if (space.allows(x)) return x;
  return settle(space, space.toTheta(space.axes.map((axis, i) => axis.snap(x[i]))));
}
