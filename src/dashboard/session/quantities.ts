import type { Estimate, Measurement, Summary } from "../../schemas/replies.js";
import { exactText } from "./rounding.js";

export interface Expected {
  readonly value: number;
  readonly stderr?: number;
}

/** Something that is measured: the reading, a further objective, or an output. */
export interface Quantity {
  readonly name: string;
  readonly unit?: string;
  /** An objective has one of these two. */
  readonly goal?: "minimize" | "maximize";
  readonly target?: number;
  /** Its name among `outputs`. A reading that has no name is not there. */
  readonly key?: string;
  measured(row: Pick<Measurement, "value" | "outputs">): number | null;
  expected(at: Pick<Estimate, "value" | "stderr" | "outputs">): Expected | undefined;
}

type Described = Pick<Summary, "goal" | "objectives"> & { outputs?: readonly string[] };

/** The objectives, of which the first is the reading itself. */
export function objectivesOf({ goal, objectives }: Described): Quantity[] {
  const [first, ...others] = objectives ?? [{ name: "Reading", goal }];
  const reading: Quantity = {
    ...first,
    key: objectives && first.name,
    measured: ({ value }) => value,
    expected: ({ value, stderr }) => (value === undefined ? undefined : { value, stderr }),
  };
  return [reading, ...others.map(outputOf)];
}

export const readingOf = (session: Described): Quantity => objectivesOf(session)[0];

/** The objectives, and then the other outputs. */
export function quantitiesOf(session: Described): Quantity[] {
  const objectives = objectivesOf(session);
  const others = session.outputs?.filter((name) => objectives.every(({ key }) => key !== name));
  return [...objectives, ...(others ?? []).map((name) => outputOf({ name }))];
}

function outputOf(output: Pick<Quantity, "name" | "unit" | "goal" | "target">): Quantity {
  const own = <Value>(values?: Record<string, Value>): Value | undefined =>
    values && Object.hasOwn(values, output.name) ? values[output.name] : undefined;
  return {
    ...output,
    key: output.name,
    measured: ({ outputs }) => own(outputs) ?? null,
    expected: ({ outputs }) => own(outputs),
  };
}

/** What it is called inside a sentence. */
export const nounOf = ({ key }: Quantity): string => key ?? "reading";

export function aimText({ goal, target }: Quantity): string | undefined {
  if (target !== undefined) return `the target is ${exactText(target)}`;
  return goal && `${goal === "maximize" ? "higher" : "lower"} is better`;
}

/** How poor a value is, on a scale that is good only for comparing. */
export function lossOf({ goal, target }: Quantity, value: number): number {
  if (target !== undefined) return Math.abs(value - target);
  return goal === "maximize" ? -value : value;
}
