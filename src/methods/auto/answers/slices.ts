import { largest, range, smallest, type Vector } from "../../../maths/vector.js";
import type { Analysis } from "../../questions.js";
import { BREACH, type Objective } from "../objective/objective.js";
import { gainsOver } from "../recommend/gain.js";
import type { Model } from "../surrogate/model.js";
import { predictionsAt } from "./predictions.js";

const EVEN_STEPS = 24;
/** Shares of the way from the estimate to each end, so that a narrow peak is drawn too. */
const CLOSE_BY = [0.01, 0.025, 0.05, 0.1];
/** The share of the gain that a knob may lose within its tolerance. */
const TOLERATED = 0.1;
const BISECTIONS = 8;

const modelled = ({ encoding }: Model): number[] =>
  range(encoding.unit.length).filter((i) => encoding.unit[i] > 0);

/** The response along each knob, with the others at the estimate. */
export function slicesThrough(objective: Objective, x: Vector): Analysis["slices"] {
  return modelled(objective.model).map((parameter) => {
    const values = valuesAlong(objective.model, x, parameter);
    const predictions = predictionsAt(
      objective,
      values.map((value) => x.with(parameter, value)),
    );
    const points = predictions.map(({ value, stderr, feasible, safe, guess }, k) => ({
      at: values[k],
      ...{ value, stderr, feasible, safe, guess },
    }));
    return { parameter, points };
  });
}

/** How far each numeric knob alone may stray, within the rules and limits; none until the estimate's gain stands clear of its error. */
export function tolerancesAbout(objective: Objective, x: Vector): Analysis["tolerances"] {
  const { model, start } = objective;
  const { space } = model.problem;
  const [, { gain, stderr }] = gainsOver(objective, model.at([start, x]));
  if (!(gain > model.settings.supportScore * stderr)) return [];
  const knobs = modelled(model).filter((i) => {
    const { choices, isContext, isHeld } = space.axes[i];
    const wasVaried = model.observations.some((each) => each.x[i] !== x[i]);
    return !choices && !isContext && !isHeld && wasVaried;
  });
  return knobs.map((parameter) => {
    const axis = space.axes[parameter];
    // One standard error counts against a value, so the tolerance ends where the model starts to guess.
    const holds = (value: number): boolean => {
      const forecast = model.at([x, x.with(parameter, value)]);
      const [here, there] = [0, 1].map((i) => objective.meritAt(forecast, i).breach);
      if (there > here && there >= BREACH.expected) return false;
      const [, change] = gainsOver(objective, forecast);
      return change.stderr - change.gain <= TOLERATED * gain;
    };
    const edgeAmong = (outward: Vector): number => {
      const first = outward.findIndex((value) => !holds(value));
      if (first < 0) return outward.at(-1) ?? x[parameter];
      let [inside, outside] = [outward[first - 1] ?? x[parameter], outward[first]];
      for (let k = 0; k < BISECTIONS; k++) {
        const middle = axis.snap((inside + outside) / 2);
        if (holds(middle)) inside = middle;
        else outside = middle;
      }
      return inside;
    };
    const values = valuesAlong(model, x, parameter);
    return {
      parameter,
      low: edgeAmong(values.filter((value) => value < x[parameter]).reverse()),
      high: edgeAmong(values.filter((value) => value > x[parameter])),
    };
  });
}

/** In order, the estimate's own among them. Where a knob has no bounds, the readings' range stands in. */
function valuesAlong({ problem, observations }: Model, x: Vector, i: number): Vector {
  const axis = problem.space.axes[i];
  if (axis.levels) return axis.levels;
  const isOpen = !axis.isBounded || axis.isHeld;
  const seen = [x[i], ...observations.map((each) => each.x[i])];
  const ends = isOpen ? [smallest(seen), largest(seen)] : [axis.low, axis.high];
  const [low, high, here] = [...ends, x[i]].map((value) => axis.toTheta(value));
  const values = [
    ...range(EVEN_STEPS - 1).map((k) => low + ((k + 1) / EVEN_STEPS) * (high - low)),
    ...CLOSE_BY.flatMap((share) => [low, high].map((end) => here + share * (end - here))),
  ].map((theta) => (isOpen ? axis.toX(theta) : axis.snap(axis.toX(theta))));
  const edges = isOpen ? ends : ends.map((end) => axis.snap(end));
  return [...new Set([x[i], ...edges, ...values])].sort((a, b) => a - b);
}
