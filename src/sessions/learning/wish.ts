import type { Outcomes } from "../../methods/failures/classifier.js";
import type { Draft } from "../draft.js";
import type { Wish } from "../engine/proposal.js";
import { trippedSettings } from "../limits.js";
import { isOnScale, padded, pageSize } from "../readings.js";
import { readingsLeft, statusOf } from "../status.js";

/** Failures further back than this many readings are forgotten, as the rig may have been mended. */
const FAILURE_MEMORY = 400;

/** What a rig needs of the method, to hold `count` points or else its next round; undefined if nothing. */
export function wishOf(draft: Draft, name: string, count?: number): Wish | undefined {
  const { progress, space, spec, rigs } = draft;
  const rig = rigs.get(name);
  const isTopUp = rig.waiting.length > 0;
  const wanted = isTopUp ? (count ?? 0) - rig.waiting.length : (count ?? spec.batch);
  const left = readingsLeft(draft);
  if (Math.min(left, wanted ?? 1) <= 0 || statusOf(draft).status !== "running") return undefined;
  const held = rigs.waiting(name);
  return {
    round: progress.roundsOpened,
    rig: name,
    used: progress.used,
    left,
    count: wanted && Math.min(wanted, left),
    position: space.limitsMoves ? (held.at(-1)?.x ?? rig.position) : undefined,
    doubt: space.limitsMoves && !isTopUp ? rig.doubt : undefined,
    isFailing: rig.failuresInARow > 0,
    isTopUp,
    batchmate: held[0]?.x,
    context: draft.context,
    pending: rigs.all.flatMap((each) =>
      each.waiting.length > 0 ? rigs.waiting(each.name).map(({ x }) => x) : [],
    ),
    trips: trippedSettings(draft),
    outcomes: recentOutcomes(draft),
  };
}

function recentOutcomes({ progress, spec, log, entries }: Draft): Outcomes {
  const memory = pageSize(spec, FAILURE_MEMORY);
  const since = Math.max(0, progress.stored - memory);
  const failures = progress.lastFailures.filter((seq) => seq > since).length;
  if (failures < 2 && !progress.trips?.length) return [];
  return [...log.measurementsAfter(since, memory), ...entries.measurements.slice(-memory)]
    .filter((measurement) => measurement.state !== "retracted" && isOnScale(spec, measurement))
    .map(({ x, state }) => ({ x: padded(spec, x), failed: state === "failed" }));
}
