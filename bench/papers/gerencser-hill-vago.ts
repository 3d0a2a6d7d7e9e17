import { Random } from "../../src/maths/random.js";
import { distance, norm, range, type Vector } from "../../src/maths/vector.js";
import { buffers } from "../../src/plants/buffers.js";
import { measure, regret } from "../../src/plants/plant.js";
import { campaign } from "../../test/support/campaign.js";
import type { Experiment } from "./experiment.js";
import type { Panel } from "./plot.js";
import { bowlAbout, filled, meanCurve, prepare, type Trial } from "./trial.js";

const TARGET = range(20).map((i) => (i % 7) - 3);

function distanceOnGrid(rounding: string, seed: number): number {
  const trial = {
    start: filled(20, 10),
    each: { step: 1 },
    loss: bowlAbout(TARGET),
    noise: 0.5,
    readings: 2000,
    method: { name: "discrete", rounding, a: 0.02, c: 1 },
  };
  return distance(prepare(trial, seed).run().report.x, TARGET);
}

const noisyBowl = (average: boolean): Trial => ({
  start: filled(20, 1),
  loss: bowlAbout(filled(20, 0)),
  noise: 2,
  readings: 8000,
  method: { name: "fixed-gain", a: 0.02, c: 1, average },
});

export const experiments: Experiment[] = [
  {
    name: "`discrete`, `point` rounding",
    runs: 200,
    checkedRuns: 400,
    figures: [{ label: "share on the exact optimum", checked: 0.94, places: 2 }],
    run: (seed) => [distanceOnGrid("point", seed) === 0 ? 1 : 0],
  },
  {
    name: "`discrete`, `step` rounding",
    runs: 200,
    checkedRuns: 400,
    quickRuns: 8,
    figures: [{ label: "median distance", statistic: "median", checked: 8.4, places: 1 }],
    run: (seed) => [distanceOnGrid("step", seed)],
  },
  {
    name: "`fixed-gain`, noise 2",
    runs: 20,
    figures: [
      { label: "mean distance, last iterate", places: 3 },
      { label: "mean distance, `average`", places: 3 },
    ],
    run: (seed) =>
      [false, true].map((average) => norm(prepare(noisyBowl(average), seed).run().report.x)),
  },
  {
    name: "Buffers, `allocation`, 600 readings",
    runs: 200,
    figures: [
      { label: "mean share of the gap closed", places: 3 },
      { label: "share of runs that close 90%", places: 2 },
    ],
    run(seed) {
      const random = new Random(seed, -1);
      const spec = { ...buffers.spec, budget: 600, seed, method: { name: "allocation" } };
      const { report } = campaign(spec, (x: Vector) => measure(buffers, x, 0, random));
      const closed = 1 - regret(buffers, report.x);
      return [closed, closed >= 0.9 ? 1 : 0];
    },
  },
];

export function panels(): Panel[] {
  const [last, average] = [false, true].map((averages) => meanCurve(noisyBowl(averages), 10, norm));
  return [
    {
      title: "p = 20, a = 0.02, noise 2",
      x: "readings",
      y: "mean distance",
      isLog: true,
      lines: { "last iterate": last, average },
    },
  ];
}
