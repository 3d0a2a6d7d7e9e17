import { distance, type Vector } from "../../src/maths/vector.js";
import { rosenSuzuki } from "../../src/plants/rosen-suzuki.js";
import type { Experiment } from "./experiment.js";
import { filled, prepare } from "./trial.js";

function experiment(penalty: string, r: number, checked: number): Experiment {
  const trial = {
    start: filled(4, 0),
    loss: (x: Vector) => rosenSuzuki.truth(x, 1).value,
    noise: 4,
    readings: 8000,
    softConstraints: rosenSuzuki.spec.constraints,
    method: { name: "penalty", penalty, r, a: 0.1, A: 100, c: 1 },
  };
  return {
    name: `Rosen-Suzuki, \`${penalty}\`, r = ${r}`,
    runs: 100,
    checkedRuns: 400,
    quickRuns: 4,
    figures: [{ label: "mean distance", checked, places: 3 }],
    run: (seed) => [distance(prepare(trial, seed).run().report.x, rosenSuzuki.optimum)],
  };
}

export const experiments = [
  experiment("quadratic", 10, 0.132),
  experiment("lagrangian", 10, 0.13),
  experiment("absolute", 3.01, 0.147),
  experiment("absolute", 10, 0.12),
];
