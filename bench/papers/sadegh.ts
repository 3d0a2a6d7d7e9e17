import { distance, plus, type Vector } from "../../src/maths/vector.js";
import { reactor } from "../../src/plants/reactor.js";
import type { Experiment, Figure } from "./experiment.js";
import { prepare } from "./trial.js";

const START = reactor.spec.parameters.map(({ start }) => start);
const yieldAt = (x: Vector): number => reactor.truth(x, 1).value;

/** By gradient ascent on the noise-free model. */
function optimumWithoutBounds(): Vector {
  const h = 1e-3;
  let x: Vector = START;
  for (let step = 0; step < 3000; step++) {
    const here = x;
    const rise = (value: number, i: number): number =>
      yieldAt(here.with(i, value + h)) - yieldAt(here.with(i, value - h));
    x = plus(here, here.map(rise), 500 / (2 * h));
  }
  return x;
}

interface Case {
  readonly name: string;
  readonly method: "spsa" | "fdsa";
  readonly readings: number;
  readonly isFree?: boolean;
  readonly quickRuns: number;
  readonly error: Omit<Figure, "label" | "places">;
  readonly yield: Omit<Figure, "label" | "places">;
  readonly best?: Omit<Figure, "label" | "places">;
}

function experiment(given: Case): Experiment {
  const { name, method, readings, isFree, quickRuns, best } = given;
  const optimum = isFree ? optimumWithoutBounds() : reactor.optimum;
  const trial = {
    start: START,
    each: isFree ? {} : { min: 335, max: 342 },
    loss: (x: Vector) => -yieldAt(x),
    noise: 0.0005,
    readings,
    method: { name: method, a: 1000, c: 1 },
  };
  return {
    name: `Reactor, ${name}`,
    runs: 500,
    checkedRuns: 500,
    quickRuns,
    figures: [
      { label: "relative error", places: 3, ...given.error },
      { label: "mean yield", places: 5, ...given.yield },
      ...(best ? [{ label: "best yield", places: 5, ...best }] : []),
    ],
    run(seed) {
      const { x } = prepare(trial, seed).run().report;
      return [distance(x, optimum) / distance(START, optimum), yieldAt(x), yieldAt(optimum)];
    },
  };
}

const CASES: Case[] = [
  {
    name: "`spsa`, 250 iterations",
    method: "spsa",
    readings: 500,
    quickRuns: 60,
    error: { paper: 0.1819, checked: 0.188, checkedError: 0.002 },
    yield: { paper: 0.6988, checked: 0.69839 },
    best: { paper: 0.6989, checked: 0.69851 },
  },
  {
    name: "`spsa`, 1,000 iterations",
    method: "spsa",
    readings: 2000,
    quickRuns: 15,
    error: { paper: 0.1139, checked: 0.116, checkedError: 0.001 },
    yield: { checked: 0.69845 },
  },
  {
    name: "`fdsa`, 32 iterations",
    method: "fdsa",
    readings: 512,
    quickRuns: 60,
    error: { paper: 0.2117, checked: 0.209, checkedError: 0.003 },
    yield: { paper: 0.6988, checked: 0.69839 },
  },
  {
    name: "`spsa`, no bounds",
    method: "spsa",
    readings: 500,
    isFree: true,
    quickRuns: 40,
    error: { paper: 0.3291, checked: 0.212, checkedError: 0.004 },
    yield: { paper: 0.6996, checked: 0.69937 },
    best: { paper: 0.6999, checked: 0.69947 },
  },
];

export const experiments = CASES.map(experiment);
