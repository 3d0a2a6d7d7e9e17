import { Random } from "../../maths/random.js";
import type { Vector } from "../../maths/vector.js";
import type { Lesson, Reading, Report, Situation, Step } from "../../methods/method.js";
import { FailureClassifier, type Outcomes } from "../../methods/failures/classifier.js";
import type { Problem } from "../../methods/problem.js";
import { methodNamed } from "../../methods/table.js";
import type { MethodOptions } from "../../schemas/spec.js";
import type { Box } from "../../space/project.js";
import { foothold } from "../../space/route.js";
import { settle } from "../../space/settle.js";
import { chooseStart, requireFeasible } from "../../space/start.js";
import { itinerary, nudged, safeFrom, type Itinerary } from "./itinerary.js";

export type SessionProblem = Problem<MethodOptions>;

/** What one round has to teach. */
export interface Teaching {
  readonly lesson?: Lesson;
  readonly extras: readonly Reading[];
}

/** A situation as plain data, which can be posted to a worker. */
export type Wish = Omit<Situation, "random" | "classifier"> & {
  readonly outcomes: Outcomes;
  /** Where else the rig may be. */
  readonly doubt?: Box;
};

export interface Advance {
  readonly state: unknown;
  /** Left out if it no longer holds. */
  readonly report?: Report;
  readonly teachings: readonly Teaching[];
  readonly wish?: Wish;
}

export interface Advanced {
  readonly state: unknown;
  readonly report: Report;
  readonly steps: readonly (Step | undefined)[];
  readonly itinerary?: Itinerary;
}

/** All the arithmetic of a session. Each job is pure, so it gives the same on any thread. */
export const JOBS = {
  chooseStart(problem: SessionProblem): Vector {
    return chooseStart(problem.space);
  },

  /** Vets changed rules, and gives the feasible point nearest x. */
  vet(problem: SessionProblem, x: Vector): Vector {
    const anchor = requireFeasible(problem.space);
    methodNamed(problem.options.name).validate(problem);
    return nearestTo(problem, x) ?? anchor;
  },

  start(problem: SessionProblem): unknown {
    const method = methodNamed(problem.options.name);
    method.validate(problem);
    return method.start(problem);
  },

  /** Where to move a rig that has no feasible point within one move; undefined if it has one. */
  rescue(problem: SessionProblem, position: Vector): Vector | undefined {
    if (foothold(problem.space, position)) return undefined;
    return nearestTo(problem, position) ?? requireFeasible(problem.space);
  },

  nudge(
    { space }: SessionProblem,
    { position, points }: { position: Vector; points: readonly Vector[] },
  ): Vector[] | undefined {
    return nudged(space, position, points);
  },

  teach(
    problem: SessionProblem,
    { state, teachings }: Pick<Advance, "state" | "teachings">,
  ): Pick<Advanced, "state" | "steps"> {
    const method = methodNamed(problem.options.name);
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
    const method = methodNamed(problem.options.name);
    const { steps, state: taught } = JOBS.teach(problem, job);
    const { state, report } = job.report
      ? { state: taught, report: job.report }
      : method.conclude(problem, taught);
    if (!job.wish || report.halt) return { state, report, steps };
    const { outcomes, doubt, ...wish } = job.wish;
    const situation = {
      ...wish,
      random: new Random(problem.seed, wish.round),
      classifier: new FailureClassifier(problem.space, outcomes, wish.trips),
    };
    const round = method.propose(problem, state, situation);
    const way = itinerary(problem.space, round, report.x, situation);
    return { state, report, steps, itinerary: doubt ? safeFrom(problem.space, doubt, way) : way };
  },
};

export type JobName = keyof typeof JOBS;
export type JobInput<Name extends JobName> = Parameters<(typeof JOBS)[Name]>[1];
export type JobResult<Name extends JobName> = ReturnType<(typeof JOBS)[Name]>;

export function runJob(problem: SessionProblem, name: JobName, input: unknown): unknown {
  return (JOBS[name] as (problem: SessionProblem, input: unknown) => unknown)(problem, input);
}

function nearestTo({ space }: SessionProblem, x: Vector): Vector | undefined {
  if (space.allows(x)) return x;
  return settle(space, space.toTheta(space.axes.map((axis, i) => axis.snap(x[i]))));
}
