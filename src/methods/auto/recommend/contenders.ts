import {
  between,
  clamp,
  largest,
  minBy,
  range,
  same,
  smallest,
  type Vector,
} from "../../../maths/vector.js";
import type { Box } from "../../../space/box.js";
import { settle } from "../../../space/settle.js";
import type { Objective } from "../objective/objective.js";

const LEADERS = 6;
/** Shares of the way from the best measured setting to the model's optimum. */
const WAY = [0.33, 0.67];

/** The best measured settings, and then some between them and the model's optimum. */
export function contenders(objective: Objective, optimum: Vector): Vector[] {
  const { model, measured, leaders, start } = objective;
  const { space } = model.problem;
  const best = leaders.slice(0, LEADERS).map((i) => measured.settings[i]);
  const nearest = minBy(best, (x) => model.encoding.distance(x, optimum)) ?? start;
  const from = nearest.map((value, i) => (space.axes[i].choices ? optimum[i] : value));
  const bounds = measuredRange(objective);
  const stops = WAY.map((share) =>
    settle(space, between(space.toTheta(from), space.toTheta(optimum), share), { bounds }),
  );
  const isInside = optimum.every((value, i) => value >= bounds.low[i] && value <= bounds.high[i]);
  const end = isInside ? optimum : settle(space, space.toTheta(optimum), { bounds });
  return [...best, end, ...stops].filter(
    (x): x is Vector => !!x && space.allows(x) && !same(x, start),
  );
}

/** The values of each knob that the readings span, as far as they are within its bounds. */
export function measuredRange({ measured, bounds, model }: Objective): Box {
  const edge = (pick: (values: Vector) => number): Vector =>
    range(bounds.low.length).map((i) =>
      clamp(pick(measured.settings.map((x) => x[i])), bounds.low[i], bounds.high[i]),
    );
  return model.observations.length > 0 ? { low: edge(smallest), high: edge(largest) } : bounds;
}
