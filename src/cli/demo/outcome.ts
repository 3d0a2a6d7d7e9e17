import type { FrontPoint, MixedSettings, Result, Verdict } from "../../client/index.js";
import type { Vector } from "../../maths/vector.js";
import { regret, startOf, type Observation, type Plant } from "../../plants/plant.js";
import { frontRegret, type TradeOff } from "../../plants/trade-offs.js";
import { brief, count } from "../../words.js";
import { table } from "../print.js";

export type DemoPlant = Plant | TradeOff;

/** A setting, and what the plant truly gives there. */
type Place = Observation & { vector: Vector };

export interface Run {
  result: Result<MixedSettings>;
  front: FrontPoint<MixedSettings>[];
  /** Points at which the plant truly broke a safe limit. */
  breaches: number;
}

interface Outcome {
  used: number;
  verdict: Verdict;
  start: Place;
  answer: Place;
  /** With one objective. */
  optimum?: Place;
  /** With several. */
  front?: Place[];
  regret: number;
  breaches?: number;
}

const MOST_ROWS = 20;

export function outcomeOf(plant: DemoPlant, { result, front, breaches }: Run): Outcome {
  const { vector, used, verdict } = result;
  const place = (x: Vector): Place => ({ vector: x, ...plant.truth(x, 1) });
  const settings = front.map((each) => each.vector);
  return {
    ...{ used, verdict, start: place(startOf(plant.spec)), answer: place(vector) },
    ...("optimum" in plant
      ? { optimum: place(plant.optimum), regret: regret(plant, vector) }
      : { front: settings.map(place), regret: frontRegret(plant, settings) }),
    ...(plant.spec.safeConstraints && { breaches }),
  };
}

export function describeOutcome({ spec }: DemoPlant, outcome: Outcome): string[] {
  const { start, answer, optimum, front, used, breaches } = outcome;
  const places = optimum ? [start, answer, optimum] : [start, answer];
  const row = (title: string, cell: (place: Place) => number | string): string[] => [
    title,
    ...places.map(cell).map((each) => (typeof each === "number" ? brief(each, 5) : each)),
  ];
  const titleOf = ({ name, unit }: { name: string; unit?: string }): string =>
    unit ? `${name} (${unit})` : name;
  const settings = spec.parameters.map((knob, i) =>
    row(titleOf(knob), ({ vector }) => knob.choices?.[vector[i]] ?? vector[i]),
  );
  const hidden = settings.splice(MOST_ROWS).length;
  const [first, ...others] = spec.objectives ?? [];
  const outputs = [...others, ...(spec.outputs ?? []).map((name) => ({ name }))];
  const share = Math.floor(100 * (1 - outcome.regret));
  return [
    ...table([
      ["", "start", "answer", "true optimum"].slice(0, places.length + 1),
      ...settings,
      ...(hidden > 0 ? [row(`(${hidden} more)`, () => "")] : []),
      ...outputs.map((each) => row(titleOf(each), ({ outputs }) => outputs![each.name])),
      row(first ? titleOf(first) : "true value", ({ value }) => value),
    ]),
    "",
    `Verdict: ${outcome.verdict.message}`,
    front
      ? `From ${used} readings, the front's ${count(front.length, "setting")} cover ${share}% of ` +
        "the true trade-off (by hypervolume)."
      : `From ${used} readings, the answer has ${share}% of the possible improvement.`,
    ...(breaches === undefined ? [] : [`${count(breaches, "point")} truly broke the safe limit.`]),
  ];
}
