import type { Result } from "../../client/index.js";
import type { Vector } from "../../maths/vector.js";
import { regret, startOf, type Observation, type Plant } from "../../plants/plant.js";
import { brief } from "../../words.js";
import { table } from "../print.js";

/** A setting, and what the plant truly gives there. */
type Place = Observation & { vector: Vector };

interface Outcome {
  used: number;
  start: Place;
  answer: Place;
  optimum: Place;
  regret: number;
}

const MOST_ROWS = 20;

export function outcomeOf(plant: Plant, { vector, used }: Result): Outcome {
  const place = (x: Vector): Place => ({ vector: x, ...plant.truth(x, 1) });
  return {
    used,
    start: place(startOf(plant.spec)),
    answer: place(vector),
    optimum: place(plant.optimum),
    regret: regret(plant, vector),
  };
}

export function describeOutcome({ spec }: Plant, outcome: Outcome): string[] {
  const row = (title: string, cell: (place: Place) => number): string[] => [
    title,
    ...[outcome.start, outcome.answer, outcome.optimum].map((place) => brief(cell(place), 5)),
  ];
  const settings = spec.parameters.map(({ name, unit }, i) =>
    row(unit ? `${name} (${unit})` : name, ({ vector }) => vector[i]),
  );
  const hidden = settings.splice(MOST_ROWS).length;
  const share = Math.floor(100 * (1 - outcome.regret));
  return [
    ...table([
      ["", "start", "answer", "true optimum"],
      ...settings,
      ...(hidden > 0 ? [[`(${hidden} more)`, "", "", ""]] : []),
      ...(spec.outputs ?? []).map((name) => row(name, ({ outputs }) => outputs![name])),
      row("true value", ({ value }) => value),
    ]),
    "",
    `From ${outcome.used} readings, the answer has ${share}% of the possible improvement.`,
  ];
}
