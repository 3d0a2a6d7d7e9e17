import type { Report } from "../methods/method.js";
import type { ObjectiveSpec } from "../methods/problem.js";
import type { Spec } from "../schemas/spec.js";

/** The objective that `value` stands for. */
export function firstObjective({ objectives, goal }: Spec): ObjectiveSpec {
  return objectives?.[0] ?? { name: "value", goal };
}

/** A reading as something to minimise. */
export function lossOf({ goal, target }: ObjectiveSpec, value: number): number {
  if (target !== undefined) return (value - target) ** 2;
  return (goal === "maximize" ? -value : value) + 0;
}

/** The reading to expect at an estimate. A loss does not say on which side of a target that lies. */
export function expectedValue(
  objective: ObjectiveSpec,
  { value, loss }: Pick<Report, "value" | "loss">,
): number | undefined {
  const isInvertible = loss !== undefined && objective.target === undefined;
  const expected = value ?? (isInvertible ? lossOf(objective, loss) : undefined);
  return Number.isFinite(expected) ? expected : undefined;
}
