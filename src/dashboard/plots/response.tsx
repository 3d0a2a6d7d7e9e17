import type { JSX } from "preact";
import type { Overview } from "../../schemas/replies.js";
import { withUnit } from "../format.js";
import { Card } from "../parts/card.js";
import { useView } from "../session/context.js";
import { countedValues } from "../session/outcome.js";
import { Legend } from "./legend.js";
import { beyond } from "./limits.js";
import { Plot } from "./plot.js";
import { knobScale, scaleAround } from "./scale.js";

/** With one knob there is no pair to map, but the whole curve can be seen. */
export function Response({ measurements }: Overview): JSX.Element {
  const { session, rules } = useView();
  const [axis] = rules.axes;
  const { vector, value } = session.estimate;
  const tried = measurements.map((row) => row.vector[0]);
  const x = { ...knobScale(axis, [...tried, ...vector]), label: withUnit(axis.parameter) };
  const y = scaleAround([...countedValues(measurements, session), value ?? NaN]);
  return (
    <Card title="The reading against the knob">
      <Plot
        description={`The readings, by ${axis.name}`}
        size="large"
        {...{ x, y }}
        rows={measurements}
        placeOf={(row) => [row.vector[0], row.value ?? -Infinity]}
        under={(pen) => pen.forbid(beyond({ x, y }, "x", axis.parameter))}
        over={(pen) => value !== undefined && pen.marks("now", [[vector[0], value]])}
      />
      <Legend rows={measurements} others={{ now: value !== undefined && "Setting to use" }} />
    </Card>
  );
}
