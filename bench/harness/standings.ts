import { largest, mean, smallest, type Vector } from "../../src/maths/vector.js";
import type { Results } from "./benchmark.js";
import { geometricMean, printTable, rounded, type Row } from "./table.js";

/** Each optimizer's score on one problem, where lower is better. NaN if it has not run. */
type Scores = Record<string, number>;

export interface Standing {
  /** The cells that name the problem. */
  readonly label: Row;
  readonly scores: Scores;
  /** The number of runs behind each score. */
  readonly runs: Record<string, number>;
}

export function standingOf<Name extends string>(
  label: Row,
  results: Results<Record<NoInfer<Name>, number>>,
  score: Name,
  average: (scores: Vector) => number = mean,
): Standing {
  const forEach = (figure: (scores: Vector) => number): Scores =>
    Object.fromEntries(
      Object.entries(results).map(([name, own]) => [name, figure(own.map((run) => run[score]))]),
    );
  return { label, scores: forEach(average), runs: forEach((scores) => scores.length) };
}

/** `auto`'s score over the best peer's. */
export function ratioOf({ auto, ...peers }: Scores): number {
  const best = smallest(Object.values(peers).filter(Number.isFinite));
  return Number.isFinite(best) ? auto / best : NaN;
}

/** A row for each problem. A peer that had fewer seeds than `auto` has their number in brackets. */
export function printStandings(heading: Row, standings: readonly Standing[]): void {
  const optimizers = Object.keys(standings[0].scores);
  const rows = standings.map(({ label, runs, scores }) => {
    const cells = optimizers.map((name) => {
      const isFewer = runs[name] > 0 && runs[name] < runs.auto;
      return rounded(scores[name]) + (isFewer ? ` (${runs[name]})` : "");
    });
    return [...label, ...cells, rounded(ratioOf(scores))];
  });
  const ratios = standings.map(({ scores }) => ratioOf(scores));
  const blank = [...heading.slice(1), ...optimizers].map(() => "");
  printTable([
    [...heading, ...optimizers, "Ratio"],
    ...rows,
    ["**Geometric mean**", ...blank, rounded(geometricMean(ratios))],
    ["**Worst**", ...blank, rounded(largest(ratios))],
  ]);
}

/** `auto` against each peer alone, on the problems that both ran. */
export function printDuels(standings: readonly Standing[]): void {
  const peers = Object.keys(standings[0].scores).filter((name) => name !== "auto");
  const rows = peers.map((peer) => {
    const shared = standings.filter(({ runs }) => runs[peer] > 0);
    const ratios = shared.map(({ scores }) => scores.auto / scores[peer]);
    const losses = ratios.filter((ratio) => ratio > 1).length;
    return [peer, rounded(geometricMean(ratios)), `${losses} of ${shared.length}`];
  });
  printTable([["Against", "Geometric mean of the ratios", "auto loses on"], ...rows]);
}
