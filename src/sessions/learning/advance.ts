import type { Outcomes } from "../../methods/failures/classifier.js";
import type { RoundPoints } from "../../store/records.js";
import type { Draft } from "../draft.js";
import type { Itinerary } from "../engine/itinerary.js";
import type { Advanced, Wish } from "../engine/jobs.js";
import { checkExactly } from "../final-check.js";
import { pauseIfStranded } from "../rigs/moves.js";
import { readingsLeft, statusOf } from "../status.js";
import { isOnScale, pageSize, replay, teachingOf } from "../readings.js";

interface Needs {
  /** The rig to find points for, should it have none. */
  rig?: string;
  /** The rules have changed, so the estimate must be worked out again. */
  review?: boolean;
  /** The method's state must be rebuilt from the log. */
  rebuild?: boolean;
}

/** Failures further back than this many readings are forgotten, as the rig may have been mended. */
const FAILURE_MEMORY = 400;

/** Lets the method learn from the rounds that have ended, and propose the next. */
export async function advance(draft: Draft, { rig, review, rebuild }: Needs = {}): Promise<void> {
  const { progress, services } = draft;
  const ended = draft.ended.splice(0);
  const wish = rig === undefined ? undefined : wishOf(draft, rig);
  const isOutdated = review || rebuild || ended.length > 0;
  if (!isOutdated && !wish) return;
  const advanced = await draft.attempt(async () => {
    if (progress.isStale && !rebuild) return undefined;
    const result = await services.engine.run(draft.spec, "advance", {
      state: rebuild ? await replay(draft) : draft.state,
      report: isOutdated ? undefined : progress.report,
      teachings: ended.map((round) => teachingOf(draft, round)),
      wish,
    });
    checkExactly(draft.space, result, wish);
    draft.state = result.state;
    progress.report = result.report;
    progress.isStale = false;
    return result;
  });
  ended.forEach((round, i) => log(draft, round, advanced?.steps[i]));
  if (wish && advanced?.itinerary) await issue(draft, wish.rig, advanced.itinerary);
  if (advanced?.report.halt) {
    draft.endAllRounds();
    for (const round of draft.ended.splice(0)) log(draft, round);
  }
}

function wishOf(draft: Draft, name: string): Wish | undefined {
  const { progress, space } = draft;
  const rig = draft.rig(name);
  const left = readingsLeft(draft);
  if (rig.round || left <= 0 || statusOf(draft).status !== "running") return undefined;
  return {
    round: progress.roundsOpened,
    rig: name,
    used: progress.used,
    left,
    position: space.limitsMoves ? rig.position : undefined,
    doubt: rig.doubt,
    pending: progress.rigs.flatMap(({ round }) => round?.waiting.map(({ x }) => x) ?? []),
    outcomes: recentOutcomes(draft),
  };
}

function recentOutcomes({ progress, spec, services, before, entries }: Draft): Outcomes {
  const memory = pageSize(spec, FAILURE_MEMORY);
  const since = Math.max(0, progress.stored - memory);
  if (progress.lastFailures.filter((seq) => seq > since).length < 2) return [];
  const stored = services.store.measurements(before.key).after(since, memory);
  return [...stored, ...entries.measurements.slice(-memory)]
    .filter((measurement) => measurement.state !== "retracted" && isOnScale(spec, measurement))
    .map(({ x, state }) => ({ x, failed: state === "failed" }));
}

function log({ progress, entries }: Draft, points: RoundPoints, step?: Advanced["steps"][0]): void {
  const { x, loss, stderr } = progress.report;
  entries.rounds.push({
    number: ++progress.roundsClosed,
    iteration: step ? ++progress.iterations : progress.iterations,
    round: { ...points, revision: progress.revision },
    step: step && { ...step, seq: progress.stored, estimate: { x, loss, stderr } },
  });
}

async function issue(draft: Draft, rig: string, { stops, plan }: Itinerary): Promise<void> {
  const { progress } = draft;
  if (stops.length === 0) {
    await pauseIfStranded(draft, rig);
    if (!progress.hold) draft.pause("No point was found within maxMove. Move the rig.", rig);
    return;
  }
  const waiting = stops.map(({ role, x }) => ({ id: ++progress.lastPoint, role, x }));
  const ids = (isProbe: boolean): number[] =>
    waiting.filter((_, i) => stops[i].isProbe === isProbe).map(({ id }) => id);
  const iteration = progress.iterations + 1;
  progress.roundsOpened++;
  draft.updateRig(rig, {
    isReleased: undefined,
    round: { plan, iteration, probes: ids(true), extras: ids(false), waiting },
  });
}
