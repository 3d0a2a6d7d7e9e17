import type { RoundPoints } from "../../store/records.js";
import type { Draft } from "../draft.js";
import type { Advanced } from "../engine/jobs.js";
import type { Proposal, Wish } from "../engine/proposal.js";
import { compute, type Work } from "../engine/work.js";
import { checkExactly } from "../final-check.js";
import { pauseAtImpasse, pauseIfStranded } from "../rigs/moves.js";
import { checkpointIfDue, fits, replay } from "./replay.js";
import { isFull, laneFor, provisionalReadings, readingsIn, teachingOf } from "./teaching.js";
import { wishOf } from "./wish.js";

interface Needs {
  /** The rig to find points for, should it have none. */
  rig?: string;
  /** How many points that rig is to hold. */
  count?: number;
  /** Why the estimate must be worked out again, though no round may have ended. */
  review?: "rules" | "readings" | "context";
  /** The method's state must be rebuilt from the log. */
  rebuild?: boolean;
}

/** Lets the method learn from the rounds that have ended, and propose the next. */
export function* advance(draft: Draft, needs: Needs = {}): Work {
  const { progress, rigs } = draft;
  const { rig, count, review, rebuild } = needs;
  if (rig !== undefined && rigs.get(rig).isLost && !progress.hold)
    yield* pauseIfStranded(draft, rig);
  const ended = draft.ended.splice(0);
  const wish = rig === undefined ? undefined : wishOf(draft, rig, count);
  if (!review && !rebuild && ended.length === 0 && !wish) return;

  const isUsable = !progress.isStale || rebuild;
  const advanced = isUsable ? yield* draft.attempt(consult(draft, ended, needs, wish)) : undefined;
  ended.forEach((round, i) => log(draft, round, advanced?.steps[i]));
  if (!advanced) return;
  if (ended.length > 0) checkpointIfDue(draft);
  if (wish && advanced.proposal) yield* issue(draft, wish, advanced.proposal);
  progress.reached ??= advanced.reached;
  if (advanced.pause) draft.pause("limit", advanced.pause);
  if (advanced.pause || advanced.reached || advanced.report.halt) {
    rigs.withdrawAll();
    yield* advance(draft);
  }
}

/** Brings the method up to date, and takes its state and report into the draft once they pass the check. */
function* consult(
  draft: Draft,
  ended: readonly RoundPoints[],
  { review, rebuild }: Needs,
  wish?: Wish,
): Work<Advanced> {
  const { spec, progress, context } = draft;
  const mustRelearn = rebuild || !fits(spec, draft.state);
  let state = mustRelearn ? yield* replay(draft) : draft.state;
  const size = ended.reduce((total, round) => total + readingsIn(round), 0);
  const lane = laneFor(Math.max(size, wish?.count ?? 0));

  const steps: Advanced["steps"][0][] = [];
  let piece: RoundPoints[] = [];
  for (const round of ended) {
    if (isFull(spec, piece, round)) {
      const teachings = piece.map((each) => teachingOf(draft, spec, each));
      const taught = yield* compute(spec, "teach", { state, teachings }, lane);
      steps.push(...taught.steps);
      [state, piece] = [taught.state, []];
    }
    piece.push(round);
  }

  const isDecisive = ended.length > 0 || mustRelearn || review === "rules";
  const hasNews = ended.length > 0 || review === "readings" || Boolean(progress.unreported);
  const isOutdated = isDecisive || hasNews || review !== undefined;
  const job = {
    state,
    teachings: piece.map((each) => teachingOf(draft, spec, each)),
    provisional: provisionalReadings(draft, draft),
    report: isOutdated ? undefined : progress.report,
    mayPause: hasNews || review === "context",
    // Imports alone may be of another day, and say too little of this rig to end a session.
    judgedAt: isDecisive && spec.stopWhen && progress.used > 0 ? progress.stored : undefined,
    context,
    wish,
  };
  const result = yield* compute(spec, "advance", job, lane);
  checkExactly(draft.space, result, wish);
  // A worker sends back a copy, and only news is worth writing.
  if (isOutdated) {
    draft.state = result.state;
    Object.assign(progress, { report: result.report, isStale: false, unreported: undefined });
  }
  return { ...result, steps: [...steps, ...result.steps] };
}

function log({ progress, entries }: Draft, points: RoundPoints, step?: Advanced["steps"][0]): void {
  const { x, loss, value, stderr } = progress.report;
  entries.rounds.push({
    number: ++progress.roundsClosed,
    iteration: step ? ++progress.iterations : progress.iterations,
    round: { ...points, revision: progress.revision },
    step: step && { ...step, seq: progress.stored, estimate: { x, loss, value, stderr } },
  });
}

function* issue(draft: Draft, { rig, count }: Wish, proposal: Proposal): Work {
  if (proposal.stops.length > 0) return draft.rigs.issue(rig, proposal, count !== undefined);
  if (!proposal.impasse || draft.rigs.get(rig).waiting.length > 0) return;
  yield* pauseIfStranded(draft, rig);
  if (!draft.progress.hold) pauseAtImpasse(draft, rig, proposal.impasse);
}
