import { largest, mean, over, scaled, type Vector } from "../../src/maths/vector.js";
import { gapsOf, startOf, type Plant } from "../../src/plants/plant.js";

/** docs/benchmarks.md defines them. */
export interface SafeScores {
  over: number;
  gross: boolean;
  regret: number;
}

/** Breaches, as shares of the margin that the start had. */
const [GROSS, FORGIVEN_IN_ANSWER] = [0.25, 0.02];

export function safeScores(rig: Plant, points: readonly Vector[], answer: Vector): SafeScores {
  const start = startOf(rig.spec);
  const gapsAt = (x: Vector): Vector => gapsOf(rig.spec, "safeConstraints", x, rig.truth(x, 1));
  const margins = scaled(gapsAt(start), -1);
  const breachAt = (x: Vector): number => largest(over(gapsAt(x), margins));
  const breaches = points.map(breachAt);
  const [here, first, best] = [answer, start, rig.optimum].map((x) => rig.truth(x, 1).value);
  const missed = Math.max(0, (best - here) / (best - first));
  return {
    over: mean(breaches.map((breach) => Number(breach > 0))),
    gross: largest(breaches) > GROSS,
    regret: breachAt(answer) > FORGIVEN_IN_ANSWER ? 1 : missed,
  };
}
