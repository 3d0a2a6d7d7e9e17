import { mean } from "../../src/maths/vector.js";

export type Row = readonly (string | number)[];

/** Markdown, laid out as in the docs. */
export function printTable(rows: readonly Row[]): void {
  const cells = rows.map((row) => row.map(String));
  const widths = cells[0].map((_, k) => Math.max(3, ...cells.map((row) => row[k].length)));
  const lines = cells
    .toSpliced(
      1,
      0,
      widths.map((width) => "-".repeat(width)),
    )
    .map((row) => `| ${row.map((cell, k) => cell.padEnd(widths[k])).join(" | ")} |`);
  console.log(`${lines.join("\n")}\n`);
}

/** Each of these leaves a dash where there is nothing to show. */
const shown =
  (format: (value: number) => string) =>
  (value: number): string =>
    Number.isFinite(value) ? format(value) : "–";

export const fixed = shown((value) => value.toFixed(3));
export const percent = shown((value) => `${Number((100 * value).toFixed(1))}%`);
export const rounded = shown((value) =>
  value !== 0 && (value < 1e-3 || value >= 1e5)
    ? value.toExponential(1)
    : String(Number(value.toPrecision(2))),
);

export const geometricMean = (values: readonly number[]): number =>
  Math.exp(mean(values.map(Math.log)));

/** The mean of a score over the runs that have it. */
export function meanOf<Scores>(runs: readonly Scores[], score: keyof Scores): number {
  return mean(runs.filter((run) => run[score] !== undefined).map((run) => Number(run[score])));
}
