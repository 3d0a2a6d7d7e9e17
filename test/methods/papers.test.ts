import { expect, test } from "vitest";
import { resultsOf } from "../../bench/papers/experiment.js";
import { PAPERS } from "../../bench/papers/papers.js";

const experiments = Object.values(PAPERS)
  .flatMap((paper) => paper.experiments)
  .filter(({ quickRuns }) => quickRuns);

test.each(experiments)("$name gives its checked values", (experiment) => {
  const results = resultsOf(experiment, experiment.quickRuns);
  const checked = results.filter((result) => result.checked !== undefined);
  expect(checked).not.toEqual([]);
  expect(checked.filter(({ agrees }) => !agrees)).toEqual([]);
});
