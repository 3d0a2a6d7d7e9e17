// Reruns the papers' experiments, prints a Markdown table for each paper, and draws the plots.
// Usage: run.ts [paper]...
import { writeFileSync } from "node:fs";
import { brief } from "../../src/words.js";
import { resultsOf, type Result } from "./experiment.js";
import { PAPERS } from "./papers.js";
import { plot } from "./plot.js";

const row = (...cells: (string | number)[]): string => `| ${cells.join(" | ")} |`;

function oursOf({ ours, error, places, checked, agrees }: Result): string {
  const isExact = error <= 1e-12 * Math.abs(ours);
  const [value, spread] =
    checked === undefined
      ? [brief(ours, 3), brief(error, 1)]
      : [ours, error].map((each) => each.toFixed(isExact ? places : places + 1));
  return `${value}${isExact ? "" : ` ± ${spread}`}${agrees === false ? " DIFFERS" : ""}`;
}

const asked = process.argv.slice(2);
if (asked.some((name) => !Object.hasOwn(PAPERS, name))) {
  console.error(`The papers are: ${Object.keys(PAPERS).join(", ")}.`);
  process.exit(2);
}

for (const name of asked.length > 0 ? asked : Object.keys(PAPERS)) {
  const { experiments, panels } = PAPERS[name];
  console.log(`\n## ${name}\n`);
  console.log(row("Case", "Figure", "Runs", "Paper", "Checked", "Ours"));
  console.log(row("---", "---", "---", "---", "---", "---"));
  for (const experiment of experiments) {
    resultsOf(experiment, experiment.runs).forEach((result, j) => {
      const { label, paper = "", checked, places } = result;
      const [title, runs] = j === 0 ? [experiment.name, experiment.runs] : ["", ""];
      console.log(row(title, label, runs, paper, checked?.toFixed(places) ?? "", oursOf(result)));
      if (result.agrees === false) process.exitCode = 1;
    });
  }
  if (!panels) continue;
  const path = `docs/img/papers-${name}.svg`;
  writeFileSync(new URL(`../../${path}`, import.meta.url), plot(panels()));
  console.log(`\nDrew ${path}`);
}
