import {
  distance,
  dot,
  median,
  minus,
  norm,
  over,
  rms,
  times,
  type Vector,
} from "../../../maths/vector.js";
import type { Problem } from "../../problem.js";
import { withMilestone, type Milestone } from "../../verdict/outlook.js";
import { deviationIn } from "../../verdict/scale.js";
import { halfRise, type Evidence, type Quantity } from "../evidence.js";
import { NO_SERIES, withSummary, type RoundSummary, type Series, type Stance } from "./series.js";

/** Running statistics of a run, from which the estimate is valued and judged. They never grow. */
export interface Progress {
  readonly rounds: number;
  readonly opening: Opening;
  readonly objective: Series;
  readonly outputs: readonly Series[];
  readonly last: LastRound;
  readonly milestones: readonly Milestone[];
  /** The sum of the slopes on the way out from the start, and of their squares. */
  readonly heading: readonly [number, number];
  /** Whether those slopes have ever been clearly downhill. Drift cannot feign that. */
  readonly wentDownhill: boolean;
  /** By how much each later rig reads higher than the first, and how much of that may be the run's own progress. */
  readonly offsets: readonly {
    rig: string | null;
    offset: number;
    doubt?: number;
    rounds: number;
  }[];
}

interface LastRound extends Pick<Stance, "pairs" | "spread" | "pull"> {
  readonly centre: Vector;
  readonly rig: string | null;
  readonly readCentre: boolean;
}

/** The first rounds, which stand for the start. */
export interface Opening {
  readonly centre: Vector;
  readonly spread: number;
  /** Of each round until the run left the start. */
  readonly levels: Vector;
  readonly pairs: number;
  /** Of the first few rounds, wherever they stood. */
  readonly rises: Vector;
  /** The first round's reading at its centre. */
  readonly atCentre?: number;
}

const OPENING_ROUNDS = 4;
/** In arms. */
const STILL_AT_START = 0.2;
const CLEARLY_DOWNHILL = 2.8;

export function progressed(
  problem: Problem,
  before: Progress | undefined,
  {
    evidence,
    origin,
    gradient,
    c,
  }: { evidence: Evidence; origin: Vector; gradient: Vector; c: Vector },
): Progress | undefined {
  const pairs = evidence.innermost();
  const shares = over(evidence.layout.c, c);
  const spread = rms(pairs.map(({ arm }) => norm(times(arm, shares)))) ** 2 / 2;
  const objective: Quantity = (reading) => deviationIn(problem, reading);
  const raw = summaryOf(evidence, objective, spread);
  if (!raw || !(spread > 0) || !Number.isFinite(raw.level + raw.rise ** 2)) return before;

  const { rig } = pairs[0].ends[0];
  const centre = pairs[0].middle;
  const pull = distance(centre, origin, c) * Math.sqrt(c.length / (2 * spread));
  const last = {
    centre,
    spread,
    pull,
    pairs: pairs.length,
    rig,
    readCentre: raw.bend !== undefined,
  };
  const offsets = offsetsAfter(before, rig, raw.level);
  const { offset } = offsets.find((each) => each.rig === rig)!;
  const seen = { ...raw, level: raw.level - offset, stated: statedIn(problem, evidence) };
  const series = withSummary(before?.objective ?? NO_SERIES, seen);
  const rounds = (before?.rounds ?? 0) + 1;
  const opening = openingAfter(before, seen, last, c);

  const way = minus(last.centre, opening.centre);
  const slope = dot(gradient, way) / distance(last.centre, opening.centre, c) || 0;
  const [total, squares] = before?.heading ?? [0, 0];
  const heading =
    Math.abs(slope) < 1e100 ? [total + slope, squares + slope ** 2] : [total, squares];
  const level = median(series.levels.slice(-Math.min(5, 1 + 2 * (rounds >> 4))));
  return {
    ...{ rounds, opening, last, offsets, objective: series },
    outputs: problem.outputs.map((_, o) => {
      const known = before?.outputs[o] ?? NO_SERIES;
      const summary = summaryOf(evidence, ({ outputs }) => outputs[o] ?? null, spread);
      return summary ? withSummary(known, summary) : known;
    }),
    milestones: withMilestone(before?.milestones ?? [], { rounds, level }),
    heading: [heading[0], heading[1]],
    wentDownhill: before?.wentDownhill || -heading[0] > CLEARLY_DOWNHILL * Math.sqrt(heading[1]),
  };
}

/** The doubt that the offset of the last round's rig leaves in the level. */
export const offsetDoubt = ({ offsets, last }: Progress): number =>
  offsets.find(({ rig }) => rig === last.rig)?.doubt ?? 0;

/** After a change of rules has moved the iterate, the last rounds no longer speak for it. */
export function uprooted(progress: Progress): Progress {
  const emptied = (series: Series): Series => ({ ...series, levels: [], rises: [] });
  const { objective, outputs } = progress;
  return { ...progress, objective: emptied(objective), outputs: outputs.map(emptied) };
}

/** Undefined unless each reading's error is known, from its own error bar or from the spec. */
function statedIn({ noise }: Problem, evidence: Evidence): number | undefined {
  const ends = evidence.innermost().flatMap((pair) => pair.ends);
  const stated = rms(ends.map(({ stderr }) => stderr ?? noise ?? NaN));
  return Number.isFinite(stated) ? stated : undefined;
}

function summaryOf(
  evidence: Evidence,
  quantity: Quantity,
  spread: number,
): RoundSummary | undefined {
  const level = evidence.level(quantity);
  if (level === undefined) return undefined;
  const rise = rms(evidence.innermost(quantity).map((pair) => halfRise(pair, quantity)));
  const centre = evidence.centre(quantity);
  return centre === null ? { level, rise } : { level, rise, bend: (level - centre) / spread };
}

function openingAfter(
  before: Progress | undefined,
  { level, rise, bend }: RoundSummary,
  { centre, spread, pairs }: LastRound,
  c: Vector,
): Opening {
  if (!before) {
    const first = { centre, spread, pairs, levels: [level], rises: [rise] };
    return bend === undefined ? first : { ...first, atCentre: level - bend * spread };
  }
  const { opening, rounds } = before;
  if (rounds >= OPENING_ROUNDS) return opening;
  const isNear = distance(centre, opening.centre, c) <= STILL_AT_START * Math.sqrt(2 * spread);
  const isThere = isNear && opening.levels.length === rounds;
  const levels = isThere ? [...opening.levels, level] : opening.levels;
  return { ...opening, levels, rises: [...opening.rises, rise] };
}

/** A rig's offset is the mean jump in level on coming to it from another. */
function offsetsAfter(
  before: Progress | undefined,
  rig: string | null,
  level: number,
): Progress["offsets"] {
  if (!before) return [{ rig, offset: 0, rounds: 0 }];
  const { offsets, last, objective } = before;
  if (rig === last.rig || rig === offsets[0].rig) return offsets;
  const { offset = 0, doubt = 0, rounds = 0 } = offsets.find((each) => each.rig === rig) ?? {};
  const jump = level - (objective.levels.at(-1) ?? level - offset);
  const [earlier, latest] = objective.levels.slice(-2);
  const climb = Math.abs(latest - earlier) || (objective.rises.at(-1) ?? 0);
  const share = 1 / Math.min(rounds + 1, 4);
  const learnt = {
    rig,
    offset: offset + share * (jump - offset),
    doubt: doubt + share * (climb - doubt),
    rounds: rounds + 1,
  };
  return [...offsets.filter((each) => each.rig !== rig), learnt];
}
