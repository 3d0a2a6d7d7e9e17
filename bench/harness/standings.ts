import { largest, mean, median, smallest } from "../../src/maths/vector.js";
import type { Runs } from "./benchmark.js";
import { geometricMean, printTable, rounded, type Row } from "./table.js";
import { msPerPoint, type Run } from "./trial.js";

/** Each optimizer's score on one problem, where lower is better. NaN if it has not run. */
export type Scores = Record<string, number>;

export interface Standing {
  /** The cells that name the problem. */
  readonly label: Row;
  readonly runs: Runs;
  readonly scores: Scores;
}

export function meanScores(runs: Runs, score: (run: Run) => number): Scores {
  return Object.fromEntries(
    Object.entries(runs).map(([name, own]) => [name, mean(own.map(score))]),
  );
}

/** `auto`'s score over the best peer's. */
export function ratioOf({ auto, ...peers }: Scores): number {
  const best = smallest(Object.values(peers).filter(Number.isFinite));
  return Number.isFinite(best) ? auto / best : NaN;
}

/** A row for each problem. A peer that had fewer seeds than `auto` has their number in brackets. */
export function printStandings(
  heading: Row,
  standings: readonly Standing[],
  format = rounded,
): void {
  const optimizers = Object.keys(standings[0].scores);
  const rows = standings.map(({ label, runs, scores }) => {
    const cells = optimizers.map((name) => {
      const seeds = runs[name].length;
      return format(scores[name]) + (seeds > 0 && seeds < runs.auto.length ? ` (${seeds})` : "");
    });
    return [...label, ...cells, rounded(ratioOf(scores))];
  });
  const ratios = standings.map(({ scores }) => ratioOf(scores));
  const blank = [...heading.slice(1), ...optimizers].map(() => "");
  printTable([
    [...heading, ...optimizers, "Ratio"],
    ...rows,
    ["Geometric mean", ...blank, rounded(geometricMean(ratios))],
    ["Worst", ...blank, rounded(largest(ratios))],
  ]);
}

/** `auto` against each peer alone, on the problems that both ran. */
export function printDuels(standings: readonly Standing[]): void {
  const peers = Object.keys(standings[0].scores).filter((name) => name !== "auto");
  const rows = peers.map((peer) => {
    const shared = standings.filter(({ runs }) => runs[peer].length > 0);
    const ratios = shared.map(({ scores }) => scores.auto / scores[peer]);
    const times = [peer, "auto"].map((name) =>
      rounded(median(shared.map(({ runs }) => mean(runs[name].map(msPerPoint))))),
    );
    const losses = ratios.filter((ratio) => ratio > 1).length;
    return [peer, rounded(geometricMean(ratios)), `${losses} of ${shared.length}`, ...times];
  });
  printTable([["Against", "Ratio", "auto loses", "Its ms per point", "auto's"], ...rows]);
}
